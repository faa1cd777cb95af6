import { basisSize } from './basis.ts'

/** Each way to share `total` among `count` whole numbers. The last varies slowest, and the first takes what is left. */
function shares(total: number, count: number): number[][] {
  if (count === 1) return [[total]]
  return Array.from({ length: total + 1 }, (_, last) =>
    shares(total - last, count - 1).map((others) => [...others, last]),
  ).flat()
}

const known = new Map<number, LagrangeBasis>()

/**
 * The polynomials that are 1 at one of a simplex's equally spaced nodes and 0 at the others. They describe the shape of
 * a curved cell. Saved meshes hold values at these nodes, so their order is part of the storage format.
 */
export class LagrangeBasis {
  readonly dim: number
  readonly order: number
  readonly size: number
  /** For each node, dim + 1 whole numbers that sum to `order`. */
  readonly indices: Uint8Array
  /** The barycentric coordinates of each node: its indices over `order`. */
  readonly nodes: Float64Array
  /** Silvester's polynomials of each barycentric coordinate, by coordinate and then degree, and their slopes. */
  private readonly factors: Float64Array
  private readonly slopes: Float64Array

  static of(dim: number, order: number): LagrangeBasis {
    const key = 4 * order + dim
    if (!known.has(key)) known.set(key, new LagrangeBasis(dim, order))
    return known.get(key)!
  }

  private constructor(dim: number, order: number) {
    this.dim = dim
    this.order = order
    this.size = basisSize(dim, order)
    this.indices = Uint8Array.from(shares(order, dim + 1).flat())
    this.nodes = Float64Array.from(this.indices, (index) => index / order)
    this.factors = new Float64Array((dim + 1) * (order + 1))
    this.slopes = new Float64Array(this.factors.length)
  }

  /** The node that has these dim + 1 indices. */
  nodeOf(indices: ArrayLike<number>): number {
    let node = 0
    for (let axis = this.dim, left = this.order; axis > 0; left -= indices[axis--])
      node += basisSize(axis, left) - basisSize(axis, left - indices[axis])
    return node
  }

  /** Every function's value at the point whose dim + 1 barycentric coordinates start at `barycentric[first]`. */
  evaluate(barycentric: ArrayLike<number>, first: number, out: Float64Array): Float64Array {
    const { dim, order, indices, factors } = this
    this.findFactors(barycentric, first)
    for (let node = 0, at = 0; node < this.size; node++) {
      let product = 1
      for (let corner = 0; corner <= dim; corner++) product *= factors[corner * (order + 1) + indices[at++]]
      out[node] = product
    }
    return out
  }

  /** Every function's dim derivatives there, along the barycentric coordinates of vertices 1 to dim. */
  differentiate(barycentric: ArrayLike<number>, first: number, out: Float64Array): Float64Array {
    const { dim, order, indices, factors, slopes } = this
    this.findFactors(barycentric, first)
    for (let node = 0; node < this.size; node++) {
      for (let along = 0, ofFirst = 0; along <= dim; along++) {
        let product = 1
        for (let corner = 0; corner <= dim; corner++)
          product *= (corner === along ? slopes : factors)[corner * (order + 1) + indices[node * (dim + 1) + corner]]
        if (along === 0) ofFirst = product
        else out[node * dim + along - 1] = product - ofFirst
      }
    }
    return out
  }

  private findFactors(barycentric: ArrayLike<number>, first: number): void {
    const { dim, order, factors, slopes } = this
    for (let corner = 0, at = 0; corner <= dim; corner++, at++) {
      factors[at] = 1
      for (let degree = 0; degree < order; degree++, at++) {
        const factor = (order * barycentric[first + corner] - degree) / (degree + 1)
        slopes[at + 1] = slopes[at] * factor + (factors[at] * order) / (degree + 1)
        factors[at + 1] = factors[at] * factor
      }
    }
  }
}
