import { Doubles, Ints, Span } from '../../../runtime/wasm/span'
import { CostModel, smallestSide } from './cost'
import { faceChange, Part } from './part'
import { Shortlist } from './shortlist'
import { Walk } from './walk'

/** For each cell across the part: enough to tell apart the planes of a regular mesh. */
const LEVELS_PER_CELL = 6.0

/** Tries every cut between the levels of a function on the cells, in one pass. */
@unmanaged
export class LevelCuts {
  private readonly part: Part
  private readonly model: CostModel
  private readonly shortlist: Shortlist
  private readonly heights: Doubles
  private readonly levels: Ints
  private readonly levelCount: i32
  /** For each level: what it adds to the faces of the cut, to the cells behind it, and to their rim. */
  private readonly tallies: Ints

  constructor(part: Part, model: CostModel, shortlist: Shortlist) {
    const levelCount = <i32>ceil(LEVELS_PER_CELL * Math.pow(part.size, 1.0 / part.graph.dim))
    this.part = part
    this.model = model
    this.shortlist = shortlist
    this.heights = Span.allocate<f64>(part.size)
    this.levels = Span.allocate<i32>(part.size)
    this.levelCount = levelCount
    this.tallies = Span.allocate<i32>(3 * levelCount)
  }

  /** Offers the best cut by a plane with this normal. */
  along(x: f64, y: f64, z: f64): void {
    const dim = this.part.graph.dim
    const centroids = this.part.graph.centroids
    let low: f64 = Infinity
    let high: f64 = -Infinity
    for (let cell = 0; cell < this.part.size; cell++) {
      const first = this.part.cells[cell] * dim
      const height = x * centroids[first] + y * centroids[first + 1] + z * centroids[first + dim - 1]
      this.heights[cell] = height
      if (height < low) low = height
      if (height > high) high = height
    }
    this.levelCuts(low, high)
  }

  /** Offers the best cut that runs between the starts of two walks, at a fixed difference of the distances to them. */
  between(one: Walk, other: Walk): void {
    const apart = one.depths[other.visited[0]]
    for (let cell = 0; cell < this.part.size; cell++) this.heights[cell] = one.depths[cell] - other.depths[cell]
    this.levelCuts(-apart, apart)
  }

  private levelCuts(low: f64, high: f64): void {
    if (!(high > low)) return
    const scale = (this.levelCount - 0.5) / (high - low)
    for (let cell = 0; cell < this.part.size; cell++) this.levels[cell] = <i32>((this.heights[cell] - low) * scale)
    this.tally()
    this.choose()
  }

  private tally(): void {
    const levels = this.levels
    const tallies = this.tallies
    const neighbours = this.part.neighbours
    tallies.fill(0, 3 * this.levelCount)
    for (let cell = 0; cell < this.part.size; cell++) {
      const level = levels[cell]
      tallies[3 * level] +=
        faceChange(level, levels[neighbours[4 * cell]]) +
        faceChange(level, levels[neighbours[4 * cell + 1]]) +
        faceChange(level, levels[neighbours[4 * cell + 2]]) +
        faceChange(level, levels[neighbours[4 * cell + 3]])
      tallies[3 * level + 1] += 1
      tallies[3 * level + 2] += this.part.rimFaces[cell]
    }
  }

  private choose(): void {
    const tallies = this.tallies
    const least = smallestSide(this.part.size)
    let best: f64 = Infinity
    let bestLevel = 0
    for (let level = 0, faces = 0, behind = 0, rim = 0; level < this.levelCount; level++) {
      if (tallies[3 * level + 1] === 0) continue
      faces += tallies[3 * level]
      behind += tallies[3 * level + 1]
      rim += tallies[3 * level + 2]
      if (behind < least || behind > this.part.size - least) continue
      const cost = this.model.ofCut(this.part, faces, behind, rim)
      if (cost >= best) continue
      best = cost
      bestLevel = level
    }
    this.shortlist.offer(best, this.levels, bestLevel)
  }
}
