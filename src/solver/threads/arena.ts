import { hugePageAdviser } from './huge-pages.ts'

type ArrayKind<T> = {
  new (buffer: SharedArrayBuffer, byteOffset: number, length: number): T
  BYTES_PER_ELEMENT: number
}
type NumberArray = Float64Array | Int32Array | Uint32Array | Uint8Array

const CHUNK_BYTES = 2 ** 28
/** Electron refuses a buffer of 2 GiB. */
export const MAX_BUFFER_BYTES = 2 ** 31 - 2 ** 24
const CACHE_LINE = 64

/**
 * Shared memory, handed out as a stack and used again. A dropped SharedArrayBuffer is freed only once every thread
 * has collected its garbage, which an idle worker never does, so fresh buffers for each solve would pile up.
 */
export class Arena {
  private readonly chunks: { buffer: SharedArrayBuffer; used: number }[] = []
  private readonly advise = hugePageAdviser()

  /** An array that holds whatever was there. */
  reserve<T extends NumberArray>(kind: ArrayKind<T>, length: number): T {
    const bytes = Math.ceil((length * kind.BYTES_PER_ELEMENT) / CACHE_LINE) * CACHE_LINE
    if (bytes > MAX_BUFFER_BYTES)
      throw new RangeError(`An array of ${length} numbers is larger than one buffer may be.`)
    const chunk = this.chunks.find(({ buffer, used }) => used + bytes <= buffer.byteLength) ?? this.addChunk(bytes)
    const array = new kind(chunk.buffer, chunk.used, length)
    chunk.used += bytes
    return array
  }

  zeros<T extends NumberArray>(kind: ArrayKind<T>, length: number): T {
    const array = this.reserve(kind, length)
    array.fill(0)
    return array
  }

  copyOf<T extends NumberArray>(source: T): T {
    const array = this.reserve(source.constructor as ArrayKind<T>, source.length)
    array.set(source)
    return array
  }

  /** A plain object with its own typed arrays copied here. */
  share<T extends object>(record: T): T {
    const shared = (value: unknown): unknown => (ArrayBuffer.isView(value) ? this.copyOf(value as NumberArray) : value)
    return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, shared(value)])) as T
  }

  /** Returns a function that frees all that is handed out from now on. */
  mark(): () => void {
    const used = this.chunks.map((chunk) => chunk.used)
    return () => this.chunks.forEach((chunk, index) => (chunk.used = used[index] ?? 0))
  }

  private addChunk(bytes: number): { buffer: SharedArrayBuffer; used: number } {
    const chunk = { buffer: new SharedArrayBuffer(Math.max(bytes, CHUNK_BYTES)), used: 0 }
    this.advise(chunk.buffer)
    this.chunks.push(chunk)
    return chunk
  }
}
