import { Ints, Span } from '../../../runtime/wasm/span'
import { CostModel, smallestSide } from './cost'
import { faceChange, Part } from './part'
import { Shortlist } from './shortlist'

/**
 * A breadth-first walk over a part, which tries a cut after each cell. It counts in cells, not in lengths, so it finds
 * the rings round the corner of a graded mesh, and the short way across a stretched or a bent one.
 */
@unmanaged
export class Walk {
  /** The cells in the order of the walk, and each cell's place in that order. */
  readonly visited: Ints
  private readonly ranks: Ints
  /** The steps from the start to each cell, if the part is connected. */
  readonly depths: Ints
  private readonly part: Part
  private readonly model: CostModel
  private bestCost: f64 = Infinity
  private bestCount: i32 = 0

  constructor(part: Part, model: CostModel) {
    this.part = part
    this.model = model
    this.visited = Span.allocate<i32>(part.size)
    this.ranks = Span.allocate<i32>(part.size)
    this.depths = Span.allocate<i32>(part.size)
  }

  /** Offers the best cut and tells that the part is connected, or else offers the most even cut between its pieces. */
  from(start: i32, shortlist: Shortlist): bool {
    const size = this.part.size
    this.ranks.fill(size, size)
    const reached = this.spread(start, 0)
    if (reached < size) shortlist.offer(0, this.ranks, this.evenestGap(reached) - 1)
    else shortlist.offer(this.bestCost, this.ranks, this.bestCount - 1)
    return reached === size
  }

  /** Walks the piece that holds `start`, after `first` cells of other pieces. Returns how many that makes. */
  private spread(start: i32, first: i32): i32 {
    const part = this.part
    const ranks = this.ranks
    const least = smallestSide(part.size)
    let end = this.visit(start, first, 0)
    this.bestCost = Infinity
    for (let rank = first, faces = 0, rim = 0; rank < end; rank++) {
      if (rank >= least && rank <= part.size - least) this.consider(faces, rank, rim)
      const cell = this.visited[rank]
      for (let slot = 4 * cell; slot < 4 * cell + 4; slot++) {
        const other = part.neighbours[slot]
        faces += faceChange(rank, ranks[other])
        if (ranks[other] === part.size) end = this.visit(other, end, this.depths[cell] + 1)
      }
      rim += part.rimFaces[cell]
    }
    return end
  }

  /** Returns the next rank. */
  @inline
  private visit(cell: i32, rank: i32, depth: i32): i32 {
    this.visited[rank] = cell
    this.ranks[cell] = rank
    this.depths[cell] = depth
    return rank + 1
  }

  private consider(faces: i32, count: i32, rim: i32): void {
    const cost = this.model.ofCut(this.part, faces, count, rim)
    if (cost >= this.bestCost) return
    this.bestCost = cost
    this.bestCount = count
  }

  private evenestGap(reached: i32): i32 {
    const size = this.part.size
    let gap = reached
    for (let unseen = 0; reached < size; reached = this.spread(unseen, reached)) {
      if (abs(2 * reached - size) < abs(2 * gap - size)) gap = reached
      while (this.ranks[unseen] < size) unseen++
    }
    return gap
  }
}
