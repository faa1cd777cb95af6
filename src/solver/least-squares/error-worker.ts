import type { Complex } from '../complex.ts'
import { U } from '../space/field.ts'
import { INSIDE } from '../element/quadrature.ts'
import { ReferenceCell } from '../element/reference-cell.ts'
import type { Workspace } from '../dense/workspace.ts'
import { Physics } from '../problem/physics.ts'
import type { Thread } from '../threads/thread.ts'
import type { CellPlan } from './cell-worker.ts'
import { Residual } from './residual.ts'
import { Sampler } from './sampler.ts'
import { Terms } from './terms.ts'

/** What `measure` writes for each cell: the squares of these. */
export const [ENERGY, L2_U, L2_P, ERROR_KINDS] = [0, 1, 2, 3]

/** One thread's share of the errors against `exact`. */
export class ErrorWorker {
  static readonly key = 'errors'
  private readonly plan: CellPlan
  private readonly workspace: Workspace
  private readonly reference: ReferenceCell
  private readonly terms: Terms
  private readonly sampler: Sampler
  /** The linear function of the unknowns whose error is being measured. */
  private readonly quantity: Residual
  private readonly unknowns: number
  private readonly images: number
  private readonly coefficients: number
  private readonly values: number

  constructor(plan: CellPlan, { workspace }: Thread) {
    this.plan = plan
    this.workspace = workspace
    this.reference = ReferenceCell.of(plan.mesh.dim, plan.order)
    this.terms = new Terms(new Physics(plan.input), plan.mesh, plan.assignment, this.reference)
    this.sampler = new Sampler(workspace, this.reference, this.terms.geometry)
    this.quantity = new Residual(this.reference, this.terms.geometry)
    this.unknowns = this.sampler.allocateUnknowns()
    this.coefficients = this.sampler.allocateUnknowns()
    this.images = workspace.allocate(this.sampler.imagesLength)
    this.values = workspace.allocate(2 * this.sampler.mostPoints)
  }

  /**
   * The paper's energy norm is k²‖u‖² + ‖∇u‖² + k²‖p‖² + ‖∇·p‖² on cells, and J's own terms on faces,
   * where the exact solution has no jump.
   */
  measure(from: number, to: number, squares: Float64Array): void {
    const { quantity, sampler, terms } = this
    const { dim, size } = this.reference
    const { input } = this.plan
    const { x, sideSquares } = this.plan.state
    const width = 2 * (dim + 1) * size
    for (let cell = from; cell < to; cell++) {
      const { exact: solution, free } = terms.locate(cell).material
      // A matched layer has no exact solution.
      if (!solution) continue
      this.workspace.read(this.unknowns, x, cell * width, width)
      sampler.findImages(this.images, this.unknowns)
      const exact = solution.less(free, sampler.points, sampler.locatePoints(INSIDE))
      const u = this.squaredError(quantity.start(INSIDE, 1).plusValueOf(U), exact.u)
      let p = 0
      let rest = this.squaredError(quantity.start(INSIDE, 1).plusDivergenceOfP(), exact.divergence)
      for (let axis = 0; axis < dim; axis++) {
        p += this.squaredError(quantity.start(INSIDE, 1).plusValueOf(1 + axis), (point) => exact.p(point, axis))
        rest += this.squaredError(quantity.start(INSIDE, 1).plusDerivative(U, axis), (point) =>
          exact.gradient(point, axis),
        )
      }
      for (let face = 0; face <= dim; face++) rest += sideSquares[cell * (dim + 1) + face]
      squares[ERROR_KINDS * cell + ENERGY] = input.wavenumber ** 2 * (u + p) + rest
      squares[ERROR_KINDS * cell + L2_U] = u
      squares[ERROR_KINDS * cell + L2_P] = p
    }
  }

  private squaredError(
    { parts, components, operators, re, weight }: Residual,
    exact: (point: number) => Complex,
  ): number {
    const { workspace, sampler, coefficients, values } = this
    const { size } = this.reference
    const { weights } = this.reference.domain(INSIDE).rule
    const basis = sampler.valuesOn(INSIDE)
    workspace.clear(coefficients, 2 * size)
    for (let part = 0; part < parts; part++)
      workspace.addScaled(
        coefficients,
        this.images + sampler.imageOffset(components[part], operators[part]),
        size,
        re[part],
        0,
      )
    workspace.clear(values, 2 * basis.rows)
    workspace.addTimes(values, basis, coefficients, 1)
    let sum = 0
    for (let point = 0; point < weights.length; point++) {
      const root = Math.sqrt(weights[point])
      const wanted = exact(point)
      sum += (workspace.numbers[values + 2 * point] - root * wanted.re) ** 2
      sum += (workspace.numbers[values + 2 * point + 1] - root * wanted.im) ** 2
    }
    return weight * sum
  }
}
