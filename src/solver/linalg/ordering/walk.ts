import { smallestSide, type CostModel } from './cost.ts'
import { faceChange, type Part } from './part.ts'
import type { Shortlist } from './shortlist.ts'

/**
 * A breadth-first walk over a part, which tries a cut after each cell. It counts in cells, not in lengths, so it finds
 * the rings round the corner of a graded mesh, and the short way across a stretched or a bent one.
 */
export class Walk {
  /** The cells in the order of the walk, and each cell's place in that order. */
  readonly visited: Int32Array
  private readonly ranks: Int32Array
  /** The steps from the start to each cell, if the part is connected. */
  readonly depths: Int32Array
  private readonly part: Part
  private readonly model: CostModel
  private readonly shortlist: Shortlist
  private bestCost = Infinity
  private bestCount = 0

  constructor(part: Part, model: CostModel, shortlist: Shortlist) {
    this.part = part
    this.model = model
    this.shortlist = shortlist
    this.visited = new Int32Array(part.capacity)
    this.ranks = new Int32Array(part.capacity)
    this.depths = new Int32Array(part.capacity)
  }

  /** Offers the best cut and tells that the part is connected, or else offers the most even cut between its pieces. */
  from(start: number): boolean {
    const { size } = this.part
    this.ranks.fill(size, 0, size)
    const reached = this.spread(start, 0)
    if (reached < size) this.shortlist.offer(0, this.ranks, this.evenestGap(reached) - 1)
    else this.shortlist.offer(this.bestCost, this.ranks, this.bestCount - 1)
    return reached === size
  }

  /** Walks the piece that holds `start`, after `first` cells of other pieces. Returns how many that makes. */
  private spread(start: number, first: number): number {
    const { visited, ranks, depths } = this
    const { size, neighbours, rimFaces } = this.part
    const least = smallestSide(size)
    const most = size - least
    let end = first
    visited[(ranks[start] = end++)] = start
    depths[start] = 0
    this.bestCost = Infinity
    for (let rank = first, faces = 0, rim = 0; rank < end; rank++) {
      if (rank <= most && rank >= least) this.consider(faces, rank, rim)
      const cell = visited[rank]
      for (let slot = 4 * cell; slot < 4 * cell + 4; slot++) {
        const other = neighbours[slot]
        faces += faceChange(rank, ranks[other])
        if (ranks[other] < size) continue
        visited[(ranks[other] = end++)] = other
        depths[other] = depths[cell] + 1
      }
      rim += rimFaces[cell]
    }
    return end
  }

  private consider(faces: number, count: number, rim: number): void {
    const cost = this.model.ofCut(faces, count, rim)
    if (cost >= this.bestCost) return
    this.bestCost = cost
    this.bestCount = count
  }

  private evenestGap(reached: number): number {
    const { size } = this.part
    let gap = reached
    for (let unseen = 0; reached < size; reached = this.spread(unseen, reached)) {
      if (Math.abs(2 * reached - size) < Math.abs(2 * gap - size)) gap = reached
      while (this.ranks[unseen] < size) unseen++
    }
    return gap
  }
}
