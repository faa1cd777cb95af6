import { raise } from '../../threads/signals.ts'
import type { CrewId, Thread } from '../../threads/thread.ts'
import { bankOf, load, offsetInBank, save, type BlockStore } from '../block-store.ts'
import { Block, rowOffset } from '../dense/block.ts'
import type { ElementSource } from '../elements.ts'
import type { FrontTree } from './front-tree.ts'
import type { Schedule } from './schedule.ts'
import { TILE, Tiling } from './tiling.ts'

export interface Factor {
  readonly tree: FrontTree
  readonly schedule: Schedule
  readonly tiles: BlockStore
  /** For each band of the shared front in hand, how far its work has come. */
  readonly progress: Int32Array
}

interface Plan extends Factor {
  readonly updates: BlockStore
  readonly source: CrewId<ElementSource>
}

/** The first index from `from` on whose value is at least `value`, in an ascending array; else `to`. */
function lowerBound(values: Int32Array, from: number, to: number, value: number): number {
  while (from < to) {
    const middle = (from + to) >> 1
    if (values[middle] < value) from = middle + 1
    else to = middle
  }
  return from
}

/** One thread's share of the multifrontal factorisation. A tile is finished in one go, looking left. */
export class FrontHand {
  static readonly trade = 'fronts'
  private readonly plan: Plan
  private readonly thread: Thread
  private readonly tiling: Tiling
  private readonly childTiling: Tiling
  private readonly childTile = new Block(0)
  private readonly tile: Block
  private readonly left: Block
  private readonly right: Block
  /** The open front's row for each border row of each of its children, child after child. */
  private rowInFront = new Int32Array(0)
  private front = -1

  constructor(plan: Plan, thread: Thread) {
    this.plan = plan
    this.thread = thread
    this.tiling = new Tiling(plan.tree)
    this.childTiling = new Tiling(plan.tree)
    ;[this.tile, this.left, this.right] = [0, 0, 0].map(() => thread.workspace.allocateBlock(TILE, TILE))
  }

  factorSubtree(task: number): void {
    const { tree, schedule, updates, source } = this.plan
    const root = schedule.subtrees[task]
    for (let front = tree.firstDescendant[root]; front <= root; front++) {
      if (tree.element[front] >= 0) {
        const matrix = this.thread.handOf(source).elementMatrix(tree.element[front])
        save(this.thread.workspace, matrix, updates, this.updateAt(front))
        continue
      }
      const { bands } = this.open(front)
      for (let j = 0; j < bands; j++) for (let i = j; i < bands; i++) this.finishTile(i, j, false)
    }
  }

  /** Tasks go column by column, so each waits only for earlier ones. */
  factorSharedTile(task: number, front: number): void {
    const { bands, pivotBands } = this.open(front)
    let j = 0
    for (; task >= bands - j; j++) task -= bands - j
    this.finishTile(j + task, j, true)
    if (j < pivotBands) raise(this.plan.progress, j + task)
  }

  private updateAt(front: number): number {
    const { updateAt, isOnStack, stackLength } = this.plan.schedule
    return updateAt[front] + isOnStack[front] * this.thread.index * stackLength
  }

  private open(front: number): Tiling {
    if (front === this.front) return this.tiling
    this.front = front
    const { firstDescendant, firstBorder, placeInParent, nodeSize } = this.plan.tree
    const tiling = this.tiling.moveTo(front)
    let rows = 0
    for (let child = front - 1; child >= firstDescendant[front]; child = firstDescendant[child] - 1)
      rows += (firstBorder[child + 1] - firstBorder[child]) * nodeSize
    if (rows > this.rowInFront.length) this.rowInFront = new Int32Array(2 * rows)
    let next = 0
    for (let child = front - 1; child >= firstDescendant[front]; child = firstDescendant[child] - 1) {
      for (let slot = firstBorder[child]; slot < firstBorder[child + 1]; slot++) {
        const row = tiling.rowOfPlace(placeInParent[slot])
        for (let unknown = 0; unknown < nodeSize; unknown++) this.rowInFront[next++] = row + unknown
      }
    }
    return tiling
  }

  private finishTile(i: number, j: number, isShared: boolean): void {
    const { tiling, front } = this
    const { workspace, kernels } = this.thread
    const tile = tiling.shape(this.tile, i, j)
    workspace.clear(tile.at, tile.length)
    this.addChildren(i, j)
    for (let k = 0; k < Math.min(j, tiling.pivotBands); k++) {
      const left = this.finishedTile(this.left, i, k, isShared)
      kernels.subtractProduct(tile, left, i === j ? left : this.finishedTile(this.right, j, k, isShared))
    }
    if (j >= tiling.pivotBands)
      return save(workspace, tile, this.plan.updates, this.updateAt(front) + tiling.offset(i, j))
    if (i === j) {
      workspace.padDiagonal(tile, tiling.pivots - tiling.firstRow(i))
      kernels.factor(tile)
    } else kernels.solveRight(tile, this.finishedTile(this.right, j, j, isShared))
    save(workspace, tile, this.plan.tiles, this.plan.schedule.factorAt[front] + tiling.offset(i, j))
  }

  private finishedTile(block: Block, i: number, j: number, isShared: boolean): Block {
    const { tiles, schedule, progress } = this.plan
    if (isShared) this.thread.waitFor(progress, i, j + 1)
    const address = schedule.factorAt[this.front] + this.tiling.offset(i, j)
    return load(this.thread.workspace, this.tiling.shape(block, i, j), tiles, address)
  }

  /** Adds to tile (i, j) what falls on it of the children's updates. */
  private addChildren(i: number, j: number): void {
    const { tiling, rowInFront, front } = this
    const { firstDescendant } = this.plan.tree
    let start = 0
    for (let child = front - 1; child >= firstDescendant[front]; child = firstDescendant[child] - 1) {
      const from = this.childTiling.moveTo(child)
      const end = start + from.border
      const rowFrom = lowerBound(rowInFront, start, end, tiling.firstRow(i))
      const rowTo = lowerBound(rowInFront, rowFrom, end, tiling.firstRow(i + 1))
      const colFrom = lowerBound(rowInFront, start, end, tiling.firstRow(j))
      const colTo = lowerBound(rowInFront, colFrom, end, tiling.firstRow(j + 1))
      const shift = start - from.paddedPivots
      for (let a = from.pivotBands; a < from.bands; a++) {
        const top = from.firstRow(a) + shift
        const bottom = Math.min(rowTo, from.firstRow(a + 1) + shift)
        if (Math.max(top, rowFrom) >= bottom) continue
        for (let b = from.pivotBands; b <= a; b++) {
          const left = from.firstRow(b) + shift
          const right = Math.min(colTo, from.firstRow(b + 1) + shift)
          if (Math.max(left, colFrom) >= right) continue
          const address = this.updateAt(child) + from.offset(a, b)
          const source = from.shape(this.childTile, a, b)
          const bank = bankOf(this.plan.updates, address)
          for (let plane = 0; plane < (source.complex ? 2 : 1); plane++) {
            const sourceAt = offsetInBank(address) + plane * source.plane - 4 * left
            const targetAt = this.tile.at + plane * this.tile.plane - 4 * tiling.firstRow(j)
            this.addRows(
              bank,
              sourceAt,
              targetAt,
              top,
              tiling.firstRow(i),
              Math.max(top, rowFrom),
              bottom,
              Math.max(left, colFrom),
              right,
            )
          }
        }
      }
      start = end
    }
  }

  /** Rows and columns are indices into `rowInFront`. Whole strips go at once where they can: this loop is hot. */
  private addRows(
    bank: Float64Array,
    sourceAt: number,
    targetAt: number,
    sourceTop: number,
    targetTop: number,
    rowFrom: number,
    rowTo: number,
    colFrom: number,
    colTo: number,
  ): void {
    const { rowInFront, tile, childTile } = this
    const { numbers } = this.thread.workspace
    for (let row = rowFrom; row < rowTo;) {
      const source = sourceAt + rowOffset(row - sourceTop, childTile.cols, childTile.lower)
      const target0 = targetAt + rowOffset(rowInFront[row] - targetTop, tile.cols, tile.lower)
      const count = (row - sourceTop) % 4 === 0 && row + 4 <= rowTo ? 4 : 1
      let col = colFrom
      if (count === 4) {
        const target1 = targetAt + rowOffset(rowInFront[row + 1] - targetTop, tile.cols, tile.lower)
        const target2 = targetAt + rowOffset(rowInFront[row + 2] - targetTop, tile.cols, tile.lower)
        const target3 = targetAt + rowOffset(rowInFront[row + 3] - targetTop, tile.cols, tile.lower)
        for (const end = Math.min(colTo, row + 4); col < end; col++) {
          const to = 4 * rowInFront[col]
          const from = source + 4 * col
          if (col <= row) numbers[target0 + to] += bank[from]
          if (col <= row + 1) numbers[target1 + to] += bank[from + 1]
          if (col <= row + 2) numbers[target2 + to] += bank[from + 2]
          numbers[target3 + to] += bank[from + 3]
        }
      } else {
        for (const end = Math.min(colTo, row + 1); col < end; col++)
          numbers[target0 + 4 * rowInFront[col]] += bank[source + 4 * col]
      }
      row += count
    }
  }
}
