import { allocate } from './workspace'

/** An array in the heap, known only by its address. Nothing checks an index. */
@unmanaged
export class Span<T> {
  static allocate<T>(length: i32): Span<T> {
    return changetype<Span<T>>(allocate(length * sizeof<T>()))
  }

  @inline
  addressOf(index: i32): usize {
    return changetype<usize>(this) + index * sizeof<T>()
  }

  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(this.addressOf(index))
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(this.addressOf(index), value)
  }

  fill(value: T, length: i32): void {
    for (let index = 0; index < length; index++) this.set(index, value)
  }
}

export type Ints = Span<i32>
export type Flags = Span<u8>
export type Doubles = Span<f64>
