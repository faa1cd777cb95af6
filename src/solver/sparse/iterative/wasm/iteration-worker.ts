// The passes of ../two-level.ts, a group at a time. Vectors go by rank, with each node padded.
// Each loop reads its blocks in one stream: upwards for products, and downwards for adjoints.
import { clear, copy, Far, open, read, Stream, write } from '../../../runtime/wasm/far'
import { raiseFlag, waitFor } from '../../../runtime/wasm/host'
import { Doubles, Ints } from '../../../runtime/wasm/span'
import { allocate } from '../../../runtime/wasm/workspace'
import { Block } from '../../../dense/wasm/block'
import { addMultiple, dot, ENTRY, setMultiple } from '../../../dense/wasm/vector'
import { Links, Relaxation } from './links'
import { LinkSystem } from './system'
import { Window } from './window'

@unmanaged
export class IterationWorkerPlan {
  system: LinkSystem
  x: Far
  r: Far
  d: Far
  t: Far
  w: Far
  /** Qᴴ r before it is added up: an entry for each column of each rank. The forward relaxation clears it. */
  restricted: Far
  coarseLoad: Doubles
  coarseSolution: Doubles
  /** For each group, whether the relaxation in hand has done it. */
  isRelaxed: Ints
}

@unmanaged
export class IterationWorker {
  readonly plan: IterationWorkerPlan
  readonly system: LinkSystem
  readonly links: Links
  readonly relaxation: Relaxation
  readonly x: Window
  readonly r: Window
  readonly d: Window
  readonly t: Window
  readonly w: Window
  readonly restricted: Window
  /** Room for one node's unknowns, and for its columns of P. */
  readonly sum: usize
  readonly coarse: usize
  private readonly block: Block
  private readonly stream: Stream = new Stream()

  constructor(plan: IterationWorkerPlan) {
    const links = plan.system.links
    const rows = links.mostRows
    this.plan = plan
    this.system = plan.system
    this.links = links
    this.relaxation = links.relaxation
    this.x = new Window(plan.x, links.rowsBefore, rows)
    this.r = new Window(plan.r, links.rowsBefore, rows)
    this.d = new Window(plan.d, links.rowsBefore, rows)
    this.t = new Window(plan.t, links.rowsBefore, rows)
    this.w = new Window(plan.w, links.rowsBefore, rows)
    this.restricted = new Window(plan.restricted, links.columnsBefore, links.mostColumns)
    this.sum = allocate(ENTRY * rows)
    this.coarse = allocate(ENTRY * links.mostColumns)
    this.block = new Block(rows, max(rows, links.mostColumns), false)
  }

  openFactor(rank: i32): Block {
    return this.block.openFrom(this.stream, this.system.diagonalIn(this.system.diagonals, this.block, rank))
  }

  openLink(link: i32, rank: i32, earlier: i32): Block {
    return this.block.openFrom(this.stream, this.system.blockOf(this.block, link, rank, earlier))
  }

  openImage(link: i32, rank: i32, earlier: i32): Block {
    return this.block.openFrom(this.stream, this.system.imageOf(this.block, link, rank, earlier))
  }

  clearCoarse(): void {
    clear(this.coarse, ENTRY * this.links.mostColumns)
  }

  /** coarse ← the coarse solution at a rank's columns. What is left after them meets only the zeros of an image. */
  gatherCoarse(rank: i32): usize {
    const space = this.system.coarse
    const node = this.relaxation.nodeOfRank[rank]
    const solution = this.plan.coarseSolution
    for (let at = space.firstColumn[node], end = space.firstColumn[node + 1], to = this.coarse; at < end; to += ENTRY)
      v128.store(to, v128.load(solution.addressOf(2 * space.columns[at++])))
    return this.coarse
  }

  awaitNeighbours(group: i32, isForward: bool): void {
    const relaxation = this.relaxation
    for (let slot = relaxation.firstNeighbour[group]; slot < relaxation.firstNeighbour[group + 1]; slot++)
      if (relaxation.neighbours[slot] < group === isForward)
        waitFor(this.plan.isRelaxed.addressOf(relaxation.neighbours[slot]), 1)
  }
}

export function newIterationWorker(plan: IterationWorkerPlan): IterationWorker {
  return new IterationWorker(plan)
}

/** d ← the scaled load, and x, r and t ← 0. */
export function scaleLoad(worker: IterationWorker, group: i32, load: Far): void {
  const elements = worker.system.elements
  const relaxation = worker.relaxation
  for (let rank = relaxation.firstRank[group]; rank < relaxation.firstRank[group + 1]; rank++) {
    const node = relaxation.nodeOfRank[rank]
    clear(worker.sum, ENTRY * worker.links.rowsOf(rank))
    worker.x.write(rank, worker.sum)
    worker.r.write(rank, worker.sum)
    worker.t.write(rank, worker.sum)
    read(worker.sum, elements.partOf(load, node), ENTRY * elements.sizeOf(node))
    worker.openFactor(rank).solveLower(worker.sum)
    worker.d.write(rank, worker.sum)
  }
}

export function unscaleSolution(worker: IterationWorker, group: i32, solution: Far): void {
  const elements = worker.system.elements
  const relaxation = worker.relaxation
  for (let rank = relaxation.firstRank[group]; rank < relaxation.firstRank[group + 1]; rank++) {
    const node = relaxation.nodeOfRank[rank]
    copy(worker.sum, worker.x.open(rank), ENTRY * worker.links.rowsOf(rank))
    worker.openFactor(rank).solveAdjoint(worker.sum)
    write(elements.partOf(solution, node), worker.sum, ENTRY * elements.sizeOf(node))
  }
}

/** d ← r + Q c + β d, and t ← d. */
export function turn(worker: IterationWorker, group: i32, beta: f64): void {
  const links = worker.links
  const firstRank = worker.relaxation.firstRank
  const sum = worker.sum
  worker.clearCoarse()
  for (let rank = firstRank[group]; rank < firstRank[group + 1]; rank++) {
    const bytes = ENTRY * links.rowsOf(rank)
    setMultiple(sum, worker.d.open(rank), bytes, beta)
    addMultiple(sum, worker.r.open(rank), bytes, 1)
    for (let link = links.firstLink[rank]; link < links.firstLink[rank + 1]; link++) {
      const earlier = links.earlierRank[link]
      worker.openImage(link, rank, earlier).addTimes(sum, worker.gatherCoarse(earlier), 1)
    }
    worker.d.write(rank, sum)
    worker.t.write(rank, sum)
  }
}

/** t ← (I + Lᴴ)⁻¹ t. `done` counts the groups from the last. */
export function relaxBackward(worker: IterationWorker, done: i32): void {
  const links = worker.links
  const firstRank = worker.relaxation.firstRank
  const group = worker.relaxation.groupCount - 1 - done
  worker.awaitNeighbours(group, false)
  for (let rank = firstRank[group + 1] - 1; rank >= firstRank[group]; rank--) {
    copy(worker.sum, worker.t.open(rank), ENTRY * links.rowsOf(rank))
    for (let link = links.firstLink[rank + 1] - 1; link >= links.firstLink[rank]; link--) {
      const earlier = links.earlierRank[link]
      const t = worker.t.open(earlier)
      worker.openLink(link, rank, earlier).addAdjointTimes(t, worker.sum, -1)
      worker.t.close(earlier, t)
    }
  }
  raiseFlag(worker.plan.isRelaxed.addressOf(group))
}

/** w ← (I + L)⁻¹ (d − t). Returns its part of dᴴ (t + w). */
export function relaxForward(worker: IterationWorker, group: i32, _next: i32): f64 {
  const links = worker.links
  const firstRank = worker.relaxation.firstRank
  const sum = worker.sum
  let energy: f64 = 0
  worker.clearCoarse()
  worker.awaitNeighbours(group, true)
  for (let rank = firstRank[group]; rank < firstRank[group + 1]; rank++) {
    const rows = links.rowsOf(rank)
    const d = worker.d.open(rank)
    const t = worker.t.open(rank)
    copy(sum, d, ENTRY * rows)
    addMultiple(sum, t, ENTRY * rows, -1)
    for (let link = links.firstLink[rank]; link < links.firstLink[rank + 1]; link++) {
      const earlier = links.earlierRank[link]
      worker.openLink(link, rank, earlier).addTimes(sum, worker.w.open(earlier), -1)
    }
    worker.w.write(rank, sum)
    worker.restricted.write(rank, worker.coarse)
    addMultiple(sum, t, ENTRY * rows, 1)
    energy += dot(d, sum, rows)
  }
  raiseFlag(worker.plan.isRelaxed.addressOf(group))
  return energy
}

/** x += α t and r −= α (t + w), which is then restricted. Goes like the backward relaxation, and returns its part of rᴴ r. */
export function advance(worker: IterationWorker, done: i32, _next: i32, alpha: f64): f64 {
  const links = worker.links
  const firstRank = worker.relaxation.firstRank
  const group = worker.relaxation.groupCount - 1 - done
  let energy: f64 = 0
  for (let rank = firstRank[group]; rank < firstRank[group + 1]; rank++) {
    const rows = links.rowsOf(rank)
    const x = worker.x.open(rank)
    const r = worker.r.open(rank)
    const t = worker.t.open(rank)
    addMultiple(x, t, ENTRY * rows, alpha)
    addMultiple(r, t, ENTRY * rows, -alpha)
    addMultiple(r, worker.w.open(rank), ENTRY * rows, -alpha)
    energy += dot(r, r, rows)
    worker.x.close(rank, x)
    worker.r.close(rank, r)
  }
  worker.awaitNeighbours(group, false)
  for (let rank = firstRank[group + 1] - 1; rank >= firstRank[group]; rank--) {
    const r = worker.r.open(rank)
    for (let link = links.firstLink[rank + 1] - 1; link >= links.firstLink[rank]; link--) {
      const earlier = links.earlierRank[link]
      const restricted = worker.restricted.open(earlier)
      worker.openImage(link, rank, earlier).addAdjointTimes(restricted, r, 1)
      worker.restricted.close(earlier, restricted)
    }
  }
  raiseFlag(worker.plan.isRelaxed.addressOf(group))
  return energy
}

/** The coarse load ← Qᴴ r, from what `advance` left. */
export function addUpRestricted(worker: IterationWorker, from: i32, to: i32): void {
  const links = worker.links
  for (let unknown = from; unknown < to; unknown++) {
    let sum = f64x2.splat(0)
    for (let slot = links.firstRestricted[unknown]; slot < links.firstRestricted[unknown + 1]; slot++) {
      const entry = worker.plan.restricted + <f64>ENTRY * links.restrictedEntries[slot]
      sum = f64x2.add(sum, v128.load(open(entry, ENTRY, worker.coarse)))
    }
    v128.store(worker.plan.coarseLoad.addressOf(2 * unknown), sum)
  }
}
