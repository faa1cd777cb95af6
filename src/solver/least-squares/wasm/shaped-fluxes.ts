import { Block, padded } from '../../dense/wasm/block'
import { setToProduct } from '../../dense/wasm/kernels'
import { FluxSplit } from './flux-split'
import { Operators } from './operators'
import { TermTable } from './term-table'

/** What a curved cell's own matrices T add to ./flux-matrices.ts, where a straight cell has reference ones. */
@unmanaged
export class ShapedFluxes {
  private readonly terms: TermTable
  private readonly operators: Operators
  private readonly split: FluxSplit
  private readonly rows: i32
  private readonly factor: Block
  private readonly product: Block

  constructor(terms: TermTable, operators: Operators, split: FluxSplit, hasCurvedCells: bool) {
    const rows = padded(operators.reference.size)
    const most = hasCurvedCells ? max(rows, split.mostRows) : 0
    this.terms = terms
    this.operators = operators
    this.split = split
    this.rows = rows
    this.factor = new Block(most, rows, false, false)
    this.product = new Block(rows, most, false, false)
  }

  /** Y += (C Γ)ᴴ, where each component's Γ is its gamma times the T of its law. */
  addLaws(y: Block): void {
    const terms = this.terms
    const split = this.split
    for (let component = 1; component <= this.operators.reference.dim; component++) {
      const c = this.factor.reshape(split.rows, this.rows, false, false).clear()
      for (let flux = 0; flux < split.fluxCount; flux++) {
        const term = split.fluxes[flux]
        for (let part = terms.firstPart[term]; part < terms.firstPart[term + 1]; part++)
          if (terms.components[part] === component)
            c.addBlock(split.firstRow[flux], 0, this.operators.blocks[terms.operators[part]], terms.re[part], 0)
      }
      const product = this.product.reshape(this.rows, split.rows, false, false)
      setToProduct(product, this.operators.shaped.transposeOf(split.laws[component]), c)
      y.addBlock(0, 0, product, split.gammaRe[component], -split.gammaIm[component])
    }
  }

  /** Y += Eᴴ for one flux, whose part in u is `part`. */
  addValue(y: Block, flux: i32, part: i32): void {
    const split = this.split
    const columns = this.product.reshape(this.rows, split.rowsOf(flux), false, false)
    columns.setToColumns(this.operators.shaped.transposeOf(split.fluxes[flux]), 0)
    y.addBlock(0, split.firstRow[flux], columns, this.terms.re[part], -this.terms.im[part])
  }

  /** A += weight · TᵀT, over those rows of the term inside that ∇·p does not reach. */
  addCutRows(a: Block, term: i32, weight: f64): void {
    const first = this.split.rowsOf(0)
    if (first === this.rows) return
    const cut = this.factor.reshape(this.rows, this.rows - first, false, false)
    cut.setToColumns(this.operators.shaped.transposeOf(term), first)
    a.addBlock(0, 0, setToProduct(this.product.reshape(this.rows, this.rows, false, false), cut, cut), weight, 0)
  }
}
