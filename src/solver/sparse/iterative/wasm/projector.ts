import { Ints, Span } from '../../../runtime/wasm/span'
import { Elements } from '../../wasm/elements'
import { Block, padded } from '../../../dense/wasm/block'
import { setToProduct } from '../../../dense/wasm/kernels'
import { CoarseSpace } from './system'

/** Makes the coarse element matrices Pᵀ S P, from the few rows of S that P reaches. */
@unmanaged
export class Projector {
  private readonly elements: Elements
  private readonly space: CoarseSpace
  /** The unknowns of a node that P reaches, and each entry's place among them. */
  private readonly reached: Ints
  private readonly placeOfEntry: Ints
  private reachedCount: i32 = 0
  private readonly fineRows: Ints
  /** Pᵀ and one plane of S, both cut to those rows; Pᵀ Sᵀ; and the result. */
  private readonly restriction: Block
  private readonly cut: Block
  private readonly half: Block
  private readonly plane: Block = new Block(0, 0, true)
  private readonly result: Block

  /** An element has no more nodes than `coarseRows`, since each brings a coarse node of its own. */
  constructor(elements: Elements, space: CoarseSpace, coarseRows: i32) {
    const most = coarseRows * space.entryCount
    this.elements = elements
    this.space = space
    this.reached = Span.allocate<i32>(space.entryCount)
    this.placeOfEntry = Span.allocate<i32>(space.entryCount)
    this.fineRows = Span.allocate<i32>(most)
    this.restriction = new Block(coarseRows, most, false, false)
    this.cut = new Block(most, most, false, false)
    this.half = new Block(coarseRows, most, false, false)
    this.result = new Block(coarseRows, coarseRows, true)
    for (let entry = 0; entry < space.entryCount; entry++) {
      let place = 0
      while (place < this.reachedCount && this.reached[place] !== space.unknowns[entry]) place++
      if (place === this.reachedCount) this.reached[this.reachedCount++] = space.unknowns[entry]
      this.placeOfEntry[entry] = place
    }
  }

  project(element: i32, fine: Block): Block {
    const count = this.fillRestriction(element)
    const restriction = this.restriction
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

  /** Also lists the rows of S that it reaches, which must ascend, and returns how many there are. */
  private fillRestriction(element: i32): i32 {
    const elements = this.elements
    const space = this.space
    const first = elements.first[element]
    const nodes = elements.first[element + 1] - first
    const firstCoarse = space.elements.first[element]
    const count = nodes * this.reachedCount
    const restriction = this.restriction.reshape(space.elements.rowsOf(element), padded(count), false, false).clear()
    for (let node = 0; node < nodes; node++) {
      for (let place = 0; place < this.reachedCount; place++)
        this.fineRows[node * this.reachedCount + place] = node * elements.nodeSize + this.reached[place]
      for (let entry = 0; entry < space.entryCount; entry++) {
        const coarse = space.nodesOfFine[elements.nodes[first + node] * space.nodesPerFine + space.shapes[entry]]
        let row = 0
        while (space.elements.nodes[firstCoarse + row] !== coarse) row++
        store<f64>(restriction.entry(row, node * this.reachedCount + this.placeOfEntry[entry]), space.weights[entry])
      }
    }
    return count
  }
}
