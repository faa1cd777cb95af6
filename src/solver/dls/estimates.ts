import { basisSize } from '../element/basis.ts'
import { ReferenceCell } from '../element/reference-cell.ts'
import { NONE } from '../mesh/topology.ts'
import type { Model } from '../problem/model.ts'
import type { Team } from '../threads/team.ts'
import type { CellPlan } from './cell-hand.ts'
import { ENERGY, ERROR_KINDS, ErrorHand, L2_P, L2_U } from './error-hand.ts'
import type { Minimiser } from './minimiser.ts'
import { Terms } from './terms.ts'

/** η_K²: the cell's own terms and the whole term of each of its faces, which is the sum of that face's two sides. */
export function findIndicators({ cellSquares, sideSquares, assignment, mesh }: CellPlan): Float64Array {
  const indicators = Float64Array.from(cellSquares)
  assignment.twins.forEach((twin, side) => {
    indicators[Math.floor(side / (mesh.dim + 1))] += sideSquares[side] + (twin === NONE ? 0 : sideSquares[twin])
  })
  return indicators
}

export interface Accuracy {
  /** ‖u_h‖ */
  readonly norm: number
  /** The two parts of the expected relative L² error of u. */
  readonly damping: number
  readonly local: number
  readonly cellSize: { min: number; max: number }
}

/**
 * Least squares prefers a quieter field, whose residual is smaller, so an under-resolved wave is damped by about
 * J ‖z_u‖ / ‖u_h‖³. The local error is each η_K times the length that its polynomials resolve.
 */
export function assessAccuracy(
  minimiser: Minimiser,
  model: Model,
  functional: number,
  indicators: Float64Array,
): Accuracy {
  const { mesh, order, assignment, x } = minimiser.plan
  const terms = new Terms(model, mesh, assignment, ReferenceCell.of(mesh.dim, order))
  const uWidth = 2 * basisSize(mesh.dim, order)
  const cellSize = { min: Infinity, max: 0 }
  let normSquared = 0
  let localSquared = 0
  indicators.forEach((etaSquared, cell) => {
    const { measure, diameter } = terms.locate(cell).geometry
    const first = cell * (mesh.dim + 1) * uWidth
    for (let at = first; at < first + uWidth; at++) normSquared += measure * x[at] ** 2
    localSquared += terms.impedance * (diameter / (order + 1)) ** 2 * etaSquared
    cellSize.min = Math.min(cellSize.min, diameter)
    cellSize.max = Math.max(cellSize.max, diameter)
  })
  const norm = Math.sqrt(normSquared)
  if (norm === 0) return { norm, damping: functional > 0 ? 1 : 0, local: 0, cellSize }
  const dual = minimiser.solveDual()
  const damping = (functional / dual.norm ** 2) * (dual.dualNorm / dual.norm)
  return { norm, damping, local: Math.sqrt(localSquared) / norm, cellSize }
}

export function measureErrors(team: Team, minimiser: Minimiser): { energy: number; l2u: number; l2p: number } {
  const { plan, cellsPerRange } = minimiser
  const cells = plan.cellSquares.length
  return team.scope(() => {
    const squares = team.arena.reserve(Float64Array, ERROR_KINDS * cells)
    team.hire(ErrorHand, plan).forRanges('measure', cells, cellsPerRange, squares)
    const norm = (kind: number): number =>
      Math.sqrt(squares.reduce((sum, square, at) => (at % ERROR_KINDS === kind ? sum + square : sum), 0))
    return { energy: norm(ENERGY), l2u: norm(L2_U), l2p: norm(L2_P) }
  })
}
