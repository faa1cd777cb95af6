import type { LagrangeBasis } from '../element/lagrange.ts'
import type { CellMap } from './cell-map.ts'
import { findCofactors } from './matrix.ts'

/**
 * How a curved cell differs from its affine one, at some points: the deformation gradient F, which is the identity at
 * the cell's centre. Each matrix is 3 × 3 and row-major, and in 2D leaves z alone.
 */
export class Deformation {
  readonly gradients: Float64Array
  /** det F · F⁻ᵀ, which takes an affine area vector to the true one. */
  readonly cofactors: Float64Array
  /** det F: the true volume over the affine one. It is positive throughout a sound cell. */
  readonly determinants: Float64Array
  private readonly count: number
  /** The derivatives of the shape's basis: by node, then point, then ξ, padded to three. */
  private readonly slopes: Float64Array
  private readonly inverse = new Float64Array(9)

  constructor(shape: LagrangeBasis, points: Float64Array) {
    const { dim, size } = shape
    const count = points.length / (dim + 1)
    this.count = count
    this.gradients = new Float64Array(9 * count)
    this.cofactors = new Float64Array(9 * count)
    this.determinants = new Float64Array(count)
    this.slopes = new Float64Array(3 * size * count)
    const atPoint = new Float64Array(dim * size)
    for (let point = 0; point < count; point++) {
      shape.differentiate(points, point * (dim + 1), atPoint)
      for (let node = 0, at = 0; node < size; node++)
        for (let xi = 0; xi < dim; xi++) this.slopes[3 * (node * count + point) + xi] = atPoint[at++]
    }
  }

  /** The map must be on a curved cell. */
  update(map: CellMap): this {
    const { gradients: f, cofactors: c, determinants, inverse: a } = this
    this.findJacobians(map)
    a[8] = 1
    for (let xi = 0; xi < map.dim; xi++)
      for (let axis = 0; axis < map.dim; axis++) a[3 * xi + axis] = map.gradients[(xi + 1) * map.dim + axis]
    for (let point = 0, at = 0; point < this.count; point++, at += 9) {
      for (let row = at; row < at + 9; row += 3) {
        const x = f[row]
        const y = f[row + 1]
        const z = f[row + 2]
        f[row] = x * a[0] + y * a[3] + z * a[6]
        f[row + 1] = x * a[1] + y * a[4] + z * a[7]
        f[row + 2] = x * a[2] + y * a[5] + z * a[8]
      }
      findCofactors(f, c, at)
      determinants[point] = f[at] * c[at] + f[at + 1] * c[at + 1] + f[at + 2] * c[at + 2]
    }
    return this
  }

  /** Leaves ∂x/∂ξ in `gradients`. */
  private findJacobians({ dim, vertices, displacements }: CellMap): void {
    const { gradients: jacobians, slopes, count } = this
    jacobians[8] = 1
    if (dim === 2) jacobians[2] = jacobians[5] = jacobians[6] = jacobians[7] = 0
    for (let axis = 0; axis < dim; axis++)
      for (let xi = 0; xi < dim; xi++) jacobians[3 * axis + xi] = vertices[(xi + 1) * dim + axis] - vertices[axis]
    for (let at = 9; at < jacobians.length; at++) jacobians[at] = jacobians[at - 9]
    for (let node = 0, first = 0; first < displacements!.length; node++, first += dim) {
      const x = displacements![first]
      const y = displacements![first + 1]
      const z = dim === 3 ? displacements![first + 2] : 0
      // In most cells, most nodes stay where they are.
      if (x === 0 && y === 0 && z === 0) continue
      for (let at = 0, from = 3 * node * count; at < jacobians.length; at += 9, from += 3) {
        const a = slopes[from]
        const b = slopes[from + 1]
        const c = slopes[from + 2]
        jacobians[at] += x * a
        jacobians[at + 1] += x * b
        jacobians[at + 2] += x * c
        jacobians[at + 3] += y * a
        jacobians[at + 4] += y * b
        jacobians[at + 5] += y * c
        jacobians[at + 6] += z * a
        jacobians[at + 7] += z * b
        jacobians[at + 8] += z * c
      }
    }
  }
}
