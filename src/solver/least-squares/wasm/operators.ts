import { clear, copy } from '../../runtime/wasm/far'
import { Doubles, Span } from '../../runtime/wasm/span'
import { allocate } from '../../runtime/wasm/workspace'
import { Block, padded } from '../../dense/wasm/block'
import { addMultiple, addScaled, ENTRY } from '../../dense/wasm/vector'
import { ShapedOperators } from './shaped-operators'
import { INSIDE, SHAPED, TermTable, U, VALUE } from './term-table'

/** Which of a term's parts to apply. */
export const OF_U = 1
export const OF_P = 2

/** Of ../../element/reference-cell.ts. */
@unmanaged
export class Reference {
  dim: i32
  size: i32
  faceSize: i32
  /** The polynomials of one degree less, among which every derivative is. */
  derivativeSize: i32
  /** Its operators one after another, row-major. */
  matrices: Doubles

  get operatorCount(): i32 {
    return 2 * (this.dim + 1)
  }

  isTrace(operator: i32): bool {
    return operator > this.dim
  }

  /** Those that are not zero. */
  rowsOf(operator: i32): i32 {
    return this.isTrace(operator) ? this.faceSize : this.derivativeSize
  }

  matrixOf(operator: i32): usize {
    const inside = min(operator, this.dim + 1)
    return this.matrices.addressOf(this.size * (inside * this.size + (operator - inside) * this.faceSize))
  }
}

/** Applies the terms of a table, whose coefficients must be constant, to a cell's unknowns. */
@unmanaged
export class Operators {
  readonly reference: Reference
  /** By operator; none for VALUE. */
  readonly blocks: Span<Block>
  readonly shaped: ShapedOperators
  private readonly terms: TermTable
  private readonly mixture: usize
  /** A whole image, where the caller has only its first rows. */
  private readonly whole: usize

  constructor(reference: Reference, terms: TermTable, shaped: ShapedOperators) {
    const size = reference.size
    this.reference = reference
    this.shaped = shaped
    this.terms = terms
    this.whole = allocate(ENTRY * padded(size))
    this.mixture = allocate(ENTRY * padded(size))
    this.blocks = Span.allocate<Block>(reference.operatorCount)
    for (let operator = 1; operator < reference.operatorCount; operator++) {
      const rows = reference.rowsOf(operator)
      this.blocks[operator] = new Block(padded(rows), padded(size), false, false).clear()
      this.blocks[operator].addRectangle(0, 0, reference.matrixOf(operator), rows, size, 1)
    }
  }

  /** The coefficients of a function where a term lives. */
  sizeOf(term: i32): i32 {
    return this.terms.places[term] === INSIDE ? this.reference.size : this.reference.faceSize
  }

  /** image += the chosen parts of a term, applied to x. A VALUE or a SHAPED one goes no further than `rows`. */
  addImage(image: usize, rows: i32, term: i32, x: usize, which: i32): void {
    const terms = this.terms
    const size = this.reference.size
    for (let left = this.operatorsOf(term, which); left !== 0; left &= left - 1) {
      const operator = ctz(left)
      if (operator !== VALUE) clear(this.mixture, ENTRY * padded(size))
      for (let part = terms.firstPart[term]; part < terms.firstPart[term + 1]; part++) {
        if (!this.isChosen(part, which) || terms.operators[part] !== operator) continue
        const component = x + ENTRY * size * terms.components[part]
        if (operator === VALUE) addScaled(image, component, min(rows, size), terms.re[part], terms.im[part])
        else addScaled(this.mixture, component, size, terms.re[part], terms.im[part])
      }
      if (operator === SHAPED) {
        clear(this.whole, ENTRY * padded(size))
        this.shaped.transposeOf(term).addAdjointTimes(this.whole, this.mixture, 1)
        addMultiple(image, this.whole, ENTRY * min(rows, this.sizeOf(term)), 1)
      } else if (operator !== VALUE) this.blocks[operator].addTimes(image, this.mixture, 1)
    }
  }

  /** x += scale · the adjoint of that, applied to the image. */
  addPreimage(x: usize, term: i32, image: usize, rows: i32, which: i32, scale: f64): void {
    const terms = this.terms
    const size = this.reference.size
    for (let left = this.operatorsOf(term, which); left !== 0; left &= left - 1) {
      const operator = ctz(left)
      if (operator !== VALUE) clear(this.mixture, ENTRY * padded(size))
      if (operator === SHAPED) {
        clear(this.whole, ENTRY * padded(size))
        copy(this.whole, image, ENTRY * min(rows, this.sizeOf(term)))
        this.shaped.transposeOf(term).addTimes(this.mixture, this.whole, 1)
      } else if (operator !== VALUE) this.blocks[operator].addAdjointTimes(this.mixture, image, 1)
      const source = operator === VALUE ? image : this.mixture
      const count = operator === VALUE ? min(rows, size) : size
      for (let part = terms.firstPart[term]; part < terms.firstPart[term + 1]; part++) {
        if (!this.isChosen(part, which) || terms.operators[part] !== operator) continue
        addScaled(
          x + ENTRY * size * terms.components[part],
          source,
          count,
          scale * terms.re[part],
          -scale * terms.im[part],
        )
      }
    }
  }

  @inline
  private isChosen(part: i32, which: i32): bool {
    return (which & (this.terms.components[part] === U ? OF_U : OF_P)) !== 0
  }

  /** The operators of the chosen parts, one bit each. */
  private operatorsOf(term: i32, which: i32): i32 {
    let bits = 0
    for (let part = this.terms.firstPart[term]; part < this.terms.firstPart[term + 1]; part++)
      if (this.isChosen(part, which)) bits |= 1 << this.terms.operators[part]
    return bits
  }
}
