import { clear, close, create, Far, open, read, Stream, write } from '../../../wasm/assembly/far'
import { raiseFlag, waitFor } from '../../../wasm/assembly/host'
import { Doubles, Ints } from '../../../wasm/assembly/span'
import { allocate } from '../../../wasm/assembly/workspace'
import { Block, padded } from '../../dense/assembly/block'
import { addMultiple, ENTRY } from '../../dense/assembly/vector'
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

/** The tasks of one sweep, in an order in which each waits only for earlier ones. See ../sweep-tasks.ts. */
@unmanaged
export class SweepTasks {
  fronts: Ints
  bands: Ints
  /** Where the flags of its front start, and those of its front's parent. */
  ownFlags: Ints
  parentFlags: Ints
  /** How many tasks its front's children have. */
  awaited: Ints
}

@unmanaged
export class SweepHandPlan {
  forward: SweepTasks
  backward: SweepTasks
  flags: Ints
  factor: Factor
  /** Each front's right-hand side, which the sweeps turn into its part of the solution. */
  vectors: Far
  vectorAt: Doubles
}

/** One thread's share of the two triangular solves, a band of a front at a time. */
@unmanaged
export class SweepHand {
  readonly plan: SweepHandPlan
  readonly tree: FrontTree
  readonly tiling: Tiling
  readonly nodeBytes: usize
  readonly ownRoom: usize
  readonly otherRoom: usize
  private readonly stream: Stream = new Stream()
  private readonly tile: Block = new Block(TILE, TILE, false)

  constructor(plan: SweepHandPlan) {
    this.plan = plan
    this.tree = plan.factor.tree
    this.tiling = new Tiling(plan.factor.tree)
    this.nodeBytes = ENTRY * plan.factor.tree.nodeSize
    this.ownRoom = allocate(ENTRY * plan.factor.mostRows)
    this.otherRoom = allocate(ENTRY * plan.factor.mostRows)
  }

  rowOf(front: i32, row: i32): Far {
    return this.plan.vectors + 8 * this.plan.vectorAt[front] + <f64>ENTRY * row
  }

  /** A node of a vector of the whole system. */
  nodeOf(vector: Far, rank: i32): Far {
    return vector + <f64>this.nodeBytes * this.tree.nodeOfRank[rank]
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

export function newSweepHand(plan: SweepHandPlan): SweepHand {
  return new SweepHand(plan)
}

/** Starts a front's vector: b at its pivots, plus what its children pass up. */
function gatherLoad(hand: SweepHand, front: i32, b: Far): void {
  const tree = hand.tree
  const tiling = hand.tiling.moveTo(front)
  const nodeBytes = hand.nodeBytes
  const own = create(hand.rowOf(front, 0), hand.ownRoom)
  for (let rank = tree.firstPivot[front], at = own; rank < tree.firstPivot[front + 1]; rank++, at += nodeBytes)
    read(at, hand.nodeOf(b, rank), nodeBytes)
  clear(own + ENTRY * tiling.pivots, ENTRY * (tiling.rows - tiling.pivots))
  for (let child = tree.lastChild(front); child !== NO_CHILD; child = tree.childBefore(child, front)) {
    if (tree.isLeaf(child)) continue
    const first = tree.firstBorder[child]
    const end = tree.firstBorder[child + 1]
    const pivots = padded((tree.firstPivot[child + 1] - tree.firstPivot[child]) * tree.nodeSize)
    let from = open(hand.rowOf(child, pivots), nodeBytes * (end - first), hand.otherRoom)
    for (let slot = first; slot < end; slot++, from += nodeBytes)
      addMultiple(own + ENTRY * tiling.rowOfPlace(tree.placeInParent[slot]), from, nodeBytes, 1)
  }
  close(hand.rowOf(front, 0), own, ENTRY * tiling.rows)
}

function gatherBorder(hand: SweepHand, front: i32, x: Far): void {
  const tree = hand.tree
  const tiling = hand.tiling.moveTo(front)
  const home = hand.rowOf(front, tiling.paddedPivots)
  const own = create(home, hand.ownRoom)
  for (let slot = tree.firstBorder[front], at = own; slot < tree.firstBorder[front + 1]; slot++, at += hand.nodeBytes)
    read(at, hand.nodeOf(x, tree.border[slot]), hand.nodeBytes)
  close(home, own, ENTRY * tiling.border)
}

function scatterPivots(hand: SweepHand, front: i32, x: Far): void {
  const tree = hand.tree
  let at = open(hand.rowOf(front, 0), ENTRY * hand.tiling.moveTo(front).pivots, hand.ownRoom)
  for (let rank = tree.firstPivot[front]; rank < tree.firstPivot[front + 1]; rank++, at += hand.nodeBytes)
    write(hand.nodeOf(x, rank), at, hand.nodeBytes)
}

function forwardBand(hand: SweepHand, front: i32, band: i32, flags: i32): void {
  const pivotBands = hand.tiling.moveTo(front).pivotBands
  const own = hand.openBand(front, band, hand.ownRoom)
  for (let k = 0; k < min(band, pivotBands); k++) {
    const tile = hand.openTile(front, band, k)
    hand.awaitFlag(flags, FIRST_BAND_FLAG + k, 1)
    tile.addTimes(own, hand.openBand(front, k, hand.otherRoom), -1)
  }
  if (band < pivotBands) hand.openTile(front, band, band).solveLower(own)
  hand.finishBand(front, band, own, flags)
}

function backwardBand(hand: SweepHand, front: i32, band: i32, flags: i32): void {
  const tiling = hand.tiling.moveTo(front)
  const own = hand.openBand(front, band, hand.ownRoom)
  for (let i = tiling.bands - 1; i > band; i--) {
    const tile = hand.openTile(front, i, band)
    if (i < tiling.pivotBands) hand.awaitFlag(flags, FIRST_BAND_FLAG + i, 1)
    tile.addAdjointTimes(own, hand.openBand(front, i, hand.otherRoom), -1)
  }
  hand.openTile(front, band, band).solveAdjoint(own)
  hand.finishBand(front, band, own, flags)
}

function forwardSubtree(hand: SweepHand, root: i32, b: Far): void {
  for (let front = hand.tree.firstDescendant[root]; front <= root; front++) {
    if (hand.tree.isLeaf(front)) continue
    gatherLoad(hand, front, b)
    for (let band = 0; band < hand.tiling.bands; band++) forwardBand(hand, front, band, NO_FLAGS)
  }
}

function backwardSubtree(hand: SweepHand, root: i32, x: Far): void {
  for (let front = root; front >= hand.tree.firstDescendant[root]; front--) {
    if (hand.tree.isLeaf(front)) continue
    gatherBorder(hand, front, x)
    for (let band = hand.tiling.pivotBands - 1; band >= 0; band--) backwardBand(hand, front, band, NO_FLAGS)
    scatterPivots(hand, front, x)
  }
}

/** Each task tells its front's parent when it has ended. */
export function solveForward(hand: SweepHand, task: i32, b: Far): void {
  const tasks = hand.plan.forward
  const front = tasks.fronts[task]
  const flags = tasks.ownFlags[task]
  if (tasks.bands[task] === WHOLE_SUBTREE) forwardSubtree(hand, front, b)
  else if (tasks.bands[task] === GATHER) {
    hand.awaitFlag(flags, 0, tasks.awaited[task])
    gatherLoad(hand, front, b)
    hand.raiseFlag(flags, GATHERED_FLAG)
  } else {
    hand.awaitFlag(flags, GATHERED_FLAG, 1)
    forwardBand(hand, front, tasks.bands[task], flags)
  }
  hand.raiseFlag(tasks.parentFlags[task], 0)
}

/** A front's last task gives its pivots to x, and tells its children. */
export function solveBackward(hand: SweepHand, task: i32, x: Far): void {
  const tasks = hand.plan.backward
  const front = tasks.fronts[task]
  const band = tasks.bands[task]
  const flags = tasks.ownFlags[task]
  hand.awaitFlag(tasks.parentFlags[task], 0, 1)
  if (band === WHOLE_SUBTREE) return backwardSubtree(hand, front, x)
  if (band === GATHER) {
    gatherBorder(hand, front, x)
    hand.raiseFlag(flags, GATHERED_FLAG)
  } else {
    hand.awaitFlag(flags, GATHERED_FLAG, 1)
    backwardBand(hand, front, band, flags)
  }
  if (band === 0 || hand.tiling.pivotBands === 0) {
    scatterPivots(hand, front, x)
    hand.raiseFlag(flags, 0)
  }
}
