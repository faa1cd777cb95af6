import { complex, entryOf, minus, over, plus, scaled, times, type Complex } from '../complex.ts'
import type { Dimension } from '../mesh/mesh.ts'
import { pointwise, type Coefficient } from './coefficient.ts'
import type { Expression } from './expression/index.ts'
import type { FreeField } from './free-field.ts'
import type { Medium } from './media.ts'

/** The exact solution at a batch of points. */
export interface ExactValues {
  u(point: number): Complex
  gradient(point: number, axis: number): Complex
  p(point: number, axis: number): Complex
  divergence(point: number): Complex
}

/** A case's `exact` in one medium, with p = ∇u / (kρ), and the data that make it the solution. */
export class ExactSolution {
  readonly u: Expression
  private readonly medium: Medium
  private readonly k: number
  private readonly dim: Dimension

  constructor(u: Expression, medium: Medium, k: number, dim: Dimension) {
    this.u = u
    this.medium = medium
    this.k = k
    this.dim = dim
  }

  at(points: Float64Array, count: number): ExactValues {
    const { medium, k, dim } = this
    const { value, gradient, laplacian } = this.u.differentiate(points, count, dim)
    const rho = medium.rho.evaluate(points, count)
    const density = medium.density.constant ? undefined : medium.density.differentiate(points, count, dim)
    const overKRho = (numerator: Complex, point: number): Complex => over(numerator, scaled(k, entryOf(rho, point)))
    return {
      u: (point) => entryOf(value, point),
      gradient: (point, axis) => entryOf(gradient[axis], point),
      p: (point, axis) => overKRho(entryOf(gradient[axis], point), point),
      // ∇·p = (Δu − ∇u · ∇ρ / ρ) / (kρ)
      divergence(point) {
        let sum = entryOf(laplacian, point)
        for (let axis = 0; density && axis < dim; axis++) {
          const slope = over(entryOf(density.gradient[axis], point), entryOf(density.value, point))
          sum = minus(sum, times(entryOf(gradient[axis], point), slope))
        }
        return overKRho(sum, point)
      },
    }
  }

  /** What is left to solve for, in a medium that is uniform if it has a free field. */
  less(free: FreeField, points: Float64Array, count: number): ExactValues {
    const exact = this.at(points, count)
    if (free.isZero) return exact
    const values = free.evaluate(points, count)
    const known = (point: number, component: number): Complex => entryOf(values, point * (this.dim + 1) + component)
    const [kRho, kKappa] = [this.medium.rho, this.medium.kappa].map((each) => scaled(this.k, each.constant!))
    return {
      u: (point) => minus(exact.u(point), known(point, 0)),
      gradient: (point, axis) => minus(exact.gradient(point, axis), times(kRho, known(point, 1 + axis))),
      p: (point, axis) => minus(exact.p(point, axis), known(point, 1 + axis)),
      divergence: (point) => plus(exact.divergence(point), times(kKappa, known(point, 0))),
    }
  }

  /** ∇·p + k κ u, which is −f/k. */
  sourceData(): Coefficient {
    return pointwise((points, count) => {
      const kappa = this.medium.kappa.evaluate(points, count)
      const exact = this.at(points, count)
      return (point) => plus(exact.divergence(point), scaled(this.k, times(entryOf(kappa, point), exact.u(point))))
    })
  }

  /** n·p + factor · u */
  robinData(factor: Coefficient): Coefficient {
    return pointwise((points, count, normals) => {
      const factors = factor.evaluate(points, count, normals)
      const exact = this.at(points, count)
      return (point) => {
        let flux = complex(0)
        for (let axis = 0; axis < this.dim; axis++)
          flux = plus(flux, scaled(normals![3 * point + axis], exact.p(point, axis)))
        return plus(flux, times(entryOf(factors, point), exact.u(point)))
      }
    })
  }
}
