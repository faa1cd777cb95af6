// Polynomials that each belong to one vertex, edge or face of a cell, or to its inside.
import { LagrangeBasis } from '../element/lagrange.ts'
import { inverted, multiply } from './matrix.ts'

/**
 * The mode of a simplex that stands for a node with these indices, at the barycentric coordinates λ. It belongs to the
 * part between the vertices whose index is not zero, and vanishes on every face that does not hold that part.
 */
export function modeAt(indices: ArrayLike<number>, λ: ArrayLike<number>): number {
  let product = 1
  for (let corner = 0, first = -1; corner < indices.length; corner++) {
    if (indices[corner] === 0) continue
    product *= λ[corner]
    if (first < 0) first = corner
    else product *= (λ[corner] - λ[first]) ** (indices[corner] - 1)
  }
  return product
}

/** The degree of that mode. */
export const degreeOfMode = (indices: Iterable<number>): number =>
  [...indices].filter((index) => index > 0).reduce((sum, index, at) => sum + (at === 0 ? 1 : index), 0)

/** One bit for each entry that is not zero. */
export const supportOf = (weights: Iterable<number>): number =>
  [...weights].reduce((bits, weight, corner) => (weight === 0 ? bits : bits | (1 << corner)), 0)

/** A vertex, an edge or a face of a simplex, or its inside. */
export interface Part {
  readonly corners: readonly number[]
  /** In the same order for every cell that shares the part, since the vertices of cells ascend. */
  readonly modes: readonly number[]
}

const known = new Map<LagrangeBasis, HierarchicalBasis>()

/**
 * The polynomials of `LagrangeBasis` by modes, one for each node. Changing the modes of an edge bends all the faces
 * and cells round it smoothly, where moving its nodes alone would wrinkle them.
 */
export class HierarchicalBasis {
  readonly nodal: LagrangeBasis
  /** The mode of each vertex, which is its barycentric coordinate. */
  readonly vertexModes: readonly number[]
  /** The other parts that have modes. */
  readonly parts: readonly Part[]
  readonly degrees: readonly number[]
  /** The value of each mode at each node, a row a node. */
  readonly values: Float64Array
  private readonly inverse: Float64Array

  static of(dim: number, order: number): HierarchicalBasis {
    const nodal = LagrangeBasis.of(dim, order)
    if (!known.has(nodal)) known.set(nodal, new HierarchicalBasis(nodal))
    return known.get(nodal)!
  }

  private constructor(nodal: LagrangeBasis) {
    const { dim, size } = nodal
    const modes = Array.from({ length: size }, (_, mode) => mode)
    const indicesOf = (mode: number): Uint8Array => nodal.indices.subarray(mode * (dim + 1), (mode + 1) * (dim + 1))
    const parts = Array.from(
      Map.groupBy(modes, (mode) => supportOf(indicesOf(mode))),
      ([bits, own]) => ({ corners: [0, 1, 2, 3].filter((corner) => (bits >> corner) & 1), modes: own }),
    )
    this.nodal = nodal
    this.vertexModes = parts.filter(({ corners }) => corners.length === 1).map((part) => part.modes[0])
    this.parts = parts.filter(({ corners }) => corners.length > 1)
    this.degrees = modes.map((mode) => degreeOfMode(indicesOf(mode)))
    this.values = this.tabulate(nodal.nodes)
    this.inverse = inverted(this.values, size)
  }

  /** The value of each mode at points that are given by their barycentric coordinates, a row a point. */
  tabulate(points: Float64Array): Float64Array {
    const { dim, size, indices } = this.nodal
    const rowOf = (table: Uint8Array | Float64Array, row: number) =>
      table.subarray(row * (dim + 1), (row + 1) * (dim + 1))
    return new Float64Array((size * points.length) / (dim + 1)).map((_, at) =>
      modeAt(rowOf(indices, at % size), rowOf(points, Math.floor(at / size))),
    )
  }

  /** From values at the nodes to amplitudes of the modes, with as many numbers for each. */
  toModes(atNodes: Float64Array, out?: Float64Array): Float64Array {
    return multiply(this.inverse, atNodes, this.nodal.size, out)
  }

  toNodes(amplitudes: Float64Array, out: Float64Array): Float64Array {
    return multiply(this.values, amplitudes, this.nodal.size, out)
  }
}
