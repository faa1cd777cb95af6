// The steps of ../two-level.ts, a group at a time. Vectors go by step, with each node padded.
// Each loop reads its blocks in one stream: upwards for products, and downwards for adjoints.
import { clear, close, copy, Far, open, read, Stream, write } from '../../../wasm/assembly/far'
import { raiseFlag, waitFor } from '../../../wasm/assembly/host'
import { Doubles, Ints } from '../../../wasm/assembly/span'
import { allocate } from '../../../wasm/assembly/workspace'
import { Block } from '../../dense/assembly/block'
import { addMultiple, dot, ENTRY, setMultiple } from '../../dense/assembly/vector'
import { IMAGE_COLS, LinkSystem } from './system'

const IMAGE_BYTES = ENTRY * IMAGE_COLS

@unmanaged
export class IterationHandPlan {
  system: LinkSystem
  x: Far
  r: Far
  d: Far
  t: Far
  w: Far
  /** Qᴴ r before it is added up: IMAGE_COLS entries for each step. The forward sweep clears it. */
  restricted: Far
  coarseLoad: Doubles
  coarseSolution: Doubles
  /** For each group, whether the sweep in hand has done it. */
  isSwept: Ints
}

/** One step's part of a vector. */
@unmanaged
class Window {
  private readonly vector: Far
  private readonly bytes: usize
  private readonly room: usize

  constructor(vector: Far, bytes: usize) {
    this.vector = vector
    this.bytes = bytes
    this.room = allocate(bytes)
  }

  open(step: i32): usize {
    return open(this.vector + <f64>this.bytes * step, this.bytes, this.room)
  }

  close(step: i32, at: usize): void {
    close(this.vector + <f64>this.bytes * step, at, this.bytes)
  }

  write(step: i32, from: usize): void {
    write(this.vector + <f64>this.bytes * step, from, this.bytes)
  }
}

@unmanaged
export class IterationHand {
  readonly plan: IterationHandPlan
  readonly system: LinkSystem
  readonly bytes: usize
  readonly x: Window
  readonly r: Window
  readonly d: Window
  readonly t: Window
  readonly w: Window
  readonly restricted: Window
  readonly block: Block
  readonly stream: Stream = new Stream()
  readonly sum: usize
  readonly coarse: usize = allocate(IMAGE_BYTES)

  constructor(plan: IterationHandPlan) {
    const bytes = ENTRY * plan.system.rows
    this.plan = plan
    this.system = plan.system
    this.bytes = bytes
    this.x = new Window(plan.x, bytes)
    this.r = new Window(plan.r, bytes)
    this.d = new Window(plan.d, bytes)
    this.t = new Window(plan.t, bytes)
    this.w = new Window(plan.w, bytes)
    this.restricted = new Window(plan.restricted, IMAGE_BYTES)
    this.block = new Block(plan.system.rows, plan.system.rows, false)
    this.sum = allocate(bytes)
  }

  openFactor(step: i32): Block {
    return this.block.openFrom(this.stream, this.system.diagonalIn(this.system.diagonals, this.block, step))
  }

  openLink(link: i32): Block {
    return this.block.openFrom(this.stream, this.system.blockOf(this.block, link))
  }

  openImage(link: i32): Block {
    return this.block.openFrom(this.stream, this.system.imageOf(this.block, link))
  }

  /** coarse ← the coarse solution at a step's coarse nodes. */
  gatherCoarse(step: i32): usize {
    const space = this.system.coarse
    const first = this.system.links.nodeOfStep[step] * space.nodesPerFine
    for (let shape = 0; shape < space.nodesPerFine; shape++)
      v128.store(
        this.coarse + ENTRY * shape,
        v128.load(this.plan.coarseSolution.addressOf(2 * space.nodesOfFine[first + shape])),
      )
    return this.coarse
  }

  awaitNeighbours(group: i32, isForward: bool): void {
    const links = this.system.links
    for (let slot = links.firstNeighbour[group]; slot < links.firstNeighbour[group + 1]; slot++)
      if (links.neighbours[slot] < group === isForward) waitFor(this.plan.isSwept.addressOf(links.neighbours[slot]), 1)
  }
}

export function newIterationHand(plan: IterationHandPlan): IterationHand {
  return new IterationHand(plan)
}

/** d ← the scaled load, and x, r and t ← 0. */
export function scaleLoad(hand: IterationHand, group: i32, load: Far): void {
  const links = hand.system.links
  const nodeBytes = ENTRY * hand.system.elements.nodeSize
  for (let step = links.firstStep[group]; step < links.firstStep[group + 1]; step++) {
    clear(hand.sum, hand.bytes)
    hand.x.write(step, hand.sum)
    hand.r.write(step, hand.sum)
    hand.t.write(step, hand.sum)
    read(hand.sum, load + <f64>nodeBytes * links.nodeOfStep[step], nodeBytes)
    hand.openFactor(step).solveLower(hand.sum)
    hand.d.write(step, hand.sum)
  }
}

export function unscaleSolution(hand: IterationHand, group: i32, solution: Far): void {
  const links = hand.system.links
  const nodeBytes = ENTRY * hand.system.elements.nodeSize
  for (let step = links.firstStep[group]; step < links.firstStep[group + 1]; step++) {
    copy(hand.sum, hand.x.open(step), hand.bytes)
    hand.openFactor(step).solveAdjoint(hand.sum)
    write(solution + <f64>nodeBytes * links.nodeOfStep[step], hand.sum, nodeBytes)
  }
}

/** d ← r + Q c + β d, and t ← d. */
export function turn(hand: IterationHand, group: i32, beta: f64): void {
  const links = hand.system.links
  const sum = hand.sum
  clear(hand.coarse, IMAGE_BYTES)
  for (let step = links.firstStep[group]; step < links.firstStep[group + 1]; step++) {
    setMultiple(sum, hand.d.open(step), hand.bytes, beta)
    addMultiple(sum, hand.r.open(step), hand.bytes, 1)
    for (let link = links.firstLink[step]; link < links.firstLink[step + 1]; link++)
      hand.openImage(link).addTimes(sum, hand.gatherCoarse(links.earlierStep[link]), 1)
    hand.d.write(step, sum)
    hand.t.write(step, sum)
  }
}

/** t ← (I + Lᴴ)⁻¹ t. `done` counts the groups from the last. */
export function sweepBackward(hand: IterationHand, done: i32): void {
  const links = hand.system.links
  const group = links.groupCount - 1 - done
  hand.awaitNeighbours(group, false)
  for (let step = links.firstStep[group + 1] - 1; step >= links.firstStep[group]; step--) {
    copy(hand.sum, hand.t.open(step), hand.bytes)
    for (let link = links.firstLink[step + 1] - 1; link >= links.firstLink[step]; link--) {
      const earlier = hand.t.open(links.earlierStep[link])
      hand.openLink(link).addAdjointTimes(earlier, hand.sum, -1)
      hand.t.close(links.earlierStep[link], earlier)
    }
  }
  raiseFlag(hand.plan.isSwept.addressOf(group))
}

/** w ← (I + L)⁻¹ (d − t). Returns its part of dᴴ (t + w). */
export function sweepForward(hand: IterationHand, group: i32, _next: i32): f64 {
  const links = hand.system.links
  const sum = hand.sum
  let energy: f64 = 0
  clear(hand.coarse, IMAGE_BYTES)
  hand.awaitNeighbours(group, true)
  for (let step = links.firstStep[group]; step < links.firstStep[group + 1]; step++) {
    const d = hand.d.open(step)
    const t = hand.t.open(step)
    copy(sum, d, hand.bytes)
    addMultiple(sum, t, hand.bytes, -1)
    for (let link = links.firstLink[step]; link < links.firstLink[step + 1]; link++)
      hand.openLink(link).addTimes(sum, hand.w.open(links.earlierStep[link]), -1)
    hand.w.write(step, sum)
    hand.restricted.write(step, hand.coarse)
    addMultiple(sum, t, hand.bytes, 1)
    energy += dot(d, sum, hand.system.rows)
  }
  raiseFlag(hand.plan.isSwept.addressOf(group))
  return energy
}

/** x += α t and r −= α (t + w), which is then restricted. Goes like the backward sweep, and returns its part of rᴴ r. */
export function advance(hand: IterationHand, done: i32, _next: i32, alpha: f64): f64 {
  const links = hand.system.links
  const group = links.groupCount - 1 - done
  let energy: f64 = 0
  for (let step = links.firstStep[group]; step < links.firstStep[group + 1]; step++) {
    const x = hand.x.open(step)
    const r = hand.r.open(step)
    const t = hand.t.open(step)
    addMultiple(x, t, hand.bytes, alpha)
    addMultiple(r, t, hand.bytes, -alpha)
    addMultiple(r, hand.w.open(step), hand.bytes, -alpha)
    energy += dot(r, r, hand.system.rows)
    hand.x.close(step, x)
    hand.r.close(step, r)
  }
  hand.awaitNeighbours(group, false)
  for (let step = links.firstStep[group + 1] - 1; step >= links.firstStep[group]; step--) {
    const r = hand.r.open(step)
    for (let link = links.firstLink[step + 1] - 1; link >= links.firstLink[step]; link--) {
      const restricted = hand.restricted.open(links.earlierStep[link])
      hand.openImage(link).addAdjointTimes(restricted, r, 1)
      hand.restricted.close(links.earlierStep[link], restricted)
    }
  }
  raiseFlag(hand.plan.isSwept.addressOf(group))
  return energy
}

/** The coarse load ← Qᴴ r, from what `advance` left. */
export function addUpRestricted(hand: IterationHand, from: i32, to: i32): void {
  const links = hand.system.links
  for (let node = from; node < to; node++) {
    let sum = f64x2.splat(0)
    for (let slot = links.firstRestricted[node]; slot < links.firstRestricted[node + 1]; slot++) {
      const entry = hand.plan.restricted + <f64>ENTRY * links.restrictedEntries[slot]
      sum = f64x2.add(sum, v128.load(open(entry, ENTRY, hand.coarse)))
    }
    v128.store(hand.plan.coarseLoad.addressOf(2 * node), sum)
  }
}
