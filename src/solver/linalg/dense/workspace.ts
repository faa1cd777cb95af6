import { Block, planeLength } from './block.ts'
import { compileSimd, instantiateSimd, type Simd } from './simd.ts'

/** 128 MiB, of which only the pages in use are ever resident. It never grows, so views of it stay valid. */
const PAGES = 2048
/** The kernels' own constants lie below this index. */
const FIRST_FREE = 1024
/** A call to memmove costs about as much as moving this many numbers in a loop. */
const SHORT = 64

/**
 * One thread's private WebAssembly memory and the SIMD kernels on it. Large data stays in shared buffers and is copied
 * here a block at a time, so no limit of WebAssembly bounds a problem's size.
 * Addresses are indices into `numbers`. A vector is complex: (re, im) pairs.
 */
export class Workspace {
  readonly numbers: Float64Array
  readonly simd: Simd
  /** Allocation is a stack: setting this back frees all that came after. */
  top = FIRST_FREE
  private readonly bytes: Buffer
  private readonly byteViews = new WeakMap<Float64Array, Buffer>()

  constructor(module: WebAssembly.Module = compileSimd()) {
    const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES })
    this.numbers = new Float64Array(memory.buffer)
    this.bytes = Buffer.from(memory.buffer)
    this.simd = instantiateSimd(module, memory)
  }

  /** Room for `length` numbers, on a cache line, holding whatever was there. */
  allocate(length: number): number {
    const at = this.top
    this.top += (length + 7) & ~7
    if (this.top > this.numbers.length) throw new RangeError('The dense workspace is full.')
    return at
  }

  /** A block with room to be complex at this size, or to be reshaped to anything smaller. */
  allocateBlock(rows: number, cols: number, lower = false): Block {
    return new Block(this.allocate(2 * planeLength(rows, cols, lower))).reshape(rows, cols, lower, false)
  }

  /** A real block of the given entries, zero beyond `rows` and `cols`. */
  tabulate(rows: number, cols: number, entry: (row: number, col: number) => number): Block {
    const [height, width] = [(rows + 3) & ~3, (cols + 3) & ~3]
    const block = new Block(this.allocate(height * width)).reshape(height, width, false, false)
    this.clear(block.at, block.length)
    for (let row = 0; row < rows; row++)
      for (let col = 0; col < cols; col++) this.numbers[block.entry(row, col)] = entry(row, col)
    return block
  }

  clear(at: number, length: number): void {
    this.numbers.fill(0, at, at + length)
  }

  read(at: number, source: Float64Array, from: number, length: number): void {
    if (length > SHORT) this.bytesOf(source).copy(this.bytes, 8 * at, 8 * from, 8 * (from + length))
    else for (let index = 0; index < length; index++) this.numbers[at + index] = source[from + index]
  }

  write(at: number, target: Float64Array, to: number, length: number): void {
    if (length > SHORT) this.bytes.copy(this.bytesOf(target), 8 * to, 8 * at, 8 * (at + length))
    else for (let index = 0; index < length; index++) target[to + index] = this.numbers[at + index]
  }

  /** Puts ones on the diagonal of a lower block from row `from` on, so that its padding factorises. */
  padDiagonal(block: Block, from: number): void {
    for (let row = from; row < block.rows; row++) this.numbers[block.entry(row, row)] = 1
  }

  /** y += scale · A x */
  addTimes(y: number, a: Block, x: number, scale: number): void {
    this.simd.addTimes(8 * y, 8 * a.at, 8 * x, a.rows, a.cols, a.complex, scale)
  }

  /** x += scale · Aᴴ y */
  addAdjointTimes(x: number, a: Block, y: number, scale: number): void {
    this.simd.addAdjointTimes(8 * x, 8 * a.at, 8 * y, a.rows, a.cols, a.complex, scale)
  }

  /** y += A x, for a Hermitian A in a lower block whose diagonal squares are whole. */
  addHermitianTimes(y: number, a: Block, x: number): void {
    this.simd.addHermitianTimes(8 * y, 8 * a.at, 8 * x, a.rows, a.complex)
  }

  /** x ← L⁻¹ x */
  solveLower(x: number, l: Block): void {
    this.simd.solveLower(8 * x, 8 * l.at, l.rows, l.complex)
  }

  /** x ← L⁻ᴴ x */
  solveAdjoint(x: number, l: Block): void {
    this.simd.solveAdjoint(8 * x, 8 * l.at, l.rows, l.complex)
  }

  /** y += (re + i im) · x, for `count` entries. */
  addScaled(y: number, x: number, count: number, re: number, im: number): void {
    this.simd.addScaled(8 * y, 8 * x, count, re, im)
  }

  /** Re(xᴴ y), for `count` entries. */
  dot(x: number, y: number, count: number): number {
    return this.simd.dot(8 * x, 8 * y, count)
  }

  /** Adds scale · the real row-major rectangle at `source` to a block's real or imaginary plane, at (row, col). */
  addRectangle(
    block: Block,
    imaginary: boolean,
    row: number,
    col: number,
    source: number,
    rows: number,
    cols: number,
    scale: number,
  ): void {
    const plane = imaginary ? block.at + block.plane : block.at
    this.simd.addRectangle(8 * plane, block.cols, block.lower, row, col, 8 * source, rows, cols, scale)
  }

  /** Buffers copy by memmove, where typed arrays copy shared memory one word at a time. */
  private bytesOf(array: Float64Array): Buffer {
    let bytes = this.byteViews.get(array)
    if (!bytes) this.byteViews.set(array, (bytes = Buffer.from(array.buffer, array.byteOffset, array.byteLength)))
    return bytes
  }
}
