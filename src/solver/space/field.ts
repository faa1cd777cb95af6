import type { Complex } from '../complex.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { Basis, basisSize } from '../element/basis.ts'

/** The component that holds u. Component 1 + j holds p_j, where p = ∇u / k. */
export const U = 0

/** A discrete solution. Plain data, so that it can cross threads. */
export interface Field {
  readonly mesh: Mesh
  readonly order: number
  /** By cell, then component, then function of `Basis`: (re, im) pairs. */
  readonly coefficients: Float64Array
}

/** The unknowns as the paper counts them: cells · (d + 1) · dim P_m. */
export const unknownCount = (dim: number, cells: number, order: number): number =>
  cells * (dim + 1) * basisSize(dim, order)

/** dim + 1, or 1 for a field that was loaded without p, to draw u alone. */
export const componentCount = ({ mesh, order, coefficients }: Field): number =>
  coefficients.length / (2 * cellCount(mesh) * basisSize(mesh.dim, order))

/** Evaluates a field inside its cells. */
export class FieldSampler {
  private readonly field: Field
  private readonly components: number
  private readonly basis: Basis
  private readonly values: Float64Array

  constructor(field: Field) {
    this.field = field
    this.components = componentCount(field)
    this.basis = new Basis(field.mesh.dim, field.order)
    this.values = new Float64Array(this.basis.size)
  }

  at(cell: number, barycentric: ArrayLike<number>, component = U): Complex {
    const { coefficients } = this.field
    const values = this.basis.evaluate(barycentric, 0, this.values)
    const first = 2 * (cell * this.components + component) * values.length
    let re = 0
    let im = 0
    for (let index = 0; index < values.length; index++) {
      re += values[index] * coefficients[first + 2 * index]
      im += values[index] * coefficients[first + 2 * index + 1]
    }
    return { re, im }
  }
}
