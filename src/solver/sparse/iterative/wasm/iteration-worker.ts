// The steps of ../two-level.ts, a group at a time. Vectors go by step, with each node padded.
// Each loop reads its blocks in one stream: upwards for products, and downwards for adjoints.
import { clear, close, copy, Far, open, read, Stream, write } from '../../../runtime/wasm/far'
import { raiseFlag, waitFor } from '../../../runtime/wasm/host'
import { Doubles, Ints } from '../../../runtime/wasm/span'
import { allocate } from '../../../runtime/wasm/workspace'
import { Block } from '../../../dense/wasm/block'
import { addMultiple, dot, ENTRY, setMultiple } from '../../../dense/wasm/vector'
import { IMAGE_COLS, LinkSystem } from './system'

const IMAGE_BYTES = ENTRY * IMAGE_COLS

@unmanaged
export class IterationWorkerPlan {
  system: LinkSystem
  x: Far
  r: Far
  d: Far
  t: Far
  w: Far
  /** Qᴴ r before it is added up: IMAGE_COLS entries for each step. The forward relaxation clears it. */
  restricted: Far
  coarseLoad: Doubles
  coarseSolution: Doubles
  /** For each group, whether the relaxation in hand has done it. */
  isRelaxed: Ints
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
export class IterationWorker {
  readonly plan: IterationWorkerPlan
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

  constructor(plan: IterationWorkerPlan) {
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
      if (links.neighbours[slot] < group === isForward)
        waitFor(this.plan.isRelaxed.addressOf(links.neighbours[slot]), 1)
  }
}

export function newIterationWorker(plan: IterationWorkerPlan): IterationWorker {
  return new IterationWorker(plan)
}

/** d ← the scaled load, and x, r and t ← 0. */
export function scaleLoad(worker: IterationWorker, group: i32, load: Far): void {
  const links = worker.system.links
  const nodeBytes = ENTRY * worker.system.elements.nodeSize
  for (let step = links.firstStep[group]; step < links.firstStep[group + 1]; step++) {
    clear(worker.sum, worker.bytes)
    worker.x.write(step, worker.sum)
    worker.r.write(step, worker.sum)
    worker.t.write(step, worker.sum)
    read(worker.sum, load + <f64>nodeBytes * links.nodeOfStep[step], nodeBytes)
    worker.openFactor(step).solveLower(worker.sum)
    worker.d.write(step, worker.sum)
  }
}

export function unscaleSolution(worker: IterationWorker, group: i32, solution: Far): void {
  const links = worker.system.links
  const nodeBytes = ENTRY * worker.system.elements.nodeSize
  for (let step = links.firstStep[group]; step < links.firstStep[group + 1]; step++) {
    copy(worker.sum, worker.x.open(step), worker.bytes)
    worker.openFactor(step).solveAdjoint(worker.sum)
    write(solution + <f64>nodeBytes * links.nodeOfStep[step], worker.sum, nodeBytes)
  }
}

/** d ← r + Q c + β d, and t ← d. */
export function turn(worker: IterationWorker, group: i32, beta: f64): void {
  const links = worker.system.links
  const sum = worker.sum
  clear(worker.coarse, IMAGE_BYTES)
  for (let step = links.firstStep[group]; step < links.firstStep[group + 1]; step++) {
    setMultiple(sum, worker.d.open(step), worker.bytes, beta)
    addMultiple(sum, worker.r.open(step), worker.bytes, 1)
    for (let link = links.firstLink[step]; link < links.firstLink[step + 1]; link++)
      worker.openImage(link).addTimes(sum, worker.gatherCoarse(links.earlierStep[link]), 1)
    worker.d.write(step, sum)
    worker.t.write(step, sum)
  }
}

/** t ← (I + Lᴴ)⁻¹ t. `done` counts the groups from the last. */
export function relaxBackward(worker: IterationWorker, done: i32): void {
  const links = worker.system.links
  const group = links.groupCount - 1 - done
  worker.awaitNeighbours(group, false)
  for (let step = links.firstStep[group + 1] - 1; step >= links.firstStep[group]; step--) {
    copy(worker.sum, worker.t.open(step), worker.bytes)
    for (let link = links.firstLink[step + 1] - 1; link >= links.firstLink[step]; link--) {
      const earlier = worker.t.open(links.earlierStep[link])
      worker.openLink(link).addAdjointTimes(earlier, worker.sum, -1)
      worker.t.close(links.earlierStep[link], earlier)
    }
  }
  raiseFlag(worker.plan.isRelaxed.addressOf(group))
}

/** w ← (I + L)⁻¹ (d − t). Returns its part of dᴴ (t + w). */
export function relaxForward(worker: IterationWorker, group: i32, _next: i32): f64 {
  const links = worker.system.links
  const sum = worker.sum
  let energy: f64 = 0
  clear(worker.coarse, IMAGE_BYTES)
  worker.awaitNeighbours(group, true)
  for (let step = links.firstStep[group]; step < links.firstStep[group + 1]; step++) {
    const d = worker.d.open(step)
    const t = worker.t.open(step)
    copy(sum, d, worker.bytes)
    addMultiple(sum, t, worker.bytes, -1)
    for (let link = links.firstLink[step]; link < links.firstLink[step + 1]; link++)
      worker.openLink(link).addTimes(sum, worker.w.open(links.earlierStep[link]), -1)
    worker.w.write(step, sum)
    worker.restricted.write(step, worker.coarse)
    addMultiple(sum, t, worker.bytes, 1)
    energy += dot(d, sum, worker.system.rows)
  }
  raiseFlag(worker.plan.isRelaxed.addressOf(group))
  return energy
}

/** x += α t and r −= α (t + w), which is then restricted. Goes like the backward relaxation, and returns its part of rᴴ r. */
export function advance(worker: IterationWorker, done: i32, _next: i32, alpha: f64): f64 {
  const links = worker.system.links
  const group = links.groupCount - 1 - done
  let energy: f64 = 0
  for (let step = links.firstStep[group]; step < links.firstStep[group + 1]; step++) {
    const x = worker.x.open(step)
    const r = worker.r.open(step)
    const t = worker.t.open(step)
    addMultiple(x, t, worker.bytes, alpha)
    addMultiple(r, t, worker.bytes, -alpha)
    addMultiple(r, worker.w.open(step), worker.bytes, -alpha)
    energy += dot(r, r, worker.system.rows)
    worker.x.close(step, x)
    worker.r.close(step, r)
  }
  worker.awaitNeighbours(group, false)
  for (let step = links.firstStep[group + 1] - 1; step >= links.firstStep[group]; step--) {
    const r = worker.r.open(step)
    for (let link = links.firstLink[step + 1] - 1; link >= links.firstLink[step]; link--) {
      const restricted = worker.restricted.open(links.earlierStep[link])
      worker.openImage(link).addAdjointTimes(restricted, r, 1)
      worker.restricted.close(links.earlierStep[link], restricted)
    }
  }
  raiseFlag(worker.plan.isRelaxed.addressOf(group))
  return energy
}

/** The coarse load ← Qᴴ r, from what `advance` left. */
export function addUpRestricted(worker: IterationWorker, from: i32, to: i32): void {
  const links = worker.system.links
  for (let node = from; node < to; node++) {
    let sum = f64x2.splat(0)
    for (let slot = links.firstRestricted[node]; slot < links.firstRestricted[node + 1]; slot++) {
      const entry = worker.plan.restricted + <f64>ENTRY * links.restrictedEntries[slot]
      sum = f64x2.add(sum, v128.load(open(entry, ENTRY, worker.coarse)))
    }
    v128.store(worker.plan.coarseLoad.addressOf(2 * node), sum)
  }
}
