import type { Part } from './part.ts'

export interface Cut {
  /** 0 or 1 for each cell of the part. */
  readonly sides: Uint8Array
  cost: number
}

/** The cheapest cuts of a part that have been offered. */
export class Shortlist {
  readonly cuts: Cut[]
  private length = 1
  private readonly part: Part

  constructor(part: Part, longest: number) {
    this.part = part
    this.cuts = Array.from({ length: longest }, () => ({ sides: new Uint8Array(part.capacity), cost: Infinity }))
  }

  /** Empties the list, which will then keep `length` cuts. */
  reset(length: number): void {
    this.length = length
    for (let index = 0; index < length; index++) this.cuts[index].cost = Infinity
  }

  /** Offers the cut that puts the cells whose level is at most `last` on side 0. */
  offer(cost: number, levels: Int32Array, last: number): void {
    const { cuts } = this
    let worst = cuts[0]
    for (let index = 0; index < this.length; index++) {
      if (cuts[index].cost === cost) return // most likely the same cut again
      if (cuts[index].cost > worst.cost) worst = cuts[index]
    }
    if (cost > worst.cost) return
    worst.cost = cost
    const { sides } = worst
    for (let cell = 0, { size } = this.part; cell < size; cell++) sides[cell] = (last - levels[cell]) >>> 31
  }

  best(): Cut {
    let best = this.cuts[0]
    for (let index = 1; index < this.length; index++) if (this.cuts[index].cost < best.cost) best = this.cuts[index]
    return best
  }
}
