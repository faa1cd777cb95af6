import { smallestSide, type CostModel } from './cost.ts'
import { faceChange, type Part } from './part.ts'
import type { Shortlist } from './shortlist.ts'
import type { Walk } from './walk.ts'

/** For each cell across the part: enough to tell apart the planes of a regular mesh. */
const LEVELS_PER_CELL = 6

/** Tries every cut between the levels of a function on the cells, in one pass. */
export class Sweep {
  private readonly part: Part
  private readonly model: CostModel
  private readonly shortlist: Shortlist
  private readonly heights: Float64Array
  /** The least and the greatest of `heights`. */
  private readonly extremes = new Float64Array(2)
  private readonly levels: Int32Array
  /** For each level: what it adds to the faces of the cut, to the cells behind it, and to their rim. */
  private readonly tallies: Int32Array

  constructor(part: Part, model: CostModel, shortlist: Shortlist) {
    this.part = part
    this.model = model
    this.shortlist = shortlist
    this.heights = new Float64Array(part.capacity)
    this.levels = new Int32Array(part.capacity)
    this.tallies = new Int32Array(3 * this.levelCount(part.capacity))
  }

  /** Offers the best cut by a plane with this normal. */
  along(normal: readonly number[]): void {
    this.project(normal[0], normal[1], normal[2])
    this.sweep(this.extremes[0], this.extremes[1])
  }

  /** Offers the best cut that runs between the starts of two walks, at a fixed difference of the distances to them. */
  between(one: Walk, other: Walk): void {
    const apart = one.depths[other.visited[0]]
    this.subtract(one.depths, other.depths)
    this.sweep(-apart, apart)
  }

  private project(x: number, y: number, z: number): void {
    const { heights, extremes } = this
    const { size, cells, graph } = this.part
    const { dim, centroids } = graph
    extremes[0] = Infinity
    extremes[1] = -Infinity
    for (let cell = 0; cell < size; cell++) {
      const first = cells[cell] * dim
      const height = (heights[cell] = x * centroids[first] + y * centroids[first + 1] + z * centroids[first + dim - 1])
      if (height < extremes[0]) extremes[0] = height
      if (height > extremes[1]) extremes[1] = height
    }
  }

  private subtract(one: Int32Array, other: Int32Array): void {
    const { heights } = this
    for (let cell = 0, { size } = this.part; cell < size; cell++) heights[cell] = one[cell] - other[cell]
  }

  private levelCount(size: number): number {
    return Math.ceil(LEVELS_PER_CELL * size ** (1 / this.part.graph.dim))
  }

  private sweep(low: number, high: number): void {
    if (!(high > low)) return
    const count = this.levelCount(this.part.size)
    this.divide(low, (count - 0.5) / (high - low))
    this.tally(count)
    this.choose(count)
  }

  private divide(low: number, scale: number): void {
    const { heights, levels } = this
    for (let cell = 0, { size } = this.part; cell < size; cell++) levels[cell] = (heights[cell] - low) * scale
  }

  private tally(count: number): void {
    const { levels, tallies } = this
    const { size, neighbours, rimFaces } = this.part
    tallies.fill(0, 0, 3 * count)
    for (let cell = 0; cell < size; cell++) {
      const level = levels[cell]
      tallies[3 * level] +=
        faceChange(level, levels[neighbours[4 * cell]]) +
        faceChange(level, levels[neighbours[4 * cell + 1]]) +
        faceChange(level, levels[neighbours[4 * cell + 2]]) +
        faceChange(level, levels[neighbours[4 * cell + 3]])
      tallies[3 * level + 1]++
      tallies[3 * level + 2] += rimFaces[cell]
    }
  }

  private choose(count: number): void {
    const { tallies, model } = this
    const { size } = this.part
    const least = smallestSide(size)
    let best = Infinity
    let bestLevel = 0
    for (let level = 0, faces = 0, behind = 0, rim = 0; level < count; level++) {
      if (tallies[3 * level + 1] === 0) continue
      faces += tallies[3 * level]
      behind += tallies[3 * level + 1]
      rim += tallies[3 * level + 2]
      if (behind < least || behind > size - least) continue
      const cost = model.ofCut(faces, behind, rim)
      if (cost >= best) continue
      best = cost
      bestLevel = level
    }
    this.shortlist.offer(best, this.levels, bestLevel)
  }
}
