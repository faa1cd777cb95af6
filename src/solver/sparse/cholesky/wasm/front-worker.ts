import { Far, Store, write } from '../../../runtime/wasm/far'
import { callBack, raiseFlag, waitFor } from '../../../runtime/wasm/host'
import { Doubles, Ints, Span } from '../../../runtime/wasm/span'
import { Block } from '../../../dense/wasm/block'
import { factor, solveRight, subtractProduct } from '../../../dense/wasm/kernels'
import { COLUMN } from '../../../dense/wasm/strips'
import { Factor } from './factor'
import { FrontTree, NO_CHILD } from './front-tree'
import { TILE, Tiling } from './tiling'

@unmanaged
export class FrontWorkerPlan {
  factor: Factor
  subtrees: Ints
  /** For each band of the shared front in hand, how far its work has come. */
  progress: Ints
  updates: Store
  updateAt: Doubles
  stackLength: f64
  largestElement: i32
}

/** Stands for the root of the subtree in hand, while a shared front is. */
const SHARED = -1

/** The first index from `from` on whose value is at least `value`, in an ascending array; else `to`. */
function lowerBound(values: Ints, from: i32, to: i32, value: i32): i32 {
  if (from === to || values[from] >= value) return from
  if (values[to - 1] < value) return to
  while (from < to) {
    const middle = (from + to) >> 1
    if (values[middle] < value) from = middle + 1
    else to = middle
  }
  return from
}

/** One thread's share of the multifrontal factorisation. A tile is finished in one go, looking left. */
@unmanaged
export class FrontWorker {
  readonly plan: FrontWorkerPlan
  readonly tree: FrontTree
  root: i32 = SHARED
  private front: i32 = -1
  private readonly source: i32
  private readonly thread: i32
  private readonly tiling: Tiling
  private readonly childTiling: Tiling
  private readonly childTile: Block
  private readonly tile: Block = new Block(TILE, TILE, false)
  private readonly left: Block = new Block(TILE, TILE, false)
  private readonly right: Block = new Block(TILE, TILE, false)
  /** The open front's row for each border row of each of its children, child after child. */
  private readonly rowInFront: Ints

  constructor(plan: FrontWorkerPlan, thread: i32, source: i32) {
    const childRows = max(TILE, plan.largestElement)
    this.plan = plan
    this.tree = plan.factor.tree
    this.thread = thread
    this.source = source
    this.tiling = new Tiling(plan.factor.tree)
    this.childTiling = new Tiling(plan.factor.tree)
    this.childTile = new Block(childRows, childRows, false)
    this.rowInFront = Span.allocate<i32>(plan.factor.mostRows)
  }

  takeElement(leaf: i32): void {
    const matrix = <usize>callBack(this.source, this.tree.element[leaf], 0)
    write(this.updateAt(leaf, 0), matrix, <usize>(8 * this.childTiling.moveTo(leaf).updateLength))
  }

  open(front: i32): Tiling {
    if (front === this.front) return this.tiling
    this.front = front
    const tree = this.tree
    let next = 0
    for (let child = tree.lastChild(front); child !== NO_CHILD; child = tree.childBefore(child, front)) {
      for (let slot = tree.firstBorder[child]; slot < tree.firstBorder[child + 1]; slot++) {
        const first = tree.rowInParent[slot]
        for (let row = first, end = first + tree.sizeOf(tree.border[slot]); row < end; row++)
          this.rowInFront[next++] = row
      }
    }
    return this.tiling.moveTo(front)
  }

  finishTile(i: i32, j: i32): void {
    const tiling = this.tiling
    const isUpdate = j >= tiling.pivotBands
    const home = isUpdate ? this.updateAt(this.front, tiling.offset(i, j)) : this.factorAt(i, j)
    const tile = tiling.shape(this.tile, i, j).create(home).clear()
    this.addChildren(i, j)
    for (let k = 0; k < min(j, tiling.pivotBands); k++) {
      const left = this.finishedTile(this.left, i, k)
      subtractProduct(tile, left, i === j ? left : this.finishedTile(this.right, j, k))
    }
    if (!isUpdate && i === j) factor(tile, tiling.pivots - tiling.firstRow(i))
    else if (!isUpdate) solveRight(tile, this.finishedTile(this.right, j, j))
    tile.close()
  }

  private factorAt(i: i32, j: i32): Far {
    const factor = this.plan.factor
    return factor.tiles.at(factor.factorAt[this.front] + this.tiling.offset(i, j))
  }

  private updateAt(front: i32, offset: f64): Far {
    const plan = this.plan
    const at = plan.updateAt[front]
    const base = front < this.root ? plan.stackLength * (at < 0 ? this.thread + 1 : this.thread) : 0
    return plan.updates.at(base + at + offset)
  }

  private finishedTile(block: Block, i: i32, j: i32): Block {
    if (this.root === SHARED) waitFor(this.plan.progress.addressOf(i), j + 1)
    return this.tiling.shape(block, i, j).open(this.factorAt(i, j))
  }

  /** Adds to tile (i, j) what falls on it of the children's updates. Rows and columns are indices into `rowInFront`. */
  private addChildren(i: i32, j: i32): void {
    const tree = this.tree
    const tiling = this.tiling
    const rows = this.rowInFront
    let start = 0
    for (let child = tree.lastChild(this.front); child !== NO_CHILD; child = tree.childBefore(child, this.front)) {
      const from = this.childTiling.moveTo(child)
      const end = start + from.border
      const rowFrom = lowerBound(rows, start, end, tiling.firstRow(i))
      const rowTo = lowerBound(rows, rowFrom, end, tiling.firstRow(i + 1))
      const colFrom = lowerBound(rows, start, end, tiling.firstRow(j))
      const colTo = lowerBound(rows, colFrom, end, tiling.firstRow(j + 1))
      const shift = start - from.paddedPivots
      for (let a = from.pivotBands; a < from.bands; a++) {
        const top = from.firstRow(a) + shift
        const bottom = min(rowTo, from.firstRow(a + 1) + shift)
        if (max(top, rowFrom) >= bottom) continue
        for (let b = from.pivotBands; b <= a; b++) {
          const left = from.firstRow(b) + shift
          const right = min(colTo, from.firstRow(b + 1) + shift)
          if (max(left, colFrom) >= right) continue
          const source = from.shape(this.childTile, a, b).open(this.updateAt(child, from.offset(a, b)))
          for (let row = max(top, rowFrom), count = 0; row < bottom; row += count) {
            count = row + 1 < bottom && staysPaired(row - top, rows[row], rows[row + 1]) ? 2 : 1
            const sourceRow = source.entry(row - top, -left)
            const targetRow = this.tile.entry(rows[row] - tiling.firstRow(i), -tiling.firstRow(j))
            const first = max(left, colFrom)
            const last = min(right, row + count)
            addRows(targetRow, sourceRow, rows, first, last, count)
            if (source.complex) addRows(targetRow + this.tile.plane, sourceRow + source.plane, rows, first, last, count)
          }
        }
      }
      start = end
    }
  }
}

/** Whether a row and the next lie side by side in one strip, both in the child and in the front. */
function staysPaired(childRow: i32, frontRow: i32, nextFrontRow: i32): bool {
  return (childRow & 3) !== 3 && (frontRow & 3) !== 3 && nextFrontRow === frontRow + 1
}

/** One row, or a pair at once. */
function addRows(target: usize, source: usize, targetCols: Ints, from: i32, to: i32, count: i32): void {
  for (let col = from; col < to; col++) {
    const at = target + targetCols[col] * COLUMN
    if (count === 2) v128.store(at, f64x2.add(v128.load(at), v128.load(source + col * COLUMN)))
    else store<f64>(at, load<f64>(at) + load<f64>(source + col * COLUMN))
  }
}

/** `source` is a callback from an element to the address of its matrix. */
export function newFrontWorker(plan: FrontWorkerPlan, thread: i32, source: i32): FrontWorker {
  return new FrontWorker(plan, thread, source)
}

export function factorSubtree(worker: FrontWorker, task: i32): void {
  worker.root = worker.plan.subtrees[task]
  for (let front = worker.tree.firstDescendant[worker.root]; front <= worker.root; front++) {
    if (worker.tree.isLeaf(front)) {
      worker.takeElement(front)
      continue
    }
    const bands = worker.open(front).bands
    for (let j = 0; j < bands; j++) for (let i = j; i < bands; i++) worker.finishTile(i, j)
  }
}

/** Tasks go column by column, so each waits only for earlier ones. */
export function factorSharedTile(worker: FrontWorker, task: i32, front: i32): void {
  worker.root = SHARED
  const tiling = worker.open(front)
  let j = 0
  for (; task >= tiling.bands - j; j++) task -= tiling.bands - j
  worker.finishTile(j + task, j)
  if (j < tiling.pivotBands) raiseFlag(worker.plan.progress.addressOf(j + task))
}
