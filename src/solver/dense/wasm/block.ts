import { clear, close, copy, create, Far, open, Stream } from '../../runtime/wasm/far'
import { allocate } from '../../runtime/wasm/workspace'
import { addRectangle } from './layout'
import { addAdjointTimes, addTimes, solveAdjoint, solveLower } from './matrix-vector'
import { COLUMN, planeBytes, stripOffset } from './strips'
import { addMultiple } from './vector'

/** Rounds a size up to whole strips. */
export function padded(size: i32): i32 {
  return (size + 3) & ~3
}

/** A dense matrix in the layout of ../block.ts. It lies in its own room, or stands for one that has a far address. */
@unmanaged
export class Block {
  at: usize
  rows: i32
  cols: i32
  lower: bool
  complex: bool = false
  private readonly room: usize
  private home: Far = 0

  /** With room for this shape, or any smaller. */
  constructor(rows: i32, cols: i32, lower: bool, mayBeComplex: bool = true) {
    const room = allocate(planeBytes(rows, cols, lower) * (mayBeComplex ? 2 : 1))
    this.room = room
    this.at = room
    this.rows = rows
    this.cols = cols
    this.lower = lower
  }

  reshape(rows: i32, cols: i32, lower: bool, complex: bool): Block {
    this.at = this.room
    this.rows = rows
    this.cols = cols
    this.lower = lower
    this.complex = complex
    return this
  }

  @inline
  get plane(): usize {
    return planeBytes(this.rows, this.cols, this.lower)
  }

  @inline
  get bytes(): usize {
    return this.plane << (this.complex ? 1 : 0)
  }

  /** The address of an entry's real part. */
  @inline
  entry(row: i32, col: i32): usize {
    return this.at + stripOffset(row & ~3, this.cols, this.lower) + 8 * (row & 3) + col * COLUMN
  }

  /** Stands for a matrix that is in the heap already. */
  over(at: usize): Block {
    this.at = at
    return this
  }

  open(home: Far): Block {
    this.home = home
    return this.over(open(home, this.bytes, this.room))
  }

  /** Only to be read. */
  openFrom(stream: Stream, home: Far): Block {
    return this.over(stream.open(home, this.bytes, this.room))
  }

  create(home: Far): Block {
    this.home = home
    return this.over(create(home, this.room))
  }

  close(): void {
    close(this.home, this.at, this.bytes)
  }

  clear(): Block {
    clear(this.at, this.bytes)
    return this
  }

  addToDiagonal(from: i32, to: i32, value: f64): void {
    for (let row = from; row < to; row++) store<f64>(this.entry(row, row), load<f64>(this.entry(row, row)) + value)
  }

  /** Adds (re + i im) · a real block, at a corner that 4 divides. What lies above the diagonal squares is dropped. */
  addBlock(row: i32, col: i32, source: Block, re: f64, im: f64): void {
    for (let strip = 0; strip < source.rows; strip += 4) {
      const to = this.entry(row + strip, col)
      const cols = this.lower ? min(source.cols, row + strip + 4 - col) : source.cols
      if (re !== 0) addMultiple(to, source.entry(strip, 0), cols * COLUMN, re)
      if (im !== 0) addMultiple(to + this.plane, source.entry(strip, 0), cols * COLUMN, im)
    }
  }

  /** Adds scale · a real row-major rectangle, at any corner. */
  addRectangle(row: i32, col: i32, source: usize, rows: i32, cols: i32, scale: f64): void {
    addRectangle(this.at, this.cols, this.lower, row, col, source, rows, cols, scale)
  }

  /** Takes as many columns of a real rectangle of the same height as it has itself, from column `first` on. */
  setToColumns(source: Block, first: i32): Block {
    for (let row = 0; row < this.rows; row += 4) copy(this.entry(row, 0), source.entry(row, first), this.cols * COLUMN)
    return this
  }

  /** Takes the conjugate transpose of a rectangle, from its top left corner on. */
  setToAdjoint(source: Block): Block {
    for (let plane: usize = 0, sign: f64 = 1; plane < source.bytes; plane += source.plane, sign = -1) {
      for (let row = 0; row < source.rows; row++) {
        let from = source.entry(row, 0) + plane
        for (let col = 0; col < source.cols; col += 4, from += 4 * COLUMN) {
          const to = this.entry(col, row) + plane
          store<f64>(to, sign * load<f64>(from))
          store<f64>(to + 8, sign * load<f64>(from + COLUMN))
          store<f64>(to + 16, sign * load<f64>(from + 2 * COLUMN))
          store<f64>(to + 24, sign * load<f64>(from + 3 * COLUMN))
        }
      }
    }
    return this
  }

  /** y += scale · A x */
  addTimes(y: usize, x: usize, scale: f64): void {
    addTimes(y, this.at, x, this.rows, this.cols, this.complex, scale)
  }

  /** x += scale · Aᴴ y */
  addAdjointTimes(x: usize, y: usize, scale: f64): void {
    addAdjointTimes(x, this.at, y, this.rows, this.cols, this.complex, scale)
  }

  /** x ← L⁻¹ x */
  solveLower(x: usize): void {
    solveLower(x, this.at, this.rows, this.complex)
  }

  /** x ← L⁻ᴴ x */
  solveAdjoint(x: usize): void {
    solveAdjoint(x, this.at, this.rows, this.complex)
  }
}
