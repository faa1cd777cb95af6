import { ReferenceCell } from '../element/reference-cell.ts'
import type { ElementSource } from '../threads/workers.ts'
import type { Mesh } from '../mesh/mesh.ts'
import type { Assignment } from '../problem/conditions.ts'
import { Physics, type PhysicsInput } from '../problem/physics.ts'
import type { Pool } from '../runtime/pool.ts'
import type { Thread } from '../threads/thread.ts'
import type { Records, Wasm } from '../runtime/compiled.ts'
import { packRecord } from '../runtime/record.ts'
import { CellMatrix } from './cell-matrix.ts'
import { SampledResiduals, type SourceCache } from './sampled-residuals.ts'
import { Sampler } from './sampler.ts'
import { ShapedOperators } from './shaped-operators.ts'
import { reserveTermTable, writeTermTable } from './term-table.ts'
import { Terms } from './terms.ts'

/** One solve's problem and state, in shared arrays. Vectors are (re, im) pairs. */
export interface CellPlan {
  readonly input: PhysicsInput
  readonly order: number
  readonly mesh: Mesh
  readonly assignment: Assignment
  readonly sources: SourceCache | undefined
  readonly mayVary: boolean
  readonly state: Records['CellState']
  /** Its address, as a record. */
  readonly stateAt: number
}

function shareReference(workspace: Pool, reference: ReferenceCell): Records['Reference'] {
  const { dim, size, faceSize, derivativeSize, operators } = reference
  const matrices = workspace.reserve(Float64Array, (dim + 1) * size * (size + faceSize))
  operators.reduce((at, operator) => (matrices.set(operator, at), at + operator.length), 0)
  return { dim, size, faceSize, derivativeSize, matrices }
}

/** One thread's share of the work on cells. ./wasm/cell-loop.ts does it, and asks here for terms and quadrature. */
export class CellWorker implements ElementSource {
  static readonly key = 'cells'
  private readonly wasm: Wasm
  private readonly loop: number

  constructor({ mesh, order, input, assignment, sources, mayVary, state, stateAt }: CellPlan, thread: Thread) {
    const { workspace } = thread
    const reference = ReferenceCell.of(mesh.dim, order)
    const terms = new Terms(new Physics(input), mesh, assignment, reference)
    const table = reserveTermTable(workspace, terms)
    const sampler = new Sampler(workspace, reference, terms)
    const sampled = new SampledResiduals(workspace, reference, sampler, sources)
    const matrix = mayVary ? new CellMatrix(thread, reference, sampler) : undefined
    const shaped = mesh.curvature && new ShapedOperators(thread, reference, order, terms.map)
    const meanSquares = workspace.reserve(Float64Array, terms.residuals.length)
    const services = packRecord(workspace, 'CellServices', {
      reference: shareReference(workspace, reference),
      terms: table,
      unknowns: 8 * sampled.unknowns,
      descent: 8 * sampled.descent,
      residual: 8 * sampled.residual,
      meanSquares,
      writeTerms: thread.register((cell) => writeTermTable(table, terms.moveTo(cell), state.varies[cell] === 1)),
      subtractData: thread.register((term, cell) => sampled.subtractData(terms.residuals[term], cell)),
      evaluateVarying: thread.register(() => sampled.evaluateVarying(terms, meanSquares)),
      assembleVarying: thread.register((address) => matrix!.addTo(address / 8, terms)),
      makeShaped: thread.register((term, address) => shaped!.write(address / 8, terms.residuals[term])),
    })
    this.wasm = workspace.wasm
    this.loop = this.wasm.newCellLoop(stateAt, services, mayVary)
  }

  elementMatrix(cell: number): number {
    return this.wasm.eliminateCell(this.loop, cell)
  }

  descend(from: number, to: number, gains: number, isCorrected: boolean, correction: number): number {
    return this.wasm.descend(this.loop, from, to, gains, isCorrected, correction)
  }

  loadDual(from: number, to: number): void {
    this.wasm.loadDual(this.loop, from, to)
  }

  measureDual(from: number, to: number, solution: number, squares: number): void {
    this.wasm.measureDual(this.loop, from, to, solution, squares)
  }

  addOnFaces(from: number, to: number, target: number, addend: number): number {
    return this.wasm.addOnFaces(this.loop, from, to, target, addend)
  }
}
