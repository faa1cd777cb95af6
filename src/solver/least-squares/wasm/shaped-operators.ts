import { Block, padded } from '../../dense/wasm/block'
import { close, create, open, Store } from '../../runtime/wasm/far'
import { callBack } from '../../runtime/wasm/host'
import { Doubles, Ints } from '../../runtime/wasm/span'
import { allocate } from '../../runtime/wasm/workspace'
import { INSIDE, NO_FACE_UNKNOWN, TermTable } from './term-table'

/** The matrices of the curved cells. They depend on the mesh and the order alone, so a sweep makes each once. */
@unmanaged
export class ShapedStore {
  hasCurvedCells: bool
  /** Where memory is short, they are made again when needed. */
  isKept: bool
  blocks: Store
  /** A curved cell has one for each term inside it, and then room for one for each wall. */
  firstOfCell: Doubles
  /** For each cell, a bit for each term whose matrix is there. */
  isMade: Ints
}

/** Gives the matrices of ../shaped-operators.ts for the open cell. */
@unmanaged
export class ShapedOperators {
  private readonly store: ShapedStore
  private readonly terms: TermTable
  private readonly make: i32
  private readonly rows: i32
  private readonly faceCols: i32
  private readonly room: usize
  private readonly block: Block = new Block(0, 0, false)
  private cell: i32 = 0
  /** A bit for each term whose matrix has been found for this cell. */
  private isOpen: i32 = 0

  /** `make` is a callback of a term and the address for its matrix. */
  constructor(store: ShapedStore, terms: TermTable, make: i32, dim: i32, size: i32, faceSize: i32) {
    const rows = padded(size)
    this.store = store
    this.terms = terms
    this.make = make
    this.rows = rows
    this.faceCols = padded(faceSize)
    this.room = allocate(store.hasCurvedCells ? 8 * (dim + 1) * rows * (rows + padded(faceSize)) : 0)
  }

  moveTo(cell: i32): void {
    this.cell = cell
    this.isOpen = 0
  }

  /** The transpose of a term's matrix, until the next call. */
  transposeOf(term: i32): Block {
    const store = this.store
    const block = this.block.reshape(this.rows, this.colsOf(term), false, false)
    let offset = 0
    for (let earlier = 0; earlier < term; earlier++) offset += this.rows * this.colsOf(earlier)
    const room = this.room + 8 * offset
    const bit = 1 << term
    const isOpen = (this.isOpen & bit) !== 0
    this.isOpen |= bit
    if (!store.isKept) {
      if (!isOpen) callBack(this.make, term, room)
      return block.over(room)
    }
    const home = store.blocks.at(store.firstOfCell[this.cell] + offset)
    if (isOpen) return block.over(create(home, room))
    if ((store.isMade[this.cell] & bit) !== 0) return block.over(open(home, block.bytes, room))
    callBack(this.make, term, block.over(create(home, room)).at)
    close(home, block.at, block.bytes)
    store.isMade[this.cell] |= bit
    return block
  }

  private colsOf(term: i32): i32 {
    if (this.terms.places[term] === INSIDE) return this.rows
    return this.terms.faceUnknowns[term] === NO_FACE_UNKNOWN ? this.faceCols : 0
  }
}
