import { grown } from '../mesh/grown.ts'

/** A list of numbers that grows with what a file really holds, whatever its header claims. */
export class NumberList {
  length = 0
  private store = new Float64Array(8)

  push(value: number): void {
    if (this.length === this.store.length) this.reserve(1)
    this.store[this.length++] = value
  }

  /** Makes room for `count` more numbers at once. */
  reserve(count: number): void {
    if (this.length + count <= this.store.length) return
    this.store = grown(this.store, Math.max(this.length + count, Math.ceil(1.5 * this.store.length)))
  }

  /** A view, good until the next push. */
  get values(): Float64Array {
    return this.store.subarray(0, this.length)
  }
}

/** The distinct values, ascending. */
export function distinct(values: ArrayLike<number>): Uint32Array {
  const sorted = new Uint32Array(values)
  let ascending = 1
  while (ascending < sorted.length && sorted[ascending - 1] < sorted[ascending]) ascending++
  if (ascending >= sorted.length) return sorted
  return sorted.sort().filter((value, index) => index === 0 || value !== sorted[index - 1])
}

/** The map's value for a key, made on first use. */
export function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  let value = map.get(key)
  if (value === undefined) map.set(key, (value = create()))
  return value
}
