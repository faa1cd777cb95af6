import { ReferenceCell } from '../element/reference-cell.ts'
import { load, save, type BlockStore } from '../linalg/block-store.ts'
import type { Block } from '../linalg/dense/block.ts'
import { elementRows, type ElementSource } from '../linalg/elements.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { NONE } from '../mesh/topology.ts'
import type { Assignment } from '../problem/conditions.ts'
import { Model, type Setting } from '../problem/model.ts'
import type { Thread } from '../threads/thread.ts'
import { CellMatrix } from './cell-matrix.ts'
import { CellResiduals, type SourceCache } from './cell-residuals.ts'
import type { Faces } from './faces.ts'
import { Sampler } from './sampler.ts'
import { Terms } from './terms.ts'

/** One solve's problem and state, in shared arrays. Vectors are (re, im) pairs. */
export interface CellPlan {
  readonly setting: Setting
  readonly order: number
  readonly mesh: Mesh
  readonly assignment: Assignment
  readonly faces: Faces
  /** Each cell's L and W. Where memory is short or costs more than arithmetic, they are found again when needed. */
  readonly panels: { readonly store: BlockStore; readonly at: Float64Array } | undefined
  readonly sources: SourceCache | undefined
  /** The cells' unknowns, laid out as in a Field, and the faces'. */
  readonly x: Float64Array
  readonly lambda: Float64Array
  /** L⁻¹ times each cell's load, kept between condensing it and recovering the cell. */
  readonly reduced: Float64Array
  /** The face system's load, as given by the lower and the higher cell of each face. */
  readonly halves: readonly [Float64Array, Float64Array]
  /** The terms of J inside each cell, and on each side. */
  readonly cellSquares: Float64Array
  readonly sideSquares: Float64Array
  /** For each cell, those of its terms, inside and on its sides, that measure an error of u. */
  readonly uSquares: Float64Array
  /** For each cell, how much of J its own unknowns can remove with the faces held still. */
  readonly cellGains: Float64Array
}

/** One thread's share of the work on cells: elimination, residuals, condensing a load, and recovery. */
export class CellHand implements ElementSource {
  static readonly trade = 'cells'
  private readonly plan: CellPlan
  private readonly thread: Thread
  private readonly terms: Terms
  private readonly matrix: CellMatrix
  private readonly residuals: CellResiduals
  /** Where each face of the open cell comes in its face matrix, or NONE. */
  private readonly slotOfFace: Int32Array
  /** The numbers in one cell's unknowns, in its u alone, and in one face's unknowns. */
  private readonly cellWidth: number
  private readonly uWidth: number
  private readonly faceWidth: number

  constructor(plan: CellPlan, thread: Thread) {
    const { mesh, order, setting, assignment } = plan
    const reference = ReferenceCell.of(mesh.dim, order)
    this.plan = plan
    this.thread = thread
    this.terms = new Terms(new Model(setting), mesh, assignment, reference)
    const sampler = new Sampler(thread.workspace, reference, this.terms.geometry)
    this.matrix = new CellMatrix(thread, reference, sampler)
    this.residuals = new CellResiduals(thread.workspace, reference, sampler, plan.sources)
    this.slotOfFace = new Int32Array(mesh.dim + 1)
    this.uWidth = 2 * reference.size
    this.cellWidth = (mesh.dim + 1) * this.uWidth
    this.faceWidth = 2 * plan.faces.nodeSize
  }

  elementMatrix(cell: number): Block {
    const { matrix, terms, slotOfFace } = this
    const { panels } = this.plan
    this.open(cell)
    matrix.eliminate(terms.moveTo(cell), slotOfFace)
    if (panels) {
      save(this.thread.workspace, matrix.factor, panels.store, panels.at[cell])
      save(this.thread.workspace, matrix.coupling, panels.store, panels.at[cell] + matrix.factor.length)
    }
    return matrix.faceMatrix(terms, slotOfFace)
  }

  /**
   * Completes a correction of the faces, already added to λ, with that of the cells. Then evaluates the residuals and
   * condenses their descent on to the faces, as the load of the next correction. Returns these cells' part of J.
   */
  descend(from: number, to: number, correction: Float64Array | undefined): number {
    const { workspace } = this.thread
    const { x, lambda, cellSquares, sideSquares, cellGains } = this.plan
    const { residuals, cellWidth, slotOfFace } = this
    const { unknowns, descent, squares } = residuals
    let functional = 0
    for (let cell = from; cell < to; cell++) {
      this.open(cell)
      this.terms.moveTo(cell)
      workspace.read(unknowns, x, cell * cellWidth, cellWidth)
      if (correction) {
        this.findPanel(cell)
        this.recover(cell, correction)
        workspace.addScaled(unknowns, descent, cellWidth / 2, 1, 0)
        workspace.write(unknowns, x, cell * cellWidth, cellWidth)
      }
      this.gatherFaces(cell, lambda)
      residuals.evaluate(this.terms, cell, slotOfFace)
      this.plan.uSquares[cell] = residuals.uSquare
      let sum = (cellSquares[cell] = squares[0])
      for (let face = 0; face < slotOfFace.length; face++)
        sum += sideSquares[cell * slotOfFace.length + face] = squares[face + 1]
      functional += sum
      // At the start most cells have no residual, and so no need of L and W.
      if (!correction && sum > 0) this.findPanel(cell)
      this.condense(cell, correction !== undefined || sum > 0)
      cellGains[cell] = workspace.dot(descent, descent, cellWidth / 2)
    }
    return functional
  }

  /** Condenses the load (u_h, v) of the dual problem. */
  loadDual(from: number, to: number): void {
    const { workspace } = this.thread
    const { unknowns, descent, faceDescent } = this.residuals
    const { uWidth } = this
    for (let cell = from; cell < to; cell++) {
      const weight = this.openForDual(cell)
      workspace.read(unknowns, this.plan.x, cell * this.cellWidth, uWidth)
      workspace.clear(descent, 2 * this.matrix.factor.rows)
      workspace.clear(faceDescent, 2 * this.matrix.coupling.rows)
      workspace.addScaled(descent, unknowns, uWidth / 2, weight, 0)
      this.condense(cell, true)
    }
  }

  /** Writes ‖u‖² on each cell, for the dual solution whose face unknowns are given. */
  measureDual(from: number, to: number, solution: Float64Array, squares: Float64Array): void {
    const { descent } = this.residuals
    for (let cell = from; cell < to; cell++) {
      const weight = this.openForDual(cell)
      this.recover(cell, solution)
      squares[cell] = weight * this.thread.workspace.dot(descent, descent, this.uWidth / 2)
    }
  }

  private openForDual(cell: number): number {
    const { terms } = this
    this.open(cell)
    if (this.plan.panels) terms.locate(cell)
    else terms.moveTo(cell)
    this.findPanel(cell)
    return terms.geometry.measure
  }

  private open(cell: number): void {
    const { faces } = this.plan
    const { slotOfFace } = this
    const first = faces.first[cell]
    for (let face = 0; face < slotOfFace.length; face++) {
      const node = faces.faceOfSide[cell * slotOfFace.length + face]
      let slot = first
      if (node !== NONE) while (faces.nodes[slot] !== node) slot++
      slotOfFace[face] = node === NONE ? NONE : slot - first
    }
    this.matrix.reshape(elementRows(faces, cell), faces.isComplex[cell] === 1)
  }

  private findPanel(cell: number): void {
    const { panels } = this.plan
    const { factor, coupling } = this.matrix
    if (!panels) return this.matrix.eliminate(this.terms, this.slotOfFace)
    load(this.thread.workspace, factor, panels.store, panels.at[cell])
    load(this.thread.workspace, coupling, panels.store, panels.at[cell] + factor.length)
  }

  private gatherFaces(cell: number, vector: Float64Array): void {
    const { workspace } = this.thread
    const { first, nodes } = this.plan.faces
    const { faceWidth } = this
    let at = this.residuals.faceUnknowns
    for (let slot = first[cell]; slot < first[cell + 1]; slot++, at += faceWidth)
      workspace.read(at, vector, nodes[slot] * faceWidth, faceWidth)
    for (const end = this.residuals.faceUnknowns + 2 * this.matrix.coupling.rows; at < end; at++)
      workspace.numbers[at] = 0
  }

  /** y = L⁻¹ descent is kept, and the faces get their own descent − W y. */
  private condense(cell: number, isLoaded: boolean): void {
    const { workspace } = this.thread
    const { reduced, halves, faces, assignment } = this.plan
    const { descent, faceDescent } = this.residuals
    const { slotOfFace, faceWidth } = this
    if (isLoaded) {
      workspace.solveLower(descent, this.matrix.factor)
      workspace.addTimes(faceDescent, this.matrix.coupling, descent, -1)
    }
    workspace.write(descent, reduced, cell * this.cellWidth, this.cellWidth)
    for (let face = 0, side = cell * slotOfFace.length; face < slotOfFace.length; face++, side++) {
      if (slotOfFace[face] === NONE) continue
      const half = halves[side < assignment.twins[side] ? 0 : 1]
      workspace.write(faceDescent + slotOfFace[face] * faceWidth, half, faces.faceOfSide[side] * faceWidth, faceWidth)
    }
  }

  /** descent ← L⁻ᴴ (y − Wᴴ · the faces' solution) */
  private recover(cell: number, solution: Float64Array): void {
    const { workspace } = this.thread
    const { descent, faceUnknowns } = this.residuals
    this.gatherFaces(cell, solution)
    workspace.read(descent, this.plan.reduced, cell * this.cellWidth, this.cellWidth)
    workspace.addAdjointTimes(descent, this.matrix.coupling, faceUnknowns, -1)
    workspace.solveAdjoint(descent, this.matrix.factor)
  }
}
