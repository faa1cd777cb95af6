import { grown } from './grown.ts'

export type NumberArray = Int32Array | Float64Array

/**
 * A list of numbers that grows, for a length that is not known beforehand or that a file only claims. Fresh memory is
 * most of the cost of reading, so it keeps to 32-bit integers for as long as its numbers do.
 */
export class NumberList {
  length = 0
  private store: NumberArray = new Int32Array(8)

  push(value: number): void {
    if (this.length === this.store.length) this.reserve(1)
    if ((value | 0) !== value && this.store instanceof Int32Array) this.store = new Float64Array(this.store)
    this.store[this.length++] = value
  }

  append(values: ArrayLike<number>, first = 0, count = values.length): void {
    for (let index = first; index < first + count; index++) this.push(values[index])
  }

  /** Makes room for `count` more numbers at once. */
  reserve(count: number): void {
    if (this.length + count <= this.store.length) return
    this.store = grown(this.store, Math.max(this.length + count, Math.ceil(1.5 * this.store.length)))
  }

  /** A view, good until the next push. */
  get values(): NumberArray {
    return this.store.subarray(0, this.length)
  }

  to<Copy>(type: new (numbers: ArrayLike<number>) => Copy): Copy {
    return new type(this.values)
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
