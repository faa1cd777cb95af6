import { clear, Far, read, Store, write } from '../../runtime/wasm/far'
import { callBack } from '../../runtime/wasm/host'
import { Doubles, Flags, Ints, Span } from '../../runtime/wasm/span'
import { allocate } from '../../runtime/wasm/workspace'
import { Elements } from '../../sparse/wasm/elements'
import { padded } from '../../dense/wasm/block'
import { addMultiple, ENTRY } from '../../dense/wasm/vector'
import { Reference } from './operators'
import { ShapedOperators, ShapedStore } from './shaped-operators'
import { TermTable } from './term-table'

const NONE = -1

/** One solve's state, which all threads share. */
@unmanaged
export class CellState {
  faces: Elements
  /** NONE for a side on a wall. */
  faceOfSide: Ints
  twins: Ints
  /** For each cell, whether a coefficient of its medium or its walls changes across it. */
  varies: Flags
  /** Each cell's factors. Where memory is short or costs more than arithmetic, they are found again when needed. */
  keepsPanels: bool
  panels: Store
  panelAt: Doubles
  shaped: ShapedStore
  /** The cells' unknowns, laid out as in a Field, and the faces'. */
  x: Far
  lambda: Far
  /** What each cell needs of its load, between condensing that and recovering the cell. */
  reduced: Far
  /** The face system's load, as given by the lower and the higher cell of each face. */
  lowerHalf: Far
  higherHalf: Far
  /** The terms of J inside each cell, and on each side. */
  cellSquares: Doubles
  sideSquares: Doubles
  /** For each cell, those of its terms, inside and on its sides, that measure an error of u. */
  uSquares: Doubles
}

/** What one thread's ../cell-worker.ts provides: it writes the terms, and does all that needs quadrature. */
@unmanaged
export class CellServices {
  reference: Reference
  terms: TermTable
  /** Workspaces for the cell's unknowns and their descent, each with zeros after it, and for one residual. */
  unknowns: usize
  descent: usize
  residual: usize
  /** For each varying term. */
  meanSquares: Doubles
  /** Callbacks. Of a cell: fills in `terms`. */
  writeTerms: i32
  /** Of a term and its cell: residual ← −(the projection of its data). Returns the mean square of the rest. */
  subtractData: i32
  /** Sets `descent` and `meanSquares` from the varying terms. */
  evaluateVarying: i32
  /** Of the address of a lower block: fills in a varying cell's matrix. */
  assembleVarying: i32
  /** Of a term and an address: writes the term's shaped operator there. */
  makeShaped: i32
}

/** The cell that a thread is working on: its terms, and its faces' part of the vectors. */
@unmanaged
export class OpenCell {
  readonly state: CellState
  readonly services: CellServices
  readonly terms: TermTable
  readonly shaped: ShapedOperators
  readonly faceSize: i32
  readonly sides: i32
  /** The bytes of a cell's unknowns. */
  readonly bytes: usize
  readonly mostFaceRows: i32
  /** The unknowns of its interior faces and their descent, in the order of its face matrix. */
  readonly faceUnknowns: usize
  readonly faceDescent: usize
  index: i32 = 0
  faceRows: i32 = 0
  complex: bool = false
  varies: bool = false
  /** Where each face comes in that order. */
  private readonly slotOfFace: Ints

  constructor(state: CellState, services: CellServices) {
    const sides = services.reference.dim + 1
    const mostFaceRows = padded(sides * 2 * services.reference.faceSize)
    this.state = state
    this.services = services
    this.terms = services.terms
    const reference = services.reference
    this.shaped = new ShapedOperators(
      state.shaped,
      services.terms,
      services.makeShaped,
      reference.dim,
      reference.size,
      reference.faceSize,
    )
    this.faceSize = services.reference.faceSize
    this.sides = sides
    this.bytes = ENTRY * sides * services.reference.size
    this.mostFaceRows = mostFaceRows
    this.faceUnknowns = allocate(ENTRY * mostFaceRows)
    this.faceDescent = allocate(ENTRY * mostFaceRows)
    this.slotOfFace = Span.allocate<i32>(sides)
  }

  moveTo(cell: i32): void {
    const faces = this.state.faces
    this.index = cell
    this.faceRows = faces.rowsOf(cell)
    this.complex = faces.isComplex[cell] === 1
    this.varies = this.state.varies[cell] === 1
    for (let face = 0; face < this.sides; face++) {
      const node = this.state.faceOfSide[cell * this.sides + face]
      let slot = 0
      while (node !== NONE && faces.nodes[faces.first[cell] + slot] !== node) slot++
      this.slotOfFace[face] = slot
    }
    this.shaped.moveTo(cell)
    callBack(this.services.writeTerms, cell, 0)
  }

  /** Of a term with a face unknown. */
  firstFaceRow(term: i32): i32 {
    return this.faceSize * (2 * this.slotOfFace[this.terms.places[term]] + this.terms.faceUnknowns[term])
  }

  /** to += scale · a term's face unknown */
  addFaceUnknown(to: usize, term: i32, scale: f64): void {
    addMultiple(to, this.faceUnknowns + ENTRY * this.firstFaceRow(term), ENTRY * this.faceSize, scale)
  }

  /** The descent of a term's face unknown += scale · from */
  addToFaceDescent(term: i32, from: usize, scale: f64): void {
    addMultiple(this.faceDescent + ENTRY * this.firstFaceRow(term), from, ENTRY * this.faceSize, scale)
  }

  /** Its part of a vector of the cells. */
  partOf(vector: Far): Far {
    return vector + <f64>this.bytes * this.index
  }

  gatherFaces(vector: Far): void {
    const faces = this.state.faces
    const bytes = ENTRY * 2 * this.faceSize
    let at = this.faceUnknowns
    for (let slot = faces.first[this.index]; slot < faces.first[this.index + 1]; slot++, at += bytes)
      read(at, faces.partOf(vector, faces.nodes[slot]), bytes)
    clear(at, this.faceUnknowns + ENTRY * this.faceRows - at)
  }

  scatterFaceDescent(): void {
    const state = this.state
    const bytes = ENTRY * 2 * this.faceSize
    for (let face = 0, side = this.index * this.sides; face < this.sides; face++, side++) {
      if (state.faceOfSide[side] === NONE) continue
      const half = side < state.twins[side] ? state.lowerHalf : state.higherHalf
      write(state.faces.partOf(half, state.faceOfSide[side]), this.faceDescent + bytes * this.slotOfFace[face], bytes)
    }
  }
}
