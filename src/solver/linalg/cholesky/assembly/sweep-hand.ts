import { clear, close, create, Far, open, read, write } from '../../../wasm/assembly/far'
import { raiseFlag, waitFor } from '../../../wasm/assembly/host'
import { Doubles } from '../../../wasm/assembly/span'
import { allocate } from '../../../wasm/assembly/workspace'
import { Block, padded } from '../../dense/assembly/block'
import { addMultiple, ENTRY } from '../../dense/assembly/vector'
import { Factor } from './factor'
import { FrontTree, NO_CHILD } from './front-tree'
import { TILE, Tiling } from './tiling'

@unmanaged
export class SweepHandPlan {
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
    return this.tiling.shape(this.tile, i, j).open(factor.tiles.at(factor.factorAt[front] + this.tiling.offset(i, j)))
  }

  openBand(front: i32, band: i32, room: usize): usize {
    return open(this.rowOf(front, this.tiling.firstRow(band)), ENTRY * this.tiling.height(band), room)
  }

  awaitBand(band: i32, isShared: bool): void {
    if (isShared) waitFor(this.plan.factor.progress.addressOf(band), 1)
  }

  finishBand(front: i32, band: i32, at: usize, isShared: bool): void {
    close(this.rowOf(front, this.tiling.firstRow(band)), at, ENTRY * this.tiling.height(band))
    if (isShared) raiseFlag(this.plan.factor.progress.addressOf(band))
  }
}

export function newSweepHand(plan: SweepHandPlan): SweepHand {
  return new SweepHand(plan)
}

/** Starts a front's vector: b at its pivots, plus what its children pass up. */
export function gatherLoad(hand: SweepHand, _task: i32, front: i32, b: Far): void {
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

export function gatherBorder(hand: SweepHand, _task: i32, front: i32, x: Far): void {
  const tree = hand.tree
  const tiling = hand.tiling.moveTo(front)
  const home = hand.rowOf(front, tiling.paddedPivots)
  const own = create(home, hand.ownRoom)
  for (let slot = tree.firstBorder[front], at = own; slot < tree.firstBorder[front + 1]; slot++, at += hand.nodeBytes)
    read(at, hand.nodeOf(x, tree.border[slot]), hand.nodeBytes)
  close(home, own, ENTRY * tiling.border)
}

export function scatterPivots(hand: SweepHand, _task: i32, front: i32, x: Far): void {
  const tree = hand.tree
  let at = open(hand.rowOf(front, 0), ENTRY * hand.tiling.moveTo(front).pivots, hand.ownRoom)
  for (let rank = tree.firstPivot[front]; rank < tree.firstPivot[front + 1]; rank++, at += hand.nodeBytes)
    write(hand.nodeOf(x, rank), at, hand.nodeBytes)
}

export function forwardBand(hand: SweepHand, band: i32, front: i32, isShared: bool): void {
  const pivotBands = hand.tiling.moveTo(front).pivotBands
  const own = hand.openBand(front, band, hand.ownRoom)
  for (let k = 0; k < min(band, pivotBands); k++) {
    const tile = hand.openTile(front, band, k)
    hand.awaitBand(k, isShared)
    tile.addTimes(own, hand.openBand(front, k, hand.otherRoom), -1)
  }
  if (band < pivotBands) hand.openTile(front, band, band).solveLower(own)
  hand.finishBand(front, band, own, isShared)
}

/** `done` counts the pivot bands from the last. */
export function backwardBand(hand: SweepHand, done: i32, front: i32, isShared: bool): void {
  const tiling = hand.tiling.moveTo(front)
  const band = tiling.pivotBands - 1 - done
  const own = hand.openBand(front, band, hand.ownRoom)
  for (let i = tiling.bands - 1; i > band; i--) {
    const tile = hand.openTile(front, i, band)
    hand.awaitBand(i, isShared && i < tiling.pivotBands)
    tile.addAdjointTimes(own, hand.openBand(front, i, hand.otherRoom), -1)
  }
  hand.openTile(front, band, band).solveAdjoint(own)
  hand.finishBand(front, band, own, isShared)
}

export function forwardSubtree(hand: SweepHand, task: i32, b: Far): void {
  const root = hand.plan.factor.subtrees[task]
  for (let front = hand.tree.firstDescendant[root]; front <= root; front++) {
    if (hand.tree.isLeaf(front)) continue
    gatherLoad(hand, 0, front, b)
    for (let band = 0; band < hand.tiling.bands; band++) forwardBand(hand, band, front, false)
  }
}

export function backwardSubtree(hand: SweepHand, task: i32, x: Far): void {
  const root = hand.plan.factor.subtrees[task]
  for (let front = root; front >= hand.tree.firstDescendant[root]; front--) {
    if (hand.tree.isLeaf(front)) continue
    gatherBorder(hand, 0, front, x)
    for (let done = 0; done < hand.tiling.pivotBands; done++) backwardBand(hand, done, front, false)
    scatterPivots(hand, 0, front, x)
  }
}
