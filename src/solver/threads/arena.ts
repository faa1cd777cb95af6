import { constants, type Records } from '../runtime/compiled.ts'
import { packRecord } from '../runtime/record.ts'
import { Heap, MAX_BUFFER_BYTES } from './heap.ts'
import { hugePageAdviser } from './huge-pages.ts'
import { alignedBytes, Pool, type ArrayKind, type NumberArray } from '../runtime/pool.ts'

const CHUNK_BYTES = 2 ** 28
/** What a vector, and a bank of blocks, must leave of the heap. Small pieces gain the most from being there. */
const [SPARED_BY_VECTORS, SPARED_BY_BANKS] = [2 ** 28, 2 ** 29]

/**
 * Shared memory, handed out as a stack and used again: the heap, and any number of chunks beside it. A dropped
 * SharedArrayBuffer is freed only once every thread has collected its garbage, which an idle worker never does,
 * so fresh buffers for each solve would pile up.
 */
export class Arena extends Pool {
  readonly heap: Heap
  private readonly chunks: { buffer: SharedArrayBuffer; used: number }[] = []
  private readonly advise = hugePageAdviser()
  private readonly onChunk: (buffer: SharedArrayBuffer) => void

  constructor(heap: Heap, onChunk: (buffer: SharedArrayBuffer) => void) {
    super()
    this.heap = heap
    this.onChunk = onChunk
    this.advise(heap.buffer)
  }

  /** In a chunk, so not for compiled code to index. */
  reserve<T extends NumberArray>(kind: ArrayKind<T>, length: number): T {
    const bytes = alignedBytes(kind, length)
    if (bytes > MAX_BUFFER_BYTES)
      throw new RangeError(`An array of ${length} numbers is larger than one buffer may be.`)
    const chunk = this.chunks.find(({ buffer, used }) => used + bytes <= buffer.byteLength) ?? this.addChunk(bytes)
    const array = new kind(chunk.buffer, chunk.used, length)
    chunk.used += bytes
    return array
  }

  /** Bulk data, which compiled code reaches by `addressOf`. */
  reserveVector(length: number): Float64Array {
    return this.reserveBulk(length, SPARED_BY_VECTORS)
  }

  reserveBank(length: number): Float64Array {
    return this.reserveBulk(length, SPARED_BY_BANKS)
  }

  /** The far address of an array of this arena: see ../runtime/wasm/far.ts. */
  addressOf(array: Float64Array): number {
    const chunk = this.chunks.findIndex(({ buffer }) => buffer === array.buffer)
    if (chunk < 0 && array.buffer !== this.heap.buffer) throw new RangeError('The array is not in the arena.')
    return constants.BUFFER_SPAN * (chunk + 1) + array.byteOffset
  }

  /** Writes a record for compiled code, and returns its address. */
  pack<Name extends keyof Records>(name: Name, record: Records[Name]): number {
    return packRecord(this.heap, name, record, (array) => this.addressOf(array))
  }

  /** Returns a function that frees all that is handed out from now on. */
  mark(): () => void {
    const releaseHeap = this.heap.mark()
    const used = this.chunks.map((chunk) => chunk.used)
    return () => {
      releaseHeap()
      this.chunks.forEach((chunk, index) => (chunk.used = used[index] ?? 0))
    }
  }

  private reserveBulk(length: number, spared: number): Float64Array {
    return (8 * length <= this.heap.free - spared ? this.heap : this).reserve(Float64Array, length)
  }

  private addChunk(bytes: number): { buffer: SharedArrayBuffer; used: number } {
    const chunk = { buffer: new SharedArrayBuffer(Math.max(bytes, CHUNK_BYTES)), used: 0 }
    this.advise(chunk.buffer)
    this.chunks.push(chunk)
    this.onChunk(chunk.buffer)
    return chunk
  }
}
