import { basisSize } from '../element/basis.ts'
import { unknownCount } from './unknowns.ts'
import { reserveStore } from '../sparse/block-store.ts'
import { Cholesky } from '../sparse/cholesky/cholesky.ts'
import { Breakdown } from '../dense/kernels.ts'
import { TwoLevel } from '../sparse/iterative/two-level.ts'
import type { LinearSolver } from '../sparse/linear-solver.ts'
import type { PhysicsInput } from '../problem/physics.ts'
import type { Arena } from '../threads/arena.ts'
import type { WorkerGroup, Team } from '../threads/team.ts'
import { CellWorker, type CellPlan } from './cell-worker.ts'
import { CellSizes } from './cell-sizes.ts'
import { shareMesh, type Layout, type OrderedMesh } from './layout.ts'
import { sourceCacheStride } from './sampled-residuals.ts'
import { WarmStartWorker, type Guess } from './warm-start-worker.ts'

/** Conjugate gradients stop when the algebraic error's energy is this share of J: five digits below the method's own. */
const ALGEBRAIC_SHARE = 1e-10
/** J less what has been gained is lost in rounding below this share of the J that a pass began with. */
const CANCELLATION = 1e-13
/** A residual of this share of J needs no correction: even a condition number of 1e16 leaves it far below J. */
const HARMLESS_ROUNDING = 1e-20
/** Otherwise refinement ends with the first pass that lowers J by less than this share. */
const SETTLED = 0.01
const MOST_PASSES = 10
/** A J that has fallen to this share of the first is all rounding, and may go on falling for ever. */
const ONLY_ROUNDING = 1e-22
/** The expected error needs the dual solution to two digits. */
const DUAL_SHARE = 1e-4
/** A range of cells holds about this much work. */
const FLOPS_PER_RANGE = 2e6
/** A range of faces holds about this many unknowns. */
const UNKNOWNS_PER_RANGE = 2 ** 14

function planCells(arena: Arena, input: PhysicsInput, { mesh, assignment }: OrderedMesh, layout: Layout): CellPlan {
  const { heap } = arena
  const { order, faces, varies, cost } = layout
  const { cells, dim, hasSource, varyingCells } = layout.size
  const size = basisSize(dim, order)
  const { panelLength } = new CellSizes(dim, order)
  const panelAt = heap.zeros(Float64Array, cost.keepsPanels ? cells + 1 : 1)
  for (let cell = 0; cell + 1 < panelAt.length; cell++)
    panelAt[cell + 1] = panelAt[cell] + panelLength[faces.isComplex[cell] + varies[cell]]
  const cellVector = (): Float64Array => arena.reserveVector(2 * unknownCount(dim, cells, order))
  const faceVector = (): Float64Array => arena.reserveVector(2 * faces.nodeCount * faces.nodeSize)
  const state = {
    faces,
    faceOfSide: faces.faceOfSide,
    twins: assignment.twins,
    varies,
    cellSquares: heap.reserve(Float64Array, cells),
    sideSquares: heap.reserve(Float64Array, mesh.cells.length),
    uSquares: heap.reserve(Float64Array, cells),
    lambda: faceVector().fill(0),
    lowerHalf: faceVector(),
    higherHalf: faceVector(),
    x: cellVector(),
    reduced: cellVector(),
    keepsPanels: cost.keepsPanels,
    panelAt,
    shaped: layout.shaped,
    panels: reserveStore(arena, panelAt.at(-1)!),
  }
  const sources = hasSource ? arena.reserve(Float64Array, cells * sourceCacheStride(size)).fill(NaN) : undefined
  return {
    input,
    order,
    mesh,
    assignment,
    sources,
    mayVary: varyingCells > 0,
    state,
    stateAt: arena.pack('CellState', state),
  }
}

function sum(values: Float64Array): number {
  let total = 0
  for (let at = 0; at < values.length; at++) total += values[at]
  return total
}

/** Minimises J on one mesh at one frequency. It lives until the team's enclosing scope ends. */
export class Minimiser {
  readonly plan: CellPlan
  readonly cellsPerRange: number
  private readonly team: Team
  private readonly cells: WorkerGroup<CellWorker>
  private readonly cellCount: number
  private readonly isIterative: boolean
  private readonly faceSolver: LinearSolver
  private readonly correction: Float64Array
  /** For each cell, how much of J its own unknowns can remove with the faces held still. */
  private readonly gains: Float64Array

  /** Eliminates the cells and factorises. */
  constructor(team: Team, input: PhysicsInput, ordered: OrderedMesh, layout: Layout) {
    const { faces, hierarchy, analysis, size } = layout
    const { workspaceBytes, eliminationFlops } = new CellSizes(size.dim, size.order, size.shapeOrder)
    // Before any vector, which may take most of what the heap has left.
    team.enlargeWorkspaces(workspaceBytes)
    this.team = team
    this.cellCount = size.cells
    this.cellsPerRange = Math.ceil(FLOPS_PER_RANGE / eliminationFlops[0])
    this.gains = team.arena.heap.reserve(Float64Array, size.cells)
    this.correction = team.arena.reserveVector(2 * faces.nodeCount * faces.nodeSize)
    this.plan = planCells(team.arena, input, ordered, layout)
    this.cells = team.create(CellWorker, this.plan)
    this.isIterative = hierarchy !== undefined
    this.faceSolver = hierarchy
      ? new TwoLevel(team, faces, hierarchy, analysis, this.cells.id)
      : new Cholesky(team, analysis).factorise(this.cells.id)
  }

  /** Solves by corrections, each from residuals taken term by term. A guess helps only the iterative solver. */
  minimise(guess?: Guess): { functional: number; iterations: number; isSettled: boolean } {
    const { correction, gains } = this
    const { lambda, lowerHalf: load } = this.plan.state
    if (guess && this.isIterative) this.startFrom(guess)
    let functional = this.descend(false)
    const first = functional
    let iterations = 0
    let loadSquared = this.addUpLoad()
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const [before, loadBefore, inCells] = [functional, loadSquared, sum(gains)]
      const goal = (gained: number): number =>
        ALGEBRAIC_SHARE * Math.max(before - inCells - gained, CANCELLATION * before)
      const taken = this.faceSolver.solve(load, correction, goal)
      // The iteration's own account of its residual is trusted only once the terms confirm it.
      if (this.isIterative && taken === 0 && inCells <= goal(0)) return { functional, iterations, isSettled: true }
      iterations += taken
      this.addOnFaces(lambda, correction)
      functional = this.descend(true)
      loadSquared = this.addUpLoad()
      // An exact correction never raises J, so one that does is all rounding.
      if (functional > (1 + SETTLED) * first) throw new Breakdown()
      if (functional > (1 + SETTLED) * before) break
      const rounding = sum(gains) + (loadBefore > 0 ? (before * loadSquared) / loadBefore : 0)
      if (rounding <= HARMLESS_ROUNDING * functional || (pass > 0 && functional >= (1 - SETTLED) * before))
        return { functional, iterations, isSettled: true }
    }
    return { functional, iterations, isSettled: functional <= ONLY_ROUNDING * first }
  }

  /** ‖z_u‖² on each cell, where z = A⁻¹ (u_h, ·): ‖u_h‖ / ‖z_u‖ is the least that J can be for a unit field like u_h. */
  solveDual(): Float64Array {
    const { cells, cellCount, cellsPerRange, correction } = this
    const { arena } = this.team
    const squares = arena.heap.reserve(Float64Array, cellCount)
    cells.forRanges('loadDual', cellCount, cellsPerRange)
    this.addUpLoad()
    this.faceSolver.solve(this.plan.state.lowerHalf, correction, (gained) => DUAL_SHARE * gained)
    cells.forRanges('measureDual', cellCount, cellsPerRange, arena.addressOf(correction), squares.byteOffset)
    return squares
  }

  private descend(isCorrected: boolean): number {
    const correction = this.team.arena.addressOf(this.correction)
    return this.cells.forRanges(
      'descend',
      this.cellCount,
      this.cellsPerRange,
      this.gains.byteOffset,
      isCorrected,
      correction,
    )
  }

  /** Returns the sum's squared norm. */
  private addOnFaces(target: Float64Array, addend: Float64Array): number {
    const { arena } = this.team
    const { nodeCount, firstUnknown } = this.plan.state.faces
    const grain = Math.ceil((UNKNOWNS_PER_RANGE * (nodeCount || 1)) / (firstUnknown[nodeCount] || 1))
    return this.cells.forRanges('addOnFaces', nodeCount, grain, arena.addressOf(target), arena.addressOf(addend))
  }

  /** Leaves the whole load in its lower half. */
  private addUpLoad(): number {
    return this.addOnFaces(this.plan.state.lowerHalf, this.plan.state.higherHalf)
  }

  private startFrom({ field, parents }: Guess): void {
    const { team, plan } = this
    const halves = [plan.state.lowerHalf.fill(0), plan.state.higherHalf.fill(0)]
    team.scope(() => {
      const { arena } = team
      const mesh = shareMesh(arena, field.mesh)
      const guess = { field: { ...arena.share(field), mesh }, parents: parents && arena.copyOf(parents) }
      team.create(WarmStartWorker, { plan, guess }).forRanges('project', this.cellCount, this.cellsPerRange)
    })
    for (const half of halves) this.addOnFaces(plan.state.lambda, half)
  }
}
