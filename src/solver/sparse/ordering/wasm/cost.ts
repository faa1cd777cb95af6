import { Span } from '../../../runtime/wasm/span'
import { Part } from './part'

/** s over n^(1 − 1/dim). Fitted on structured, unstructured and graded meshes; 0.6 and 0.8 do nearly as well. */
const WIDTH = 0.7

/** The fewest cells on a side of a cut: the model is too rough to judge more uneven cuts. */
export function smallestSide(size: i32): i32 {
  return <i32>ceil(0.18 * size)
}

/**
 * Predicts the work of factorising a part, as if each face between cells had one unknown. A front with p faces to
 * eliminate and u round it takes p³/3 + p²u + pu². If a side of n cells is cut with s ∝ n^(1 − 1/dim) faces, and each
 * half gets half its rim, and so on down, then its fronts add up to a s³ + b s²u + c su².
 */
@unmanaged
export class CostModel {
  private readonly a: f64
  private readonly b: f64
  private readonly c: f64
  private readonly dim: i32
  /** s for each n, or 0 until a thread first needs it. */
  private readonly widths: Span<f32>

  constructor(dim: i32, widths: Span<f32>) {
    const r = 2.0 ** (1.0 / dim - 1) // a half's s over the whole's
    const c = 1 / (1 - r / 2)
    const b = (1 + 2 * c * r) / (1 - r * r)
    this.a = (1.0 / 3 + 2 * (b * r * r + c * r)) / (1 - 2 * r * r * r)
    this.b = b
    this.c = c
    this.dim = dim
    this.widths = widths
  }

  /** The cost of a cut through `faces` that leaves `size` cells and `rim` faces of the part's rim on one side. */
  ofCut(part: Part, faces: i32, size: i32, rim: i32): f64 {
    const p: f64 = faces
    const u: f64 = part.rim
    return p * (p * (p / 3 + u) + u * u) + this.ofSide(size, rim + p) + this.ofSide(part.size - size, u - rim + p)
  }

  private ofSide(n: i32, u: f64): f64 {
    if (this.widths[n] === 0) this.widths[n] = <f32>(WIDTH * Math.pow(n, 1 - 1.0 / this.dim))
    const s: f64 = this.widths[n]
    return s * (s * (this.a * s + this.b * u) + this.c * u * u)
  }
}
