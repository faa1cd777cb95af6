import type { Part } from './part.ts'

/** s over n^(1 − 1/dim). Fitted on structured, unstructured and graded meshes; 0.6 and 0.8 do nearly as well. */
const WIDTH = 0.7

/** The fewest cells on a side of a cut: the model is too rough to judge more uneven cuts. */
export const smallestSide = (size: number): number => Math.ceil(0.18 * size)

/**
 * Predicts the work of factorising a part, in units of one face's unknowns cubed. A front with p faces to eliminate
 * and u round it takes p³/3 + p²u + pu². If a side of n cells is cut with s ∝ n^(1 − 1/dim) faces, and each half gets
 * half its rim, and so on down, then its fronts add up to a s³ + b s²u + c su².
 */
export class CostModel {
  private readonly part: Part
  private readonly a: number
  private readonly b: number
  private readonly c: number
  /** s for each n, from the first time that it is needed. */
  private readonly widths: Float32Array

  constructor(part: Part) {
    const r = 2 ** (1 / part.graph.dim - 1) // a half's s over the whole's
    this.part = part
    this.c = 1 / (1 - r / 2)
    this.b = (1 + 2 * this.c * r) / (1 - r ** 2)
    this.a = (1 / 3 + 2 * (this.b * r ** 2 + this.c * r)) / (1 - 2 * r ** 3)
    this.widths = new Float32Array(part.capacity + 1)
  }

  /** The cost of a cut through p faces that leaves `size` cells and `rim` faces of the part's rim on one side. */
  ofCut(p: number, size: number, rim: number): number {
    const u = this.part.rim
    return p * (p * (p / 3 + u) + u * u) + this.ofSide(size, rim + p) + this.ofSide(this.part.size - size, u - rim + p)
  }

  private ofSide(n: number, u: number): number {
    const { widths } = this
    if (widths[n] === 0) widths[n] = WIDTH * n ** (1 - 1 / this.part.graph.dim)
    const s = widths[n]
    return s * (s * (this.a * s + this.b * u) + this.c * u * u)
  }
}
