import type { Complex } from '../complex.ts'
import { simplexRule } from '../element/quadrature.ts'
import { Physics } from '../problem/physics.ts'
import { CellValues } from '../space/cell-values.ts'
import type { CellPlan } from './cell-worker.ts'

/** What `measure` writes for each cell: the squares of these. */
export const [ENERGY, L2_U, L2_P, ERROR_KINDS] = [0, 1, 2, 3]

/** One thread's share of the errors against `exact`. */
export class ErrorWorker {
  static readonly key = 'errors'
  private readonly plan: CellPlan
  private readonly physics: Physics
  private readonly values: CellValues

  constructor(plan: CellPlan) {
    const { mesh, order, state } = plan
    this.plan = plan
    this.physics = new Physics(plan.input)
    this.values = new CellValues({ mesh, order, coefficients: state.x }, simplexRule(mesh.dim, 2 * order + 4))
  }

  /**
   * The paper's energy norm is k²‖u‖² + ‖∇u‖² + k²‖p‖² + ‖∇·p‖² on cells, and J's own terms on faces,
   * where the exact solution has no jump.
   */
  measure(from: number, to: number, squares: Float64Array): void {
    const { physics, values } = this
    const { mesh, assignment, state } = this.plan
    const { dim } = mesh
    for (let cell = from; cell < to; cell++) {
      const { exact: solution, free } = physics.materials[assignment.mediumOfCell[cell]]
      // A matched layer has no exact solution.
      if (!solution) continue
      const { positions, weights, count } = values.moveTo(cell)
      const exact = solution.less(free, positions, count)
      const [found, gradient, divergence] = [values.uAndP(), values.gradientOfU(), values.divergenceOfP()]
      let [u, p, rest] = [0, 0, 0]
      for (let point = 0; point < count; point++) {
        const weight = weights[point]
        u += weight * squaredGap(found, point * (dim + 1), exact.u(point))
        rest += weight * squaredGap(divergence, point, exact.divergence(point))
        for (let axis = 0; axis < dim; axis++) {
          p += weight * squaredGap(found, point * (dim + 1) + 1 + axis, exact.p(point, axis))
          rest += weight * squaredGap(gradient, point * dim + axis, exact.gradient(point, axis))
        }
      }
      for (let face = 0; face <= dim; face++) rest += state.sideSquares[cell * (dim + 1) + face]
      squares[ERROR_KINDS * cell + ENERGY] = physics.k ** 2 * (u + p) + rest
      squares[ERROR_KINDS * cell + L2_U] = u
      squares[ERROR_KINDS * cell + L2_P] = p
    }
  }
}

const squaredGap = (pairs: Float64Array, index: number, { re, im }: Complex): number =>
  (pairs[2 * index] - re) ** 2 + (pairs[2 * index + 1] - im) ** 2
