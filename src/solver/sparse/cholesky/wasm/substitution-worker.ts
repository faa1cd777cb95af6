import { clear, close, create, Far, open, read, Stream, write } from '../../../runtime/wasm/far'
import { raiseFlag, waitFor } from '../../../runtime/wasm/host'
import { Doubles, Ints } from '../../../runtime/wasm/span'
import { allocate } from '../../../runtime/wasm/workspace'
import { Block, padded } from '../../../dense/wasm/block'
import { addMultiple, ENTRY } from '../../../dense/wasm/vector'
import { Factor } from './factor'
import { FrontTree, NO_CHILD } from './front-tree'
import { TILE, Tiling } from './tiling'

// What a task does to its front, if not one band.
export const WHOLE_SUBTREE: i32 = -2
export const GATHER: i32 = -1
/** A shared front's flags: one for the fronts next to it, one for its gathering, and then one a band. */
export const FIRST_BAND_FLAG: i32 = 2
const GATHERED_FLAG = 1
export const NO_FLAGS: i32 = -1

/** The tasks of one triangular solve, in an order in which each waits only for earlier ones. See ../substitution-tasks.ts. */
@unmanaged
export class SubstitutionTasks {
  fronts: Ints
  bands: Ints
  /** Where the flags of its front start, and those of its front's parent. */
  ownFlags: Ints
  parentFlags: Ints
  /** How many tasks its front's children have. */
  awaited: Ints
}

@unmanaged
export class SubstitutionWorkerPlan {
  forward: SubstitutionTasks
  backward: SubstitutionTasks
  flags: Ints
  factor: Factor
  /** Each front's right-hand side, which the substitutions turn into its part of the solution. */
  vectors: Far
  vectorAt: Doubles
}

/** One thread's share of the two triangular solves, a band of a front at a time. */
@unmanaged
export class SubstitutionWorker {
  readonly plan: SubstitutionWorkerPlan
  readonly tree: FrontTree
  readonly tiling: Tiling
  readonly ownRoom: usize
  readonly otherRoom: usize
  private readonly stream: Stream = new Stream()
  private readonly tile: Block = new Block(TILE, TILE, false)

  constructor(plan: SubstitutionWorkerPlan) {
    this.plan = plan
    this.tree = plan.factor.tree
    this.tiling = new Tiling(plan.factor.tree)
    this.ownRoom = allocate(ENTRY * plan.factor.mostRows)
    this.otherRoom = allocate(ENTRY * plan.factor.mostRows)
  }

  rowOf(front: i32, row: i32): Far {
    return this.plan.vectors + 8 * this.plan.vectorAt[front] + <f64>ENTRY * row
  }

  /** A node of a vector of the whole system. */
  nodeOf(vector: Far, rank: i32): Far {
    return vector + <f64>ENTRY * this.tree.unknownOfRank[rank]
  }

  /** Returns the bytes read. */
  @inline
  readNode(to: usize, vector: Far, rank: i32): usize {
    const bytes = ENTRY * this.tree.sizeOf(rank)
    read(to, this.nodeOf(vector, rank), bytes)
    return bytes
  }

  openTile(front: i32, i: i32, j: i32): Block {
    const factor = this.plan.factor
    return this.tiling
      .shape(this.tile, i, j)
      .openFrom(this.stream, factor.tiles.at(factor.factorAt[front] + this.tiling.offset(i, j)))
  }

  openBand(front: i32, band: i32, room: usize): usize {
    return open(this.rowOf(front, this.tiling.firstRow(band)), ENTRY * this.tiling.height(band), room)
  }

  /** A front in a subtree has NO_FLAGS, and need not wait. */
  awaitFlag(flags: i32, offset: i32, value: i32): void {
    if (flags !== NO_FLAGS) waitFor(this.plan.flags.addressOf(flags + offset), value)
  }

  raiseFlag(flags: i32, offset: i32): void {
    if (flags !== NO_FLAGS) raiseFlag(this.plan.flags.addressOf(flags + offset))
  }

  finishBand(front: i32, band: i32, at: usize, flags: i32): void {
    close(this.rowOf(front, this.tiling.firstRow(band)), at, ENTRY * this.tiling.height(band))
    this.raiseFlag(flags, FIRST_BAND_FLAG + band)
  }
}

export function newSubstitutionWorker(plan: SubstitutionWorkerPlan): SubstitutionWorker {
  return new SubstitutionWorker(plan)
}

/** Starts a front's vector: b at its pivots, plus what its children pass up. */
function gatherLoad(worker: SubstitutionWorker, front: i32, b: Far): void {
  const tree = worker.tree
  const tiling = worker.tiling.moveTo(front)
  const own = create(worker.rowOf(front, 0), worker.ownRoom)
  for (let rank = tree.firstPivot[front], at = own; rank < tree.firstPivot[front + 1]; rank++)
    at += worker.readNode(at, b, rank)
  clear(own + ENTRY * tiling.pivots, ENTRY * (tiling.rows - tiling.pivots))
  for (let child = tree.lastChild(front); child !== NO_CHILD; child = tree.childBefore(child, front)) {
    if (tree.isLeaf(child)) continue
    const border = worker.rowOf(child, padded(tree.pivotRows(child)))
    let from = open(border, ENTRY * tree.borderRows[child], worker.otherRoom)
    for (let slot = tree.firstBorder[child], end = tree.firstBorder[child + 1]; slot < end; slot++) {
      const bytes = ENTRY * tree.sizeOf(tree.border[slot])
      addMultiple(own + ENTRY * tree.rowInParent[slot], from, bytes, 1)
      from += bytes
    }
  }
  close(worker.rowOf(front, 0), own, ENTRY * tiling.rows)
}

function gatherBorder(worker: SubstitutionWorker, front: i32, x: Far): void {
  const tree = worker.tree
  const tiling = worker.tiling.moveTo(front)
  const home = worker.rowOf(front, tiling.paddedPivots)
  const own = create(home, worker.ownRoom)
  for (let slot = tree.firstBorder[front], at = own; slot < tree.firstBorder[front + 1]; slot++)
    at += worker.readNode(at, x, tree.border[slot])
  close(home, own, ENTRY * tiling.border)
}

function scatterPivots(worker: SubstitutionWorker, front: i32, x: Far): void {
  const tree = worker.tree
  let at = open(worker.rowOf(front, 0), ENTRY * worker.tiling.moveTo(front).pivots, worker.ownRoom)
  for (let rank = tree.firstPivot[front]; rank < tree.firstPivot[front + 1]; rank++) {
    const bytes = ENTRY * tree.sizeOf(rank)
    write(worker.nodeOf(x, rank), at, bytes)
    at += bytes
  }
}

function forwardBand(worker: SubstitutionWorker, front: i32, band: i32, flags: i32): void {
  const pivotBands = worker.tiling.moveTo(front).pivotBands
  const own = worker.openBand(front, band, worker.ownRoom)
  for (let k = 0; k < min(band, pivotBands); k++) {
    const tile = worker.openTile(front, band, k)
    worker.awaitFlag(flags, FIRST_BAND_FLAG + k, 1)
    tile.addTimes(own, worker.openBand(front, k, worker.otherRoom), -1)
  }
  if (band < pivotBands) worker.openTile(front, band, band).solveLower(own)
  worker.finishBand(front, band, own, flags)
}

function backwardBand(worker: SubstitutionWorker, front: i32, band: i32, flags: i32): void {
  const tiling = worker.tiling.moveTo(front)
  const own = worker.openBand(front, band, worker.ownRoom)
  for (let i = tiling.bands - 1; i > band; i--) {
    const tile = worker.openTile(front, i, band)
    if (i < tiling.pivotBands) worker.awaitFlag(flags, FIRST_BAND_FLAG + i, 1)
    tile.addAdjointTimes(own, worker.openBand(front, i, worker.otherRoom), -1)
  }
  worker.openTile(front, band, band).solveAdjoint(own)
  worker.finishBand(front, band, own, flags)
}

function forwardSubtree(worker: SubstitutionWorker, root: i32, b: Far): void {
  for (let front = worker.tree.firstDescendant[root]; front <= root; front++) {
    if (worker.tree.isLeaf(front)) continue
    gatherLoad(worker, front, b)
    for (let band = 0; band < worker.tiling.bands; band++) forwardBand(worker, front, band, NO_FLAGS)
  }
}

function backwardSubtree(worker: SubstitutionWorker, root: i32, x: Far): void {
  for (let front = root; front >= worker.tree.firstDescendant[root]; front--) {
    if (worker.tree.isLeaf(front)) continue
    gatherBorder(worker, front, x)
    for (let band = worker.tiling.pivotBands - 1; band >= 0; band--) backwardBand(worker, front, band, NO_FLAGS)
    scatterPivots(worker, front, x)
  }
}

/** Each task tells its front's parent when it has ended. */
export function solveForward(worker: SubstitutionWorker, task: i32, b: Far): void {
  const tasks = worker.plan.forward
  const front = tasks.fronts[task]
  const flags = tasks.ownFlags[task]
  if (tasks.bands[task] === WHOLE_SUBTREE) forwardSubtree(worker, front, b)
  else if (tasks.bands[task] === GATHER) {
    worker.awaitFlag(flags, 0, tasks.awaited[task])
    gatherLoad(worker, front, b)
    worker.raiseFlag(flags, GATHERED_FLAG)
  } else {
    worker.awaitFlag(flags, GATHERED_FLAG, 1)
    forwardBand(worker, front, tasks.bands[task], flags)
  }
  worker.raiseFlag(tasks.parentFlags[task], 0)
}

/** A front's last task gives its pivots to x, and tells its children. */
export function solveBackward(worker: SubstitutionWorker, task: i32, x: Far): void {
  const tasks = worker.plan.backward
  const front = tasks.fronts[task]
  const band = tasks.bands[task]
  const flags = tasks.ownFlags[task]
  worker.awaitFlag(tasks.parentFlags[task], 0, 1)
  if (band === WHOLE_SUBTREE) return backwardSubtree(worker, front, x)
  if (band === GATHER) {
    gatherBorder(worker, front, x)
    worker.raiseFlag(flags, GATHERED_FLAG)
  } else {
    worker.awaitFlag(flags, GATHERED_FLAG, 1)
    backwardBand(worker, front, band, flags)
  }
  if (band === 0 || worker.tiling.pivotBands === 0) {
    scatterPivots(worker, front, x)
    worker.raiseFlag(flags, 0)
  }
}
