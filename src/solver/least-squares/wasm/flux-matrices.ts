import { clear } from '../../runtime/wasm/far'
import { Doubles, Ints, Span } from '../../runtime/wasm/span'
import { allocate } from '../../runtime/wasm/workspace'
import { Block, padded } from '../../dense/wasm/block'
import { factor, setToProduct, solveRight } from '../../dense/wasm/kernels'
import { solveSquare, square, ZEROS } from '../../dense/wasm/matrix-matrix'
import { COLUMN, SQUARE } from '../../dense/wasm/strips'
import { FluxSplit } from './flux-split'
import { OpenCell } from './open-cell'
import { Operators } from './operators'
import { Products } from './products'
import { ShapedFluxes } from './shaped-fluxes'
import { INSIDE, SHAPED, TermTable, U, VALUE } from './term-table'

const PADDING = -1

/**
 * Eliminates p from a cell with constant coefficients, through its fluxes, which are far fewer than its unknowns.
 * In the terms of FluxSplit, the least over p of the laws and the fluxes is
 *
 *   ‖L⁻¹ (R u − λ_p)‖²,   where R = C Γ + E and L Lᵀ = W⁻¹ + C μ⁻¹ Cᵀ.
 *
 * That leaves normal equations [A Bᴴ; B C] in u and λ alone. L is real whatever the medium and the walls.
 */
@unmanaged
export class FluxMatrices {
  private readonly cell: OpenCell
  private readonly terms: TermTable
  private readonly split: FluxSplit
  private readonly products: Products
  private readonly shaped: ShapedFluxes
  private readonly size: i32
  /** Y = Rᴴ L⁻ᵀ, and the upper triangle Z, which is the rows of L⁻ᵀ that meet λ_p. */
  private readonly y: Block
  private readonly z: Block
  /** For each row of Z, its row among the faces' unknowns, or PADDING. */
  private readonly faceRows: Ints
  /** By pair of operators. All zero between uses. */
  private readonly sumsRe: Doubles
  private readonly sumsIm: Doubles
  private readonly product: usize = allocate(SQUARE)

  constructor(cell: OpenCell, operators: Operators, split: FluxSplit) {
    const products = new Products(operators)
    const size = operators.reference.size
    this.cell = cell
    this.terms = cell.terms
    this.split = split
    this.products = products
    this.shaped = new ShapedFluxes(cell.terms, operators, split, cell.state.shaped.hasCurvedCells)
    this.size = size
    this.y = new Block(padded(size), split.mostRows, false)
    this.z = new Block(split.mostRows, split.mostRows, false, false)
    this.faceRows = Span.allocate<i32>(split.mostRows)
    this.sumsRe = Span.allocate<f64>(products.pairCount)
    this.sumsIm = Span.allocate<f64>(products.pairCount)
    this.sumsRe.fill(0, products.pairCount)
    this.sumsIm.fill(0, products.pairCount)
  }

  /** Finds L, and fills in A. */
  eliminateP(l: Block, a: Block): void {
    const terms = this.terms
    const split = this.split
    const y = this.y.reshape(a.rows, l.rows, false, a.complex).clear()
    l.clear()
    for (let flux = 0; flux < split.fluxCount; flux++) {
      l.addToDiagonal(split.firstRow[flux], split.firstRow[flux + 1], 1 / terms.weights[split.fluxes[flux]])
      for (let other = 0; other <= flux; other++) this.addOuter(l, flux, other)
      this.addAdjointOfR(flux)
    }
    if (terms.operators[terms.firstPart[split.laws[1]]] === SHAPED) this.shaped.addLaws(y)
    factor(l, l.rows)
    solveRight(y, l)
    setToProduct(a, y, y)

    for (let term = 0; term < terms.count[0]; term++) {
      const isCutFlux = terms.places[term] === INSIDE && terms.isOfU[term] === 0
      if (!isCutFlux && !split.isTrace(term)) continue
      for (let part = terms.firstPart[term]; part < terms.firstPart[term + 1]; part++) {
        if (terms.components[part] !== U) continue
        const weight = terms.weights[term] * (terms.re[part] * terms.re[part] + terms.im[part] * terms.im[part])
        if (terms.operators[part] === SHAPED) this.shaped.addCutRows(a, term, weight)
        else if (isCutFlux) a.addToDiagonal(split.rowsOf(0), this.size, weight)
        else a.addBlock(0, 0, this.products.grams[terms.operators[part]], weight, 0)
      }
    }
  }

  /** After `eliminateP`: sets the rows of λ_p, which are −Z Yᴴ in B and Z Zᵀ in C. */
  coupleFluxes(l: Block, b: Block, c: Block): void {
    const first = this.split.firstRow[this.split.firstShared]
    const z = this.invertCorner(l, first)
    const y = this.y
    const faceRows = this.faceRows
    for (let row = 0; row < z.rows; row += 4) {
      const strip = z.entry(row, row)
      const depth = z.rows - row
      for (let plane = 0; plane < (y.complex ? 2 : 1); plane++) {
        for (let col = 0; col < y.rows; col += 4) {
          square(this.product, ZEROS, strip, y.entry(col, first + row) + plane * y.plane, depth)
          for (let i = 0; i < 4 && faceRows[row + i] !== PADDING; i++) {
            const to = b.entry(faceRows[row + i], col) + plane * b.plane
            for (let j = 0; j < 4; j++) store<f64>(to + j * COLUMN, (1 - 2 * plane) * this.productAt(i, j))
          }
        }
      }
      for (let col = 0; col <= row; col += 4) {
        square(this.product, ZEROS, strip, z.entry(col, row), depth)
        for (let i = 0; i < 4 && faceRows[row + i] !== PADDING; i++) {
          for (let j = 0; j < 4 && faceRows[col + j] !== PADDING; j++) {
            const one = faceRows[row + i]
            const other = faceRows[col + j]
            store<f64>(c.entry(max(one, other), min(one, other)), -this.productAt(i, j))
          }
        }
      }
    }
  }

  @inline
  private productAt(row: i32, col: i32): f64 {
    return load<f64>(this.product + 8 * row + col * COLUMN)
  }

  /** Z, from the corner of L that starts at row `first`. What lies left of its diagonal squares is never read. */
  private invertCorner(l: Block, first: i32): Block {
    const split = this.split
    for (let flux = split.firstShared; flux < split.fluxCount; flux++) {
      const faceRow = this.cell.firstFaceRow(split.fluxes[flux])
      for (let row = 0; row < split.rowsOf(flux); row++)
        this.faceRows[split.firstRow[flux] - first + row] = row < this.cell.faceSize ? faceRow + row : PADDING
    }
    const z = this.z.reshape(l.rows - first, l.rows - first, false, false)
    for (let row = 0; row < z.rows; row += 4) {
      clear(z.entry(row, row), (z.rows - row) * COLUMN)
      z.addToDiagonal(row, row + 4, 1)
      for (let col = row; col < z.rows; col += 4)
        solveSquare(z.entry(row, row), 0, l.entry(first + col, first + row), 0, col - row, false)
    }
    return z
  }

  /** Adds one block of C μ⁻¹ Cᵀ. */
  private addOuter(l: Block, flux: i32, other: i32): void {
    const terms = this.terms
    const split = this.split
    const one = split.fluxes[flux]
    const two = split.fluxes[other]
    let pairs: u64 = 0
    for (let i = terms.firstPart[one]; i < terms.firstPart[one + 1]; i++) {
      const component = terms.components[i]
      if (component === U) continue
      const weight = terms.re[i] / split.mu[component]
      for (let j = terms.firstPart[two]; j < terms.firstPart[two + 1]; j++)
        if (terms.components[j] === component) pairs |= this.addToSum(i, j, weight * terms.re[j], 0)
    }
    this.addSums(l, split.firstRow[flux], split.firstRow[other], this.products.outer, pairs)
  }

  /** Adds one flux's columns of Rᴴ to Y. */
  private addAdjointOfR(flux: i32): void {
    const terms = this.terms
    const split = this.split
    const term = split.fluxes[flux]
    const y = this.y
    const col = split.firstRow[flux]
    let pairs: u64 = 0
    for (let i = terms.firstPart[term]; i < terms.firstPart[term + 1]; i++) {
      const component = terms.components[i]
      if (component !== U) {
        const law = split.laws[component]
        for (let j = terms.firstPart[law]; j < terms.firstPart[law + 1]; j++) {
          const weight = terms.re[i] * terms.re[j]
          if (terms.components[j] === U && terms.operators[j] !== SHAPED)
            pairs |= this.addToSum(i, j, weight * split.gammaRe[component], -weight * split.gammaIm[component])
        }
      } else if (terms.operators[i] === SHAPED) {
        this.shaped.addValue(y, flux, i)
      } else if (terms.operators[i] !== VALUE) {
        y.addBlock(0, col, this.products.transposes[terms.operators[i]], terms.re[i], -terms.im[i])
      } else {
        for (let row = 0; row < min(this.size, split.rowsOf(flux)); row++) {
          store<f64>(y.entry(row, col + row), terms.re[i])
          if (y.complex) store<f64>(y.entry(row, col + row) + y.plane, -terms.im[i])
        }
      }
    }
    this.addSums(y, 0, col, this.products.chained, pairs)
  }

  /** Adds to the weight of the operators of two parts. Returns a bit for that pair. */
  @inline
  private addToSum(i: i32, j: i32, re: f64, im: f64): u64 {
    const pair = this.products.pairOf(this.terms.operators[i], this.terms.operators[j])
    this.sumsRe[pair] += re
    this.sumsIm[pair] += im
    return (<u64>1) << pair
  }

  private addSums(target: Block, row: i32, col: i32, blocks: Span<Block>, pairs: u64): void {
    for (; pairs !== 0; pairs &= pairs - 1) {
      const pair = <i32>ctz(pairs)
      target.addBlock(row, col, blocks[pair], this.sumsRe[pair], this.sumsIm[pair])
      this.sumsRe[pair] = 0
      this.sumsIm[pair] = 0
    }
  }
}
