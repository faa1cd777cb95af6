import { grown } from '../mesh/grown.ts'

/** A typed array that grows, for geometry whose size is not known beforehand. */
export class NumberList {
  length = 0
  private numbers = new Float64Array(1024)

  push(value: number): void {
    if (this.length === this.numbers.length) this.numbers = grown(this.numbers, 2 * this.length)
    this.numbers[this.length++] = value
  }

  append(values: ArrayLike<number>, first = 0, count = values.length): void {
    for (let index = first; index < first + count; index++) this.push(values[index])
  }

  to<Copy>(type: new (numbers: Float64Array) => Copy): Copy {
    return new type(this.numbers.subarray(0, this.length))
  }
}
