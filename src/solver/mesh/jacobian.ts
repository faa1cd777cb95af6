import { BernsteinBasis } from './bernstein.ts'
import { findCofactors, multiply } from './matrix.ts'
import type { Mesh } from './mesh.ts'

/** How often a cell is halved in the search for a low point, before it is taken to have one. */
const MOST_HALVINGS = 2000

export interface LowPoint {
  readonly barycentric: number[]
  readonly determinant: number
}

/** The determinant of a 3 × 3 matrix. */
const determinantOf = (m: Float64Array): number =>
  m[0] * (m[4] * m[8] - m[5] * m[7]) + m[1] * (m[5] * m[6] - m[3] * m[8]) + m[2] * (m[3] * m[7] - m[4] * m[6])

/**
 * The Jacobian of one curved cell at a time, as polynomials in Bernstein's form. Their coefficients bound it in the
 * whole cell, where samples could miss a corner or an edge. Matrices are 3 × 3 with a row for each ξ, also in 2D.
 */
export class Jacobian {
  private readonly mesh: Mesh
  private readonly shape: BernsteinBasis
  private readonly slope: BernsteinBasis
  private readonly volume: BernsteinBasis
  /** For each coefficient of the slope, those of the shape that have one more power of each coordinate. */
  private readonly raised: number[][]
  private readonly controls: Float64Array
  /** The coefficients of ∂x/∂ξ, by ξ and then by axis. */
  private readonly entries: Float64Array[][]
  private readonly matrix = Float64Array.of(0, 0, 0, 0, 0, 0, 0, 0, 1)
  private readonly cofactors = new Float64Array(9)
  private known?: Float64Array

  constructor(mesh: Mesh, order: number) {
    const { dim } = mesh
    this.mesh = mesh
    this.shape = BernsteinBasis.of(dim, order)
    this.slope = BernsteinBasis.of(dim, order - 1)
    this.volume = BernsteinBasis.of(dim, dim * (order - 1))
    this.raised = this.slope.powers.map((own) =>
      own.map((power, corner) => this.shape.nodal.nodeOf(own.with(corner, power + 1))),
    )
    this.controls = new Float64Array(dim * this.shape.nodal.size)
    this.entries = Array.from({ length: dim }, () =>
      Array.from({ length: dim }, () => new Float64Array(this.raised.length)),
    )
  }

  moveTo(cell: number, displacements: Float64Array): this {
    const { dim, cells, coordinates } = this.mesh
    const { raised, shape } = this
    const { order, size } = shape.nodal
    const controls = multiply(shape.fromNodes, displacements, size, this.controls)
    const first = cell * (dim + 1)
    for (let xi = 1; xi <= dim; xi++) {
      for (let axis = 0; axis < dim; axis++) {
        const chord = coordinates[cells[first + xi] * dim + axis] - coordinates[cells[first] * dim + axis]
        const entry = this.entries[xi - 1][axis]
        for (let at = 0; at < entry.length; at++)
          entry[at] = chord + order * (controls[raised[at][xi] * dim + axis] - controls[raised[at][0] * dim + axis])
      }
    }
    this.known = undefined
    return this
  }

  /** The mean of the determinant. */
  get mean(): number {
    return this.determinants.reduce((sum, value) => sum + value, 0) / this.determinants.length
  }

  /** The derivative of the determinant at a point by each entry of the Jacobian. */
  cofactorsAt(barycentric: ArrayLike<number>): Float64Array {
    return findCofactors(this.weighted(this.slope.evaluate(barycentric)), this.cofactors)
  }

  /** A quick proof, which serves most cells, that the determinant stays above a share of its greatest value. */
  isClearlyAbove(share: number): boolean {
    const { entries } = this
    const { dim } = this.mesh
    const mean = this.weighted()
    const [determinant, cofactors] = [determinantOf(mean), findCofactors(mean, this.cofactors)]
    let squared = 0
    for (let at = 0; at < this.raised.length; at++) {
      let sum = 0
      for (let row = 0; row < dim; row++) {
        for (let column = 0; column < dim; column++) {
          let entry = row === column ? -determinant : 0
          for (let axis = 0; axis < dim; axis++) entry += entries[row][axis][at] * cofactors[3 * column + axis]
          sum += entry * entry
        }
      }
      squared = Math.max(squared, sum)
    }
    // Everywhere the Jacobian is (I + E) times its mean, with ‖E‖ ≤ r in Frobenius's norm. The singular values of E
    // then sum to at most r√dim, and each factor 1 − σ of the least determinant is at least (1 − r)^(σ/r).
    const r = Math.sqrt(squared) / Math.abs(determinant)
    return r < 1 && (1 - r) ** Math.sqrt(dim) > share * (1 + r / Math.sqrt(dim)) ** dim
  }

  /**
   * A point where `sign` times the determinant is under `least`. One is sure to be found if it falls to nine tenths of
   * that anywhere.
   */
  findBelow(sign: number, least: number): LowPoint | undefined {
    const { volume } = this
    const { dim, order } = volume.nodal
    const corners = Array.from({ length: dim + 1 }, (_, own) =>
      Array.from({ length: dim + 1 }, (_, at) => +(at === own)),
    )
    const pieces: { corners: number[][]; values: Float64Array }[] = [
      { corners, values: this.determinants.map((value) => sign * value) },
    ]
    for (let halvings = 0; pieces.length > 0; halvings++) {
      const { corners: own, values } = pieces.pop()!
      let lowest = 0
      for (let at = 1; at < values.length; at++) if (values[at] < values[lowest]) lowest = at
      if (values[lowest] > 0.9 * least) continue
      const inPiece = volume.powers[lowest].map((power) => power / order)
      const determinant = volume.evaluate(inPiece).reduce((sum, weight, at) => sum + weight * values[at], 0)
      if (!(determinant > least) || halvings > MOST_HALVINGS) {
        const barycentric = own.map((_, at) => own.reduce((sum, corner, index) => sum + inPiece[index] * corner[at], 0))
        return { barycentric, determinant }
      }
      const [a, b] = longestEdge(own)
      const middle = own[a].map((value, at) => (value + own[b][at]) / 2)
      pieces.push(
        { corners: own.with(b, middle), values: volume.halve(values, a, b) },
        { corners: own.with(a, middle), values: volume.halve(values, b, a) },
      )
    }
    return undefined
  }

  /** The sum of the coefficient matrices with these weights, or else their mean. */
  private weighted(weights?: Float64Array): Float64Array {
    const { dim } = this.mesh
    for (let xi = 0; xi < dim; xi++) {
      for (let axis = 0; axis < dim; axis++) {
        const entry = this.entries[xi][axis]
        let sum = 0
        for (let at = 0; at < entry.length; at++) sum += weights ? weights[at] * entry[at] : entry[at] / entry.length
        this.matrix[3 * xi + axis] = sum
      }
    }
    return this.matrix
  }

  /** The coefficients of the determinant. */
  private get determinants(): Float64Array {
    if (this.known) return this.known
    const { slope } = this
    const [a, b, c] = this.entries
    const square = BernsteinBasis.of(this.mesh.dim, 2 * slope.nodal.order)
    const minor = (i: number, j: number): Float64Array => {
      const sum = new Float64Array(square.nodal.size)
      slope.addProduct(a[i], slope, b[j], 1, sum)
      slope.addProduct(a[j], slope, b[i], -1, sum)
      return sum
    }
    if (!c) return (this.known = minor(0, 1))
    this.known = new Float64Array(this.volume.nodal.size)
    for (let axis = 0; axis < 3; axis++)
      square.addProduct(minor((axis + 1) % 3, (axis + 2) % 3), slope, c[axis], 1, this.known)
    return this.known
  }
}

function longestEdge(corners: number[][]): [number, number] {
  let edge: [number, number] = [0, 1]
  for (let a = 1, longest = 0; a < corners.length; a++) {
    for (let b = 0; b < a; b++) {
      const squared = corners[a].reduce((sum, value, at) => sum + (value - corners[b][at]) ** 2, 0)
      if (squared > longest) [edge, longest] = [[a, b], squared]
    }
  }
  return edge
}
