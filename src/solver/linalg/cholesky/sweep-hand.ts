import { raise } from '../../threads/signals.ts'
import type { Thread } from '../../threads/thread.ts'
import { load } from '../block-store.ts'
import type { Block } from '../dense/block.ts'
import type { Factor } from './front-hand.ts'
import { TILE, Tiling } from './tiling.ts'

interface Plan extends Factor {
  /** Each front's right-hand side, which the sweeps turn into its part of the solution. */
  readonly vectors: Float64Array
}

/** One thread's share of the two triangular solves, a band of a front at a time. */
export class SweepHand {
  static readonly trade = 'sweeps'
  private readonly plan: Plan
  private readonly thread: Thread
  private readonly tiling: Tiling
  private readonly childTiling: Tiling
  private readonly tile: Block
  private readonly own: number
  private readonly other: number

  constructor(plan: Plan, thread: Thread) {
    this.plan = plan
    this.thread = thread
    this.tiling = new Tiling(plan.tree)
    this.childTiling = new Tiling(plan.tree)
    this.tile = thread.workspace.allocateBlock(TILE, TILE)
    this.own = thread.workspace.allocate(2 * TILE)
    this.other = thread.workspace.allocate(2 * TILE)
  }

  forwardSubtree(task: number, b: Float64Array): void {
    const { tree, schedule } = this.plan
    const root = schedule.subtrees[task]
    for (let front = tree.firstDescendant[root]; front <= root; front++) {
      if (tree.element[front] >= 0) continue
      this.gatherLoad(0, front, b)
      for (let band = 0; band < this.tiling.bands; band++) this.forwardBand(band, front, false)
    }
  }

  backwardSubtree(task: number, x: Float64Array): void {
    const { tree, schedule } = this.plan
    const root = schedule.subtrees[task]
    for (let front = root; front >= tree.firstDescendant[root]; front--) {
      if (tree.element[front] >= 0) continue
      this.gatherBorder(0, front, x)
      for (let done = 0; done < this.tiling.pivotBands; done++) this.backwardBand(done, front, false)
      this.scatterPivots(0, front, x)
    }
  }

  /** Starts a front's vector: b at its pivots, plus what its children pass up. */
  gatherLoad(_task: number, front: number, b: Float64Array): void {
    const { tree, schedule, vectors } = this.plan
    const tiling = this.tiling.moveTo(front)
    const width = 2 * tree.nodeSize
    const at = schedule.vectorAt[front]
    this.copyNodes(at, b, tree.firstPivot[front], tree.firstPivot[front + 1], undefined, true)
    for (let index = 2 * tiling.pivots; index < 2 * tiling.rows; index++) vectors[at + index] = 0
    for (let child = front - 1; child >= tree.firstDescendant[front]; child = tree.firstDescendant[child] - 1) {
      if (tree.element[child] >= 0) continue
      let from = schedule.vectorAt[child] + 2 * this.childTiling.moveTo(child).paddedPivots
      for (let slot = tree.firstBorder[child]; slot < tree.firstBorder[child + 1]; slot++) {
        const to = at + 2 * tiling.rowOfPlace(tree.placeInParent[slot])
        for (let index = 0; index < width; index++) vectors[to + index] += vectors[from++]
      }
    }
  }

  gatherBorder(_task: number, front: number, x: Float64Array): void {
    const { tree, schedule } = this.plan
    const at = schedule.vectorAt[front] + 2 * this.tiling.moveTo(front).paddedPivots
    this.copyNodes(at, x, tree.firstBorder[front], tree.firstBorder[front + 1], tree.border, true)
  }

  scatterPivots(_task: number, front: number, x: Float64Array): void {
    const { tree, schedule } = this.plan
    this.copyNodes(schedule.vectorAt[front], x, tree.firstPivot[front], tree.firstPivot[front + 1], undefined, false)
  }

  forwardBand(band: number, front: number, isShared: boolean): void {
    const { workspace } = this.thread
    const { pivotBands } = this.tiling.moveTo(front)
    this.readBand(this.own, front, band)
    for (let k = 0; k < Math.min(band, pivotBands); k++) {
      const tile = this.loadTile(front, band, k)
      if (isShared) this.thread.waitFor(this.plan.progress, k, 1)
      workspace.addTimes(this.own, tile, this.readBand(this.other, front, k), -1)
    }
    if (band < pivotBands) workspace.solveLower(this.own, this.loadTile(front, band, band))
    this.finishBand(front, band, isShared)
  }

  /** `done` counts the pivot bands from the last. */
  backwardBand(done: number, front: number, isShared: boolean): void {
    const { workspace } = this.thread
    const { bands, pivotBands } = this.tiling.moveTo(front)
    const band = pivotBands - 1 - done
    this.readBand(this.own, front, band)
    for (let i = bands - 1; i > band; i--) {
      const tile = this.loadTile(front, i, band)
      if (isShared && i < pivotBands) this.thread.waitFor(this.plan.progress, i, 1)
      workspace.addAdjointTimes(this.own, tile, this.readBand(this.other, front, i), -1)
    }
    workspace.solveAdjoint(this.own, this.loadTile(front, band, band))
    this.finishBand(front, band, isShared)
  }

  /** Copies between a front's vector and a global one, for ranks given directly or through `ranks`. */
  private copyNodes(
    at: number,
    global: Float64Array,
    from: number,
    to: number,
    ranks: Uint32Array | undefined,
    inwards: boolean,
  ): void {
    const { tree, vectors } = this.plan
    const width = 2 * tree.nodeSize
    for (let slot = from; slot < to; slot++, at += width) {
      const first = width * tree.nodeOfRank[ranks ? ranks[slot] : slot]
      if (inwards) for (let index = 0; index < width; index++) vectors[at + index] = global[first + index]
      else for (let index = 0; index < width; index++) global[first + index] = vectors[at + index]
    }
  }

  private loadTile(front: number, i: number, j: number): Block {
    const address = this.plan.schedule.factorAt[front] + this.tiling.offset(i, j)
    return load(this.thread.workspace, this.tiling.shape(this.tile, i, j), this.plan.tiles, address)
  }

  private bandAt(front: number, band: number): number {
    return this.plan.schedule.vectorAt[front] + 2 * this.tiling.firstRow(band)
  }

  private readBand(at: number, front: number, band: number): number {
    this.thread.workspace.read(at, this.plan.vectors, this.bandAt(front, band), 2 * this.tiling.height(band))
    return at
  }

  private finishBand(front: number, band: number, isShared: boolean): void {
    this.thread.workspace.write(this.own, this.plan.vectors, this.bandAt(front, band), 2 * this.tiling.height(band))
    if (isShared) raise(this.plan.progress, band)
  }
}
