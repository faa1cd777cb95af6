// One thread's loops over the cells, for ../cell-hand.ts.
import { clear, close, Far, open, read, write } from '../../wasm/assembly/far'
import { Doubles } from '../../wasm/assembly/span'
import { allocate } from '../../wasm/assembly/workspace'
import { addMultiple, dot, ENTRY, setMultiple } from '../../linalg/dense/assembly/vector'
import { Elimination } from './elimination'
import { CellServices, CellState, OpenCell } from './open-cell'
import { Operators } from './operators'
import { evaluateResiduals } from './residuals'

@unmanaged
export class CellWorker {
  readonly cell: OpenCell
  readonly operators: Operators
  readonly elimination: Elimination
  /** Room for two faces' unknowns. */
  readonly room: usize

  constructor(state: CellState, services: CellServices, mayVary: bool) {
    const cell = new OpenCell(state, services)
    const operators = new Operators(services.reference, services.terms)
    this.cell = cell
    this.operators = operators
    this.elimination = new Elimination(cell, operators, mayVary)
    this.room = allocate(2 * ENTRY * state.faces.nodeSize)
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

export function newCellWorker(state: CellState, services: CellServices, mayVary: bool): CellWorker {
  return new CellWorker(state, services, mayVary)
}

export function eliminateCell(worker: CellWorker, cell: i32): usize {
  worker.cell.moveTo(cell)
  return worker.elimination.faceMatrix().at
}

/**
 * Completes a correction of the faces, already added to λ, with that of the cells; without one, the cells start from
 * zero. Then evaluates the residuals and condenses their descent on to the faces, as the load of the next correction.
 * Returns these cells' part of J, and writes each one's gain.
 */
export function descend(
  worker: CellWorker,
  from: i32,
  to: i32,
  gains: Doubles,
  isCorrected: bool,
  correction: Far,
): f64 {
  const cell = worker.cell
  const unknowns = cell.services.unknowns
  let functional: f64 = 0
  for (let index = from; index < to; index++) {
    cell.moveTo(index)
    if (isCorrected) {
      read(unknowns, cell.partOf(cell.state.x), cell.bytes)
      addMultiple(unknowns, worker.recover(correction), cell.bytes, 1)
    } else clear(unknowns, cell.bytes)
    write(cell.partOf(cell.state.x), unknowns, cell.bytes)
    cell.gatherFaces(cell.state.lambda)
    const isAtRest = !isCorrected && dot(cell.faceUnknowns, cell.faceUnknowns, cell.faceRows) === 0
    const sum = evaluateResiduals(cell, worker.operators, isAtRest)
    // At the start most cells have no residual, and so no need of their panels.
    if (!isCorrected && sum > 0) worker.elimination.findPanel()
    gains[index] = worker.condense(isCorrected || sum > 0)
    functional += sum
  }
  return functional
}

/** Condenses the load (u_h, v) of the dual problem. */
export function loadDual(worker: CellWorker, from: i32, to: i32): void {
  const cell = worker.cell
  const descent = cell.services.descent
  const uBytes = cell.bytes / cell.sides
  for (let index = from; index < to; index++) {
    cell.moveTo(index)
    worker.elimination.findPanel()
    clear(descent, cell.bytes)
    clear(cell.faceDescent, ENTRY * cell.faceRows)
    read(descent, cell.partOf(cell.state.x), uBytes)
    setMultiple(descent, descent, uBytes, cell.terms.cellMeasure[0])
    worker.condense(true)
  }
}

/** Writes ‖u‖² on each cell, for the dual solution whose face unknowns are given. */
export function measureDual(worker: CellWorker, from: i32, to: i32, solution: Far, squares: Doubles): void {
  for (let index = from; index < to; index++) {
    worker.cell.moveTo(index)
    const z = worker.recover(solution)
    squares[index] = worker.cell.terms.cellMeasure[0] * dot(z, z, worker.operators.reference.size)
  }
}

/** target += addend, on a range of faces. Returns the target's squared norm there. */
export function addOnFaces(worker: CellWorker, from: i32, to: i32, target: Far, addend: Far): f64 {
  const size = worker.cell.state.faces.nodeSize
  const bytes = ENTRY * size
  let square: f64 = 0
  for (let face = from; face < to; face++) {
    const home = target + <f64>bytes * face
    const sum = open(home, bytes, worker.room)
    addMultiple(sum, open(addend + <f64>bytes * face, bytes, worker.room + bytes), bytes, 1)
    square += dot(sum, sum, size)
    close(home, sum, bytes)
  }
  return square
}
