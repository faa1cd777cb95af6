import { Span } from '../../runtime/wasm/span'
import { Block, padded } from '../../dense/wasm/block'
import { setToProduct } from '../../dense/wasm/kernels'
import { Operators } from './operators'

function productOf(a: Block, b: Block): Block {
  return setToProduct(new Block(a.rows, b.rows, false, false), a, b)
}

/** Products of the reference operators. On a straight cell with constant coefficients, every matrix is a sum of these. */
@unmanaged
export class Products {
  /** By operator: Aᵀ, and for a trace AᵀA. */
  readonly transposes: Span<Block>
  readonly grams: Span<Block>
  /** By `pairOf`: A Bᵀ, unless A is a derivative and B a trace; and (A B)ᵀ where B is a derivative. */
  readonly outer: Span<Block>
  readonly chained: Span<Block>
  readonly pairCount: i32
  private readonly count: i32

  constructor(operators: Operators) {
    const reference = operators.reference
    const blocks = operators.blocks
    const count = reference.operatorCount
    const size = padded(reference.size)
    this.count = count
    this.pairCount = count * count
    this.transposes = Span.allocate<Block>(count)
    this.grams = Span.allocate<Block>(count)
    this.outer = Span.allocate<Block>(count * count)
    this.chained = Span.allocate<Block>(count * count)
    for (let a = 1; a < count; a++) {
      const transpose = new Block(size, reference.isTrace(a) ? blocks[a].rows : size, false, false)
      this.transposes[a] = transpose.clear().setToAdjoint(blocks[a])
      if (reference.isTrace(a)) this.grams[a] = productOf(transpose, transpose)
    }
    for (let a = 1; a < count; a++) {
      for (let b = 1; b < count; b++) {
        if (reference.isTrace(a) || !reference.isTrace(b))
          this.outer[this.pairOf(a, b)] = productOf(blocks[a], blocks[b])
        if (!reference.isTrace(b)) this.chained[this.pairOf(a, b)] = productOf(this.transposes[b], blocks[a])
      }
    }
  }

  @inline
  pairOf(a: i32, b: i32): i32 {
    return a * this.count + b
  }
}
