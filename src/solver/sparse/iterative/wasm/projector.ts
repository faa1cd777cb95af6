import { Ints, Span } from '../../../runtime/wasm/span'
import { Elements } from '../../wasm/elements'
import { Block, padded } from '../../../dense/wasm/block'
import { setToProduct } from '../../../dense/wasm/kernels'
import { CoarseSpace } from './coarse-space'

const UNREACHED = -1

/** Where an unknown of an element comes in its matrix. */
function rowOfUnknown(elements: Elements, element: i32, unknown: i32): i32 {
  for (let slot = elements.first[element], top = 0; slot < elements.first[element + 1]; slot++) {
    const node = elements.nodes[slot]
    const within = unknown - elements.firstUnknown[node]
    if (within >= 0 && within < elements.sizeOf(node)) return top + within
    top += elements.sizeOf(node)
  }
  return unreachable()
}

/** Makes the coarse element matrices Pᵀ S P, from the few rows of S that P reaches. */
@unmanaged
export class Projector {
  private readonly elements: Elements
  private readonly space: CoarseSpace
  /** The rows of S that P reaches, ascending, and each row's place among them. */
  private readonly fineRows: Ints
  private readonly placeOfRow: Ints
  /** Pᵀ and one plane of S, both cut to those rows; Pᵀ Sᵀ; and the result. */
  private readonly restriction: Block
  private readonly cut: Block
  private readonly half: Block
  private readonly plane: Block = new Block(0, 0, true)
  private readonly result: Block

  /** With room for elements of so many rows. */
  constructor(elements: Elements, space: CoarseSpace, fineRows: i32, coarseRows: i32) {
    this.elements = elements
    this.space = space
    this.fineRows = Span.allocate<i32>(fineRows)
    this.placeOfRow = Span.allocate<i32>(fineRows)
    this.restriction = new Block(coarseRows, fineRows, false, false)
    this.cut = new Block(fineRows, fineRows, false, false)
    this.half = new Block(coarseRows, fineRows, false, false)
    this.result = new Block(coarseRows, coarseRows, true)
  }

  project(element: i32, fine: Block): Block {
    const count = this.listReachedRows(element, fine.rows)
    const restriction = this.fillRestriction(element, count)
    const result = this.result.reshape(restriction.rows, restriction.rows, true, fine.complex)
    const cut = this.cut.reshape(restriction.cols, restriction.cols, false, false).clear()
    const half = this.half.reshape(restriction.rows, restriction.cols, false, false)
    for (let plane = 0; plane <= i32(fine.complex); plane++) {
      // The transpose of a Hermitian matrix, of which only the lower triangle is known.
      for (let a = 0; a < count; a++) {
        for (let b = 0; b <= a; b++) {
          const value = load<f64>(fine.entry(this.fineRows[a], this.fineRows[b]) + plane * fine.plane)
          store<f64>(cut.entry(a, b), plane === 0 ? value : -value)
          store<f64>(cut.entry(b, a), value)
        }
      }
      setToProduct(half, restriction, cut)
      setToProduct(
        this.plane.reshape(result.rows, result.rows, true, false).over(result.at + plane * result.plane),
        half,
        restriction,
      )
    }
    return result
  }

  /** Returns how many there are. */
  private listReachedRows(element: i32, rows: i32): i32 {
    const elements = this.elements
    const space = this.space
    const placeOfRow = this.placeOfRow
    placeOfRow.fill(UNREACHED, rows)
    for (let slot = elements.first[element], top = 0; slot < elements.first[element + 1]; slot++) {
      const node = elements.nodes[slot]
      const stencil = space.stencilOfNode[node]
      for (let entry = space.firstEntry[stencil]; entry < space.firstEntry[stencil + 1]; entry++)
        placeOfRow[top + space.entryRows[entry]] = 0
      top += elements.sizeOf(node)
    }
    let count = 0
    for (let row = 0; row < rows; row++) {
      if (placeOfRow[row] === UNREACHED) continue
      placeOfRow[row] = count
      this.fineRows[count++] = row
    }
    return count
  }

  private fillRestriction(element: i32, reached: i32): Block {
    const elements = this.elements
    const space = this.space
    const restriction = this.restriction.reshape(space.elements.rowsOf(element), padded(reached), false, false).clear()
    for (let slot = elements.first[element], top = 0; slot < elements.first[element + 1]; slot++) {
      const node = elements.nodes[slot]
      const stencil = space.stencilOfNode[node]
      for (let entry = space.firstEntry[stencil]; entry < space.firstEntry[stencil + 1]; entry++) {
        const coarse = space.columns[space.firstColumn[node] + space.entryColumns[entry]]
        const row = rowOfUnknown(space.elements, element, coarse)
        const at = restriction.entry(row, this.placeOfRow[top + space.entryRows[entry]])
        store<f64>(at, load<f64>(at) + space.weights[entry])
      }
      top += elements.sizeOf(node)
    }
    return restriction
  }
}
