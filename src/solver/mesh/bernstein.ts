import { LagrangeBasis } from '../element/lagrange.ts'
import { inverted } from './matrix.ts'

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1))

const known = new Map<LagrangeBasis, BernsteinBasis>()

/**
 * The Bernstein polynomials of a simplex, numbered as the nodes of `LagrangeBasis`. They are positive and sum to 1, so
 * a polynomial lies between its least and its greatest coefficient.
 */
export class BernsteinBasis {
  readonly nodal: LagrangeBasis
  /** For each polynomial, the power of each barycentric coordinate. */
  readonly powers: readonly number[][]
  private readonly multinomials: Float64Array
  private readonly products = new Map<BernsteinBasis, { targets: Uint16Array; weights: Float64Array }>()
  private readonly lines = new Map<number, number[][]>()
  private inverse?: Float64Array

  static of(dim: number, order: number): BernsteinBasis {
    const nodal = LagrangeBasis.of(dim, order)
    if (!known.has(nodal)) known.set(nodal, new BernsteinBasis(nodal))
    return known.get(nodal)!
  }

  private constructor(nodal: LagrangeBasis) {
    const { dim, order, size, indices } = nodal
    this.nodal = nodal
    this.powers = Array.from({ length: size }, (_, at) => [...indices.subarray(at * (dim + 1), (at + 1) * (dim + 1))])
    this.multinomials = Float64Array.from(this.powers, (own) =>
      own.reduce((left, power) => left / factorial(power), factorial(order)),
    )
  }

  /** The matrix from values at the nodes to coefficients. */
  get fromNodes(): Float64Array {
    const { order, size } = this.nodal
    const atNode = (indices: number[]): number[] => [...this.evaluate(indices.map((index) => index / order))]
    return (this.inverse ??= inverted(Float64Array.from(this.powers.flatMap(atNode)), size))
  }

  evaluate(barycentric: ArrayLike<number>): Float64Array {
    const { dim, order, size, indices } = this.nodal
    const values = this.multinomials.slice()
    const raised = new Float64Array(order + 1).fill(1)
    for (let corner = 0; corner <= dim; corner++) {
      for (let power = 1; power <= order; power++) raised[power] = raised[power - 1] * barycentric[corner]
      for (let at = 0; at < size; at++) values[at] *= raised[indices[at * (dim + 1) + corner]]
    }
    return values
  }

  /** Adds `factor` times the product of a polynomial of this basis and one of `other` to one of the summed order. */
  addProduct(own: Float64Array, other: BernsteinBasis, its: Float64Array, factor: number, sum: Float64Array): void {
    const { targets, weights } = this.productWith(other)
    for (let a = 0, at = 0; a < own.length; a++) {
      const scaled = factor * own[a]
      for (let b = 0; b < its.length; b++, at++) sum[targets[at]] += weights[at] * scaled * its[b]
    }
  }

  /** The coefficients on the half of the simplex in which vertex `moved` has gone halfway to vertex `kept`. */
  halve(coefficients: Float64Array, kept: number, moved: number): Float64Array {
    const half = coefficients.slice()
    // De Casteljau's algorithm along each line of coefficients.
    for (const line of this.linesAlong(kept, moved))
      for (let level = 1; level < line.length; level++)
        for (let at = line.length - 1; at >= level; at--) half[line[at]] = (half[line[at]] + half[line[at - 1]]) / 2
    return half
  }

  private linesAlong(from: number, to: number): number[][] {
    const key = 4 * from + to
    if (!this.lines.has(key)) {
      const lineFrom = (start: number[]): number[] =>
        Array.from({ length: start[from] + 1 }, (_, step) =>
          this.nodal.nodeOf(start.with(from, start[from] - step).with(to, step)),
        )
      this.lines.set(key, this.powers.filter((own) => own[to] === 0).map(lineFrom))
    }
    return this.lines.get(key)!
  }

  private productWith(other: BernsteinBasis): { targets: Uint16Array; weights: Float64Array } {
    if (!this.products.has(other)) {
      const { size } = other.nodal
      const sum = BernsteinBasis.of(this.nodal.dim, this.nodal.order + other.nodal.order)
      const targets = Uint16Array.from(
        this.powers.flatMap((a) => other.powers.map((b) => sum.nodal.nodeOf(a.map((power, at) => power + b[at])))),
      )
      const weights = Float64Array.from(
        targets,
        (target, at) =>
          (this.multinomials[Math.floor(at / size)] * other.multinomials[at % size]) / sum.multinomials[target],
      )
      this.products.set(other, { targets, weights })
    }
    return this.products.get(other)!
  }
}
