import { Flags, Ints, Span } from '../../../runtime/wasm/span'

@unmanaged
export class Cut {
  /** 0 or 1 for each cell of the part. */
  readonly sides: Flags
  cost: f64 = Infinity

  constructor(size: i32) {
    this.sides = Span.allocate<u8>(size)
  }
}

/** The cheapest cuts of a part that have been offered. */
@unmanaged
export class Shortlist {
  readonly cuts: Span<Cut>
  private readonly length: i32
  private readonly size: i32

  constructor(size: i32, length: i32) {
    this.size = size
    this.length = length
    this.cuts = Span.allocate<Cut>(length)
    for (let index = 0; index < length; index++) this.cuts[index] = new Cut(size)
  }

  /** Offers the cut that puts the cells whose level is at most `last` on side 0. */
  offer(cost: f64, levels: Ints, last: i32): void {
    let worst = this.cuts[0]
    for (let index = 0; index < this.length; index++) {
      const cut = this.cuts[index]
      if (cut.cost === cost) return // most likely the same cut again
      if (cut.cost > worst.cost) worst = cut
    }
    if (cost > worst.cost) return
    worst.cost = cost
    for (let cell = 0; cell < this.size; cell++) worst.sides[cell] = <u8>((last - levels[cell]) >>> 31)
  }

  best(): Cut {
    let best = this.cuts[0]
    for (let index = 1; index < this.length; index++) if (this.cuts[index].cost < best.cost) best = this.cuts[index]
    return best
  }
}
