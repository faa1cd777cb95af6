import { cellCount } from '../mesh/mesh.ts'
import type { Method } from '../method/method.ts'
import { forecastCost } from './cost.ts'
import { findCellKinds, sizeOf } from './layout.ts'
import { Resolution } from './resolution.ts'
import { SMALLEST_KH } from './rounding.ts'
import { LeastSquaresSolver } from './solver.ts'
import { unknownCount } from './unknowns.ts'

/** The discontinuous least-squares method of Li, Liu and Yang. Every cell takes the space's highest order. */
export const leastSquares: Method = {
  smallestKh: SMALLEST_KH,
  unknownCount: ({ mesh, order }) => unknownCount(mesh.dim, cellCount(mesh), order),
  predictAccuracy: (physics, mesh, assignment) => new Resolution(physics, mesh, assignment),
  predictCost({ physics, assignment, space: { mesh, order } }, limits) {
    const kinds = findCellKinds(physics, mesh.dim, assignment)
    return forecastCost(sizeOf(physics, mesh, order, assignment.twins, kinds), limits)
  },
  createSolver: (team, kernels, limits) => new LeastSquaresSolver(team, kernels, limits),
}
