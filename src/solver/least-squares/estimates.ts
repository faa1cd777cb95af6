import { basisSize } from '../element/basis.ts'
import type { Field } from '../space/field.ts'
import { INSIDE, simplexRule } from '../element/quadrature.ts'
import { CellValues } from '../space/cell-values.ts'
import { ReferenceCell } from '../element/reference-cell.ts'
import { cellOfSide, NONE } from '../mesh/topology.ts'
import { isZero } from '../problem/coefficient.ts'
import type { Physics } from '../problem/physics.ts'
import type { Team } from '../threads/team.ts'
import type { CellPlan } from './cell-worker.ts'
import { ENERGY, ERROR_KINDS, ErrorWorker, L2_P, L2_U } from './error-worker.ts'
import type { Minimiser } from './minimiser.ts'
import { Terms } from './terms.ts'

/** η_K²: the cell's own terms and the whole term of each of its faces, which is the sum of that face's two sides. */
export function findIndicators({ state: { cellSquares, sideSquares }, assignment, mesh }: CellPlan): Float64Array {
  const indicators = Float64Array.from(cellSquares)
  assignment.twins.forEach((twin, side) => {
    indicators[cellOfSide(mesh, side)] += sideSquares[side] + (twin === NONE ? 0 : sideSquares[twin])
  })
  return indicators
}

export interface Accuracy {
  /** ‖u_h‖ of the total field, outside any matched layer. */
  readonly norm: number
  /** The two parts of the expected relative L² error of u. */
  readonly damping: number
  readonly local: number
  readonly cellSize: { min: number; max: number }
  /** Of the flattest cell: its longest edge over its least height. */
  readonly aspect: number
}

/** Sums over the cells of one material. */
class Tally {
  /** The terms of J that measure errors of u, and of p. */
  ofU = 0
  ofP = 0
  /** ‖u_h‖² and ‖z_u‖² */
  solved = 0
  dual = 0

  /** In a wave, ofU and ofP are alike. Where a source makes ofP larger, z has no residual to match that. */
  productOfResiduals(hasSource: boolean): number {
    const functional = this.ofU + (hasSource ? Math.min(this.ofP, 2 * this.ofU) : this.ofP)
    return this.solved > 0 ? functional * Math.sqrt(this.dual / this.solved) : 0
  }
}

/**
 * Least squares prefers a quieter field, whose residual is smaller. With z = A⁻¹ (u_h, ·), the error along u_h is the
 * product of the residuals of u_h and z. In each material z is like a multiple of u_h, so that is Σ J ‖z_u‖ / ‖u_h‖.
 *
 * The local error is each residual times the length h / (m + 1) that a cell's polynomials resolve. A residual of p
 * reaches u only through a second integration, which is worth k times that length.
 */
export function assessAccuracy(minimiser: Minimiser, physics: Physics, total: Field): Accuracy {
  const { mesh, order, assignment, state } = minimiser.plan
  const { x, cellSquares, sideSquares, uSquares } = state
  const { dim } = mesh
  const terms = new Terms(physics, mesh, assignment, ReferenceCell.of(dim, order))
  const uWidth = 2 * basisSize(dim, order)
  const meanSquare = (cell: number): number => {
    let sum = 0
    for (let at = cell * (dim + 1) * uWidth, end = at + uWidth; at < end; at++) sum += x[at] ** 2
    return sum
  }
  const totalValues = new CellValues(total, simplexRule(dim, mesh.curvature ? 2 * order + 2 : 0), INSIDE, terms.map)
  const duals = minimiser.solveDual()
  const tallies = physics.materials.map(() => new Tally())
  const cellSize = { min: Infinity, max: 0 }
  let [normSquared, localSquared, aspect] = [0, 0, 0]
  cellSquares.forEach((inside, cell) => {
    const { material, impedance, map } = terms.locate(cell)
    const { affineMeasure: measure, diameter } = map
    let ofP = inside - uSquares[cell]
    for (let side = cell * (dim + 1); side < (cell + 1) * (dim + 1); side++) ofP += sideSquares[side]
    const tally = tallies[assignment.mediumOfCell[cell]]
    tally.ofU += uSquares[cell]
    tally.ofP += ofP
    tally.solved += measure * meanSquare(cell)
    tally.dual += duals[cell]
    cellSize.min = Math.min(cellSize.min, diameter)
    cellSize.max = Math.max(cellSize.max, diameter)
    aspect = Math.max(aspect, diameter / map.leastHeight)
    if (material.isLayer) return
    const length = diameter / (order + 1)
    const phase = Math.min(1, physics.k * terms.magnitudeAtCentre(material.medium.slowness) * length)
    normSquared += totalValues.squaredNorm()
    localSquared += impedance * length ** 2 * (uSquares[cell] + phase ** 2 * ofP)
  })
  const norm = Math.sqrt(normSquared)
  const solvedNorm = Math.sqrt(tallies.reduce((sum, { solved }) => sum + solved, 0))
  const isExact = tallies.every(({ ofU, ofP }) => ofU + ofP === 0)
  if (norm === 0 || solvedNorm === 0) return { norm, damping: isExact ? 0 : 1, local: 0, cellSize, aspect }
  // What a layer gets wrong comes back as a share of all that enters it, with the monopoles' fields that u_h leaves out.
  const echo = physics.monopoles.length > 0 ? Math.max(1, norm / solvedNorm) : 1
  const along = physics.materials.reduce(
    (sum, { source, isLayer }, at) => sum + (isLayer ? echo : 1) * tallies[at].productOfResiduals(!isZero(source)),
    0,
  )
  return { norm, damping: along / solvedNorm / norm, local: Math.sqrt(localSquared) / norm, cellSize, aspect }
}

export function measureErrors(team: Team, minimiser: Minimiser): { energy: number; l2u: number; l2p: number } {
  const { plan, cellsPerRange } = minimiser
  const cells = plan.state.cellSquares.length
  return team.scope(() => {
    const squares = team.arena.zeros(Float64Array, ERROR_KINDS * cells)
    team.create(ErrorWorker, plan).forRanges('measure', cells, cellsPerRange, squares)
    const norm = (kind: number): number =>
      Math.sqrt(squares.reduce((sum, square, at) => (at % ERROR_KINDS === kind ? sum + square : sum), 0))
    return { energy: norm(ENERGY), l2u: norm(L2_U), l2p: norm(L2_P) }
  })
}
