/** Rounds a size up to whole strips. */
export const padded = (size: number): number => (size + 3) & ~3

/** The numbers in one plane of a block. */
export const planeLength = (rows: number, cols: number, lower: boolean): number =>
  lower ? (rows * (rows + 4)) / 2 : rows * cols

/** Where column 0 of a row is in its plane; column j is 4j further on. */
const rowOffset = (row: number, cols: number, lower: boolean): number => planeLength(row & ~3, cols, lower) + (row & 3)

/**
 * A dense matrix in a thread's workspace, stored the way the SIMD kernel reads it, so nothing is ever packed:
 * in strips of four rows, each strip column by column. Both sizes are multiples of 4. A `lower` block keeps each strip
 * up to its diagonal square. A complex block is its real plane followed by its imaginary one.
 */
export class Block {
  /** The index of its first number in the workspace. */
  at: number
  rows = 0
  cols = 0
  lower = false
  complex = false

  constructor(at: number) {
    this.at = at
  }

  /** Blocks are reshaped rather than made anew, because there are millions of small ones. */
  reshape(rows: number, cols: number, lower: boolean, complex: boolean): this {
    this.rows = rows
    this.cols = cols
    this.lower = lower
    this.complex = complex
    return this
  }

  get plane(): number {
    return planeLength(this.rows, this.cols, this.lower)
  }

  get length(): number {
    return this.complex ? 2 * this.plane : this.plane
  }

  /** The workspace index of an entry's real part. */
  entry(row: number, col: number): number {
    return this.at + rowOffset(row, this.cols, this.lower) + 4 * col
  }
}
