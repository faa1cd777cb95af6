import { basisSize } from '../element/basis.ts'
import { reserveStore } from '../linalg/block-store.ts'
import { Cholesky } from '../linalg/cholesky/cholesky.ts'
import { padded, planeLength } from '../linalg/dense/block.ts'
import { elementRows } from '../linalg/elements.ts'
import { TwoLevel } from '../linalg/iterative/two-level.ts'
import type { LinearSolver } from '../linalg/linear-solver.ts'
import type { Setting } from '../problem/model.ts'
import type { Crew, Team } from '../threads/team.ts'
import { CellHand, type CellPlan } from './cell-hand.ts'
import { sourceCacheStride } from './cell-residuals.ts'
import { eliminationFlops } from './cost.ts'
import type { Layout, OrderedMesh } from './layout.ts'
import { WarmStartHand, type Guess } from './warm-start-hand.ts'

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
const FLOPS_PER_RANGE = 5e6

function planCells(team: Team, setting: Setting, { mesh, assignment }: OrderedMesh, layout: Layout): CellPlan {
  const { arena } = team
  const { order, faces, cost } = layout
  const { cells, dim, hasSource } = layout.size
  const size = basisSize(dim, order)
  const vector = (entries: number): Float64Array => arena.zeros(Float64Array, 2 * entries)
  const faceUnknowns = faces.nodeCount * faces.nodeSize
  const layOutPanels = (): CellPlan['panels'] => {
    const rows = padded((dim + 1) * size)
    const at = arena.zeros(Float64Array, cells + 1)
    for (let cell = 0; cell < cells; cell++)
      at[cell + 1] =
        at[cell] + (1 + faces.isComplex[cell]) * (planeLength(rows, rows, true) + elementRows(faces, cell) * rows)
    return { at, store: reserveStore(arena, at[cells]) }
  }
  return {
    setting,
    order,
    mesh,
    assignment,
    faces,
    sources: hasSource ? arena.reserve(Float64Array, cells * sourceCacheStride(size)).fill(NaN) : undefined,
    x: vector(cells * (dim + 1) * size),
    reduced: vector(cells * (dim + 1) * size),
    lambda: vector(faceUnknowns),
    halves: [vector(faceUnknowns), vector(faceUnknowns)],
    cellSquares: arena.zeros(Float64Array, cells),
    sideSquares: arena.zeros(Float64Array, mesh.cells.length),
    uSquares: arena.zeros(Float64Array, cells),
    cellGains: arena.zeros(Float64Array, cells),
    panels: cost.keepsPanels ? layOutPanels() : undefined,
  }
}

function addTo(target: Float64Array, addend: Float64Array): Float64Array {
  for (let at = 0; at < target.length; at++) target[at] += addend[at]
  return target
}

function sum(values: Float64Array): number {
  let total = 0
  for (let at = 0; at < values.length; at++) total += values[at]
  return total
}

function sumOfSquares(values: Float64Array): number {
  let total = 0
  for (let at = 0; at < values.length; at++) total += values[at] * values[at]
  return total
}

/** Minimises J on one mesh at one frequency. It lives until the team's enclosing scope ends. */
export class Minimiser {
  readonly plan: CellPlan
  readonly cellsPerRange: number
  private readonly team: Team
  private readonly cells: Crew<CellHand>
  private readonly cellCount: number
  private readonly isIterative: boolean
  private readonly faceSolver: LinearSolver
  private readonly correction: Float64Array

  /** Eliminates the cells and factorises. */
  constructor(team: Team, setting: Setting, ordered: OrderedMesh, layout: Layout) {
    const { faces, coarse, analysis, size } = layout
    this.team = team
    this.plan = planCells(team, setting, ordered, layout)
    this.cellCount = size.cells
    this.cellsPerRange = Math.ceil(FLOPS_PER_RANGE / eliminationFlops(size.dim, size.order))
    this.correction = team.arena.zeros(Float64Array, this.plan.lambda.length)
    this.cells = team.hire(CellHand, this.plan)
    this.isIterative = coarse !== undefined
    this.faceSolver = coarse
      ? new TwoLevel(team, faces, coarse, analysis, this.cells.id)
      : new Cholesky(team, analysis, this.cells.id)
  }

  /** Solves by corrections, each from residuals taken term by term. A guess helps only the iterative solver. */
  minimise(guess?: Guess): { functional: number; iterations: number; isSettled: boolean } {
    const { plan, correction } = this
    if (guess && this.isIterative) this.startFrom(guess)
    let functional = this.descend(undefined)
    const first = functional
    let iterations = 0
    let load = this.faceLoad()
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const before = functional
      const loadBefore = sumOfSquares(load)
      const withFacesHeld = before - sum(plan.cellGains)
      let allowed = Infinity
      iterations += this.faceSolver.solve(load, correction, (gained) => {
        return (allowed = ALGEBRAIC_SHARE * Math.max(withFacesHeld - gained, CANCELLATION * before))
      })
      addTo(plan.lambda, correction)
      functional = this.descend(correction)
      load = this.faceLoad()
      const rounding = sum(plan.cellGains) + (loadBefore > 0 ? (before * sumOfSquares(load)) / loadBefore : 0)
      const isMet = allowed <= 2 * ALGEBRAIC_SHARE * functional || rounding <= HARMLESS_ROUNDING * functional
      if (isMet || (pass > 0 && functional >= (1 - SETTLED) * before))
        return { functional, iterations, isSettled: true }
    }
    return { functional, iterations, isSettled: functional <= ONLY_ROUNDING * first }
  }

  /** ‖z_u‖² on each cell, where z = A⁻¹ (u_h, ·): ‖u_h‖ / ‖z_u‖ is the least that J can be for a unit field like u_h. */
  solveDual(): Float64Array {
    const { cells, cellCount, cellsPerRange, correction } = this
    const squares = this.team.arena.reserve(Float64Array, cellCount)
    cells.forRanges('loadDual', cellCount, cellsPerRange)
    this.faceSolver.solve(this.faceLoad(), correction, (gained) => DUAL_SHARE * gained)
    cells.forRanges('measureDual', cellCount, cellsPerRange, correction, squares)
    return squares
  }

  private descend(correction: Float64Array | undefined): number {
    return this.cells.forRanges('descend', this.cellCount, this.cellsPerRange, correction)
  }

  private faceLoad(): Float64Array {
    return addTo(...this.plan.halves)
  }

  private startFrom({ field, parents }: Guess): void {
    const { team, plan } = this
    team.scope(() => {
      const { arena } = team
      const mesh = arena.share({ ...field.mesh, boundaries: [], regions: [] })
      const guess = { field: { ...arena.share(field), mesh }, parents: parents && arena.copyOf(parents) }
      team.hire(WarmStartHand, { plan, guess }).forRanges('project', this.cellCount, this.cellsPerRange)
    })
    plan.lambda.set(this.faceLoad())
  }
}
