export type NumberArray = Float64Array | Int32Array | Uint32Array | Uint8Array
export type ArrayKind<T> = {
  new (buffer: SharedArrayBuffer, byteOffset: number, length: number): T
  BYTES_PER_ELEMENT: number
}

const CACHE_LINE = 64

export const alignedBytes = (kind: ArrayKind<unknown>, length: number): number =>
  Math.ceil((length * kind.BYTES_PER_ELEMENT) / CACHE_LINE) * CACHE_LINE

/** Hands out typed arrays on shared memory. */
export abstract class Pool {
  /** An array that holds whatever was there. */
  abstract reserve<T extends NumberArray>(kind: ArrayKind<T>, length: number): T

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
}
