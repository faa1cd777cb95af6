import { smallestSide, type CostModel } from './cost.ts'
import type { Part } from './part.ts'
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

  constructor(part: Part, model: CostModel, shortlist: Shortlist) {
    this.part = part
    this.model = model
    this.shortlist = shortlist
    this.visited = new Int32Array(part.capacity)
    this.ranks = new Int32Array(part.capacity)
    this.depths = new Int32Array(part.capacity)
  }

  /** Offers the best cut, and tells if the part is connected. If not, that is the most even cut between pieces. */
  from(start: number): boolean {
    const { visited, ranks, model, depths } = this
    const { size, neighbours, rimFaces } = this.part
    const least = smallestSide(size)
    for (let cell = 0; cell < size; cell++) ranks[cell] = size
    visited[0] = start
    ranks[start] = 0
    depths[start] = 0
    let best = Infinity
    let bestCount = 0
    let gap = 0
    for (let rank = 0, end = 1, unseen = 0, faces = 0, rim = 0; rank < size; rank++) {
      if (rank === end) {
        if (Math.abs(2 * rank - size) < Math.abs(2 * gap - size)) gap = rank
        while (ranks[unseen] < size) unseen++
        visited[(ranks[unseen] = end++)] = unseen
      }
      const cell = visited[rank]
      const before = faces
      for (let slot = 4 * cell; slot < 4 * cell + 4; slot++) {
        const other = neighbours[slot]
        const later = ranks[other] - rank
        // The sign of `later`, without branches: a face to a later cell joins the cut, and one to an earlier leaves it.
        faces += (later >> 31) - (-later >> 31)
        if (ranks[other] < size) continue
        visited[(ranks[other] = end++)] = other
        depths[other] = depths[cell] + 1
      }
      if (rank >= least && rank <= size - least) {
        const cost = model.ofCut(before, rank, rim)
        if (cost < best) {
          best = cost
          bestCount = rank
        }
      }
      rim += rimFaces[cell]
    }
    this.shortlist.offer(gap > 0 ? 0 : best, ranks, (gap || bestCount) - 1)
    return gap === 0
  }
}
