import { Flags, Ints, Span } from '../../../runtime/wasm/span'
import { setWorkspaceLimit, setWorkspaceTop, workspaceLimit, workspaceTop } from '../../../runtime/wasm/workspace'
import { bisect } from './bisector'
import { CostModel } from './cost'
import { CellGraph, Part } from './part'

/** What bisecting a part allocates for each of its cells, at most. */
export const SCRATCH_PER_CELL: i32 = 96
/** A part of more cells than this works in its own stretch of the plan's scratch, not in its thread's workspace. */
const LARGE_PART = 2048

/**
 * The cells, halved again and again down to single ones. Each part is a range of `order`. The parts are numbered
 * in preorder from 0, and part i is cut where splits[i] says.
 */
@unmanaged
export class Dissection {
  order: Ints
  splits: Ints
}

@unmanaged
export class DissectorPlan {
  graph: CellGraph
  dissection: Dissection
  /** For each cell; `widths` has one more, and starts as zeros. */
  places: Ints
  widths: Ints
  scratch: Flags
}

@unmanaged
export class Dissector {
  readonly plan: DissectorPlan
  readonly model: CostModel

  constructor(plan: DissectorPlan) {
    this.plan = plan
    this.model = new CostModel(plan.graph.dim, changetype<Span<f32>>(plan.widths))
  }

  /** The result depends on order[from..to) alone, and nothing else of `order` is read or written. */
  split(from: i32, to: i32): i32 {
    if (to - from === 2) return from + 1
    const plan = this.plan
    const top = workspaceTop()
    const limit = workspaceLimit()
    if (to - from > LARGE_PART) {
      setWorkspaceTop(plan.scratch.addressOf(from * SCRATCH_PER_CELL))
      setWorkspaceLimit(plan.scratch.addressOf(to * SCRATCH_PER_CELL))
    }
    const order = plan.dissection.order
    const middle = bisect(new Part(plan.graph, order, from, to, plan.places), this.model, order, from)
    setWorkspaceTop(top)
    setWorkspaceLimit(limit)
    return middle
  }
}

export function newDissector(plan: DissectorPlan): Dissector {
  return new Dissector(plan)
}

/** Cuts part number `index`, and its halves in turn, `levels` deep. */
function cutPart(worker: Dissector, index: i32, from: i32, to: i32, levels: i32): void {
  if (to - from < 2 || levels === 0) return
  const middle = worker.split(from, to)
  worker.plan.dissection.splits[index] = middle
  cutPart(worker, index + 1, from, middle, levels - 1)
  cutPart(worker, index + middle - from, middle, to, levels - 1)
}

/** `parts` holds the index, the start and the end of each. */
export function cutListedPart(worker: Dissector, task: i32, parts: Ints, levels: i32): void {
  cutPart(worker, parts[3 * task], parts[3 * task + 1], parts[3 * task + 2], levels)
}
