import { alignedBytes, Pool, type ArrayKind, type NumberArray } from '../runtime/pool.ts'
import type { Wasm } from '../runtime/compiled.ts'
import { Block, padded, planeLength } from './block.ts'

/**
 * One thread's own part of the heap, which is the stack of ../runtime/wasm/workspace.ts, and the SIMD kernels on it.
 * Addresses are indices into `numbers`. A vector is complex: (re, im) pairs.
 */
export class Workspace extends Pool {
  readonly numbers: Float64Array<SharedArrayBuffer>
  readonly wasm: Wasm

  constructor(heap: SharedArrayBuffer, wasm: Wasm) {
    super()
    this.numbers = new Float64Array(heap)
    this.wasm = wasm
  }

  /** Setting this back frees all that came after. */
  get top(): number {
    return this.wasm.workspaceTop() / 8
  }

  set top(at: number) {
    this.wasm.setWorkspaceTop(8 * at)
  }

  /** Room for `length` numbers, on a cache line, holding whatever was there. */
  allocate(length: number): number {
    return this.wasm.allocate(8 * length) / 8
  }

  reserve<T extends NumberArray>(kind: ArrayKind<T>, length: number): T {
    return new kind(this.numbers.buffer, this.wasm.allocate(alignedBytes(kind, length)), length)
  }

  /** A block with room to be complex at this size, or to be reshaped to anything smaller. */
  allocateBlock(rows: number, cols: number, lower = false): Block {
    return new Block(this.allocate(2 * planeLength(rows, cols, lower))).reshape(rows, cols, lower, false)
  }

  /** A real block from a row-major matrix, padded with zeros. */
  blockOf(matrix: Float64Array, cols: number): Block {
    const rows = matrix.length / cols
    const [height, width] = [padded(rows), padded(cols)]
    const block = new Block(this.allocate(height * width)).reshape(height, width, false, false)
    const { top } = this
    this.clear(block.at, block.length)
    this.addRectangle(block, false, 0, 0, this.copyOf(matrix).byteOffset / 8, rows, cols)
    this.top = top
    return block
  }

  clear(at: number, length: number): void {
    this.numbers.fill(0, at, at + length)
  }

  read(at: number, source: Float64Array, from: number, length: number): void {
    for (let index = 0; index < length; index++) this.numbers[at + index] = source[from + index]
  }

  write(at: number, target: Float64Array, to: number, length: number): void {
    for (let index = 0; index < length; index++) target[to + index] = this.numbers[at + index]
  }

  /** y += scale · A x */
  addTimes(y: number, a: Block, x: number, scale: number): void {
    this.wasm.addTimes(8 * y, 8 * a.at, 8 * x, a.rows, a.cols, a.complex, scale)
  }

  /** x += scale · Aᴴ y */
  addAdjointTimes(x: number, a: Block, y: number, scale: number): void {
    this.wasm.addAdjointTimes(8 * x, 8 * a.at, 8 * y, a.rows, a.cols, a.complex, scale)
  }

  /** y += (re + i im) · x, for `count` entries. */
  addScaled(y: number, x: number, count: number, re: number, im: number): void {
    this.wasm.addScaled(8 * y, 8 * x, count, re, im)
  }

  /** Re(xᴴ y), for `count` entries. */
  dot(x: number, y: number, count: number): number {
    return this.wasm.dot(8 * x, 8 * y, count)
  }

  /** Adds the real row-major rectangle at `source` to a block's real or imaginary plane, at (row, col). */
  addRectangle(
    block: Block,
    imaginary: boolean,
    row: number,
    col: number,
    source: number,
    rows: number,
    cols: number,
  ): void {
    const plane = imaginary ? block.at + block.plane : block.at
    this.wasm.addRectangle(8 * plane, block.cols, block.lower, row, col, 8 * source, rows, cols, 1)
  }
}
