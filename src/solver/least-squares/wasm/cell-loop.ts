// One thread's loops over the cells, for ../cell-worker.ts.
import { clear, close, Far, open, read, write } from '../../runtime/wasm/far'
import { Doubles } from '../../runtime/wasm/span'
import { allocate } from '../../runtime/wasm/workspace'
import { addMultiple, dot, ENTRY, setMultiple } from '../../dense/wasm/vector'
import { Elimination } from './elimination'
import { CellServices, CellState, OpenCell } from './open-cell'
import { Operators } from './operators'
import { evaluateResiduals } from './residuals'

@unmanaged
export class CellLoop {
  readonly cell: OpenCell
  readonly operators: Operators
  readonly elimination: Elimination
  /** Workspaces for two faces' unknowns. */
  readonly room: usize

  constructor(state: CellState, services: CellServices, mayVary: bool) {
    const cell = new OpenCell(state, services)
    const operators = new Operators(services.reference, services.terms, cell.shaped)
    this.cell = cell
    this.operators = operators
    this.elimination = new Elimination(cell, operators, mayVary)
    this.room = allocate(4 * ENTRY * cell.faceSize)
  }

  /** Returns the cell's gain. */
  condense(isLoaded: bool): f64 {
    const cell = this.cell
    const gain = isLoaded ? this.elimination.condense(cell.services.descent) : 0
    write(cell.partOf(cell.state.reduced), cell.services.descent, cell.bytes)
    cell.scatterFaceDescent()
    return gain
  }

  /** descent ← the cell's part of the solution whose face unknowns are given. */
  recover(solution: Far): usize {
    const cell = this.cell
    this.elimination.findPanel()
    cell.gatherFaces(solution)
    read(cell.services.descent, cell.partOf(cell.state.reduced), cell.bytes)
    this.elimination.recover(cell.services.descent)
    return cell.services.descent
  }
}

export function newCellLoop(state: CellState, services: CellServices, mayVary: bool): CellLoop {
  return new CellLoop(state, services, mayVary)
}

export function eliminateCell(loop: CellLoop, cell: i32): usize {
  loop.cell.moveTo(cell)
  return loop.elimination.faceMatrix().at
}

/**
 * Completes a correction of the faces, already added to λ, with that of the cells; without one, the cells start from
 * zero. Then evaluates the residuals and condenses their descent on to the faces, as the load of the next correction.
 * Returns these cells' part of J, and writes each one's gain.
 */
export function descend(loop: CellLoop, from: i32, to: i32, gains: Doubles, isCorrected: bool, correction: Far): f64 {
  const cell = loop.cell
  const unknowns = cell.services.unknowns
  let functional: f64 = 0
  for (let index = from; index < to; index++) {
    cell.moveTo(index)
    if (isCorrected) {
      read(unknowns, cell.partOf(cell.state.x), cell.bytes)
      addMultiple(unknowns, loop.recover(correction), cell.bytes, 1)
    } else clear(unknowns, cell.bytes)
    write(cell.partOf(cell.state.x), unknowns, cell.bytes)
    cell.gatherFaces(cell.state.lambda)
    const isAtRest = !isCorrected && dot(cell.faceUnknowns, cell.faceUnknowns, cell.faceRows) === 0
    const sum = evaluateResiduals(cell, loop.operators, isAtRest)
    // At the start most cells have no residual, and so no need of their panels.
    if (!isCorrected && sum > 0) loop.elimination.findPanel()
    gains[index] = loop.condense(isCorrected || sum > 0)
    functional += sum
  }
  return functional
}

/** Condenses the load (u_h, v) of the dual problem. */
export function loadDual(loop: CellLoop, from: i32, to: i32): void {
  const cell = loop.cell
  const descent = cell.services.descent
  const uBytes = cell.bytes / cell.sides
  for (let index = from; index < to; index++) {
    cell.moveTo(index)
    loop.elimination.findPanel()
    clear(descent, cell.bytes)
    clear(cell.faceDescent, ENTRY * cell.faceRows)
    read(descent, cell.partOf(cell.state.x), uBytes)
    setMultiple(descent, descent, uBytes, cell.terms.cellMeasure[0])
    loop.condense(true)
  }
}

/** Writes ‖u‖² on each cell, for the dual solution whose face unknowns are given. */
export function measureDual(loop: CellLoop, from: i32, to: i32, solution: Far, squares: Doubles): void {
  for (let index = from; index < to; index++) {
    loop.cell.moveTo(index)
    const z = loop.recover(solution)
    squares[index] = loop.cell.terms.cellMeasure[0] * dot(z, z, loop.operators.reference.size)
  }
}

/** target += addend, on a range of faces. Returns the target's squared norm there. */
export function addOnFaces(loop: CellLoop, from: i32, to: i32, target: Far, addend: Far): f64 {
  const faces = loop.cell.state.faces
  let square: f64 = 0
  for (let face = from; face < to; face++) {
    const size = faces.sizeOf(face)
    const bytes = ENTRY * size
    const home = faces.partOf(target, face)
    const sum = open(home, bytes, loop.room)
    addMultiple(sum, open(faces.partOf(addend, face), bytes, loop.room + bytes), bytes, 1)
    square += dot(sum, sum, size)
    close(home, sum, bytes)
  }
  return square
}
