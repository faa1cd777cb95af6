import { scaledJacobi } from './jacobi.ts'

/** dim P_m: how many polynomials of degree up to `order` there are in `dim` variables. */
export function basisSize(dim: number, order: number): number {
  let size = 1
  for (let axis = 1; axis <= dim; axis++) size = (size * (order + axis)) / axis
  return size
}

function degreesSummingTo(total: number, dim: number): number[][] {
  if (dim === 1) return [[total]]
  return Array.from({ length: total + 1 }, (_, last) =>
    degreesSummingTo(total - last, dim - 1).map((others) => [...others, last]),
  ).flat()
}

/**
 * The Dubiner polynomials on a simplex, orthonormal in the mean: ∫_K φ_i φ_j = |K| δ_ij, and φ_0 = 1.
 * They come in order of degree, so a lower order's basis is a prefix of a higher one's.
 * Saved runs hold coefficients in this basis: its order and scaling are part of the storage format.
 */
export class Basis {
  readonly dim: number
  readonly order: number
  readonly size: number
  private readonly norms: Float64Array
  /** For each function, where its dim factors are in `factors`. */
  private readonly factorIndices: Uint16Array
  /** Jacobi polynomials by axis, by the degree that earlier axes took, and by their own degree. */
  private readonly factors: Float64Array
  private readonly factorRows: Float64Array[]

  constructor(dim: number, order: number) {
    this.dim = dim
    this.order = order
    this.size = basisSize(dim, order)
    const width = order + 1
    this.factors = new Float64Array(dim * width * width)
    this.factorRows = Array.from({ length: dim * width }, (_, row) => this.factors.subarray(row * width))
    this.norms = new Float64Array(this.size).fill(1)
    this.factorIndices = new Uint16Array(this.size * dim)
    const functions = Array.from({ length: width }, (_, total) => degreesSummingTo(total, dim)).flat()
    functions.forEach((degrees, index) => {
      let taken = 0
      degrees.forEach((degree, axis) => {
        this.factorIndices[index * dim + axis] = (axis * width + taken) * width + degree
        taken += degree
        this.norms[index] *= Math.sqrt((2 * taken + axis + 1) / (axis + 1))
      })
    })
  }

  /** Every function's value at the point whose dim + 1 barycentric coordinates start at `barycentric[first]`. */
  evaluate(barycentric: ArrayLike<number>, first: number, out: Float64Array): Float64Array {
    const { dim, order, factors, factorIndices } = this
    let below = barycentric[first]
    for (let axis = 0; axis < dim; axis++) {
      const own = barycentric[first + axis + 1]
      for (let taken = 0; taken <= (axis === 0 ? 0 : order); taken++) {
        const row = this.factorRows[axis * (order + 1) + taken]
        scaledJacobi(order - taken, 2 * taken + axis, own - below, own + below, row)
      }
      below += own
    }
    for (let index = 0; index < this.size; index++) {
      let product = this.norms[index]
      for (let axis = 0; axis < dim; axis++) product *= factors[factorIndices[index * dim + axis]]
      out[index] = product
    }
    return out
  }

  /** The values at many points: `size` numbers per point. */
  tabulate(points: Float64Array): Float64Array {
    const count = points.length / (this.dim + 1)
    const table = new Float64Array(count * this.size)
    for (let point = 0; point < count; point++)
      this.evaluate(points, point * (this.dim + 1), table.subarray(point * this.size))
    return table
  }
}
