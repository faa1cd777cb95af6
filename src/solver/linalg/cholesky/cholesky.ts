import type { Crew, Team } from '../../threads/team.ts'
import type { CrewId } from '../../threads/thread.ts'
import type { Hands, Records } from '../../wasm/compiled.ts'
import { reserveStore } from '../block-store.ts'
import { largestElement, type Elements, type ElementSource } from '../elements.ts'
import type { LinearSolver } from '../linear-solver.ts'
import type { Dissection } from '../ordering/dissection.ts'
import { buildFrontTree, type FrontTree } from './front-tree.ts'
import { planFronts, type Schedule } from './schedule.ts'
import { planSweeps, type SweepPlan } from './sweep-tasks.ts'

/** All that depends on the pattern alone, so a sweep does it once. It lives until the team's enclosing scope ends. */
export interface Analysis {
  readonly tree: FrontTree
  readonly schedule: Schedule
  readonly sweeps: SweepPlan
  readonly largestElement: number
}

/** Sorts each element's nodes into the order in which its matrix must come. */
export function analyse(team: Team, elements: Elements, dissection: Dissection, elementFlops: number): Analysis {
  const tree = buildFrontTree(team, elements, dissection)
  const schedule = planFronts(team, tree, elementFlops)
  return {
    tree,
    schedule,
    sweeps: planSweeps(team.arena.heap, tree, schedule),
    largestElement: largestElement(elements),
  }
}

/** A multifrontal Cholesky factorisation. It lives until the team's enclosing scope ends. */
export class Cholesky implements LinearSolver {
  private readonly team: Team
  private readonly analysis: Analysis
  private readonly factor: Records['Factor']
  private readonly sweeps: Crew<Hands['SweepHand']>

  /** Takes the room for the factor. */
  constructor(team: Team, analysis: Analysis) {
    const { arena } = team
    const { mostRows, factorAt, factorLength, vectorAt, vectorLength } = analysis.schedule
    const vectors = arena.reserveVector(vectorLength)
    this.team = team
    this.analysis = analysis
    this.factor = { tree: analysis.tree, mostRows, factorAt, tiles: reserveStore(arena, factorLength) }
    this.sweeps = team.hireCompiled('SweepHand', { ...analysis.sweeps, factor: this.factor, vectors, vectorAt })
  }

  /**
   * Only once, since the solves keep copies of tiles that lie outside the heap.
   * `shareOfPhase` is how much of the current phase's progress this makes.
   */
  factorise(source: CrewId<ElementSource>, shareOfPhase = 1): this {
    const { team, factor } = this
    const { schedule, largestElement } = this.analysis
    const { subtrees, updateAt, stackLength, sharedFronts } = schedule
    const shareOf = (flops: number): number => (shareOfPhase * flops) / (1 + schedule.flops)
    team.scope(() => {
      const progress = team.arena.heap.reserve(Int32Array, Math.max(0, ...sharedFronts.map(({ bands }) => bands)))
      const updates = reserveStore(team.arena, schedule.updateLength)
      const plan = { factor, subtrees, progress, updates, updateAt, stackLength, largestElement }
      const crew = team.hireCompiled('FrontHand', plan, source)
      let done = sharedFronts.reduce((rest, { flops }) => rest - shareOf(flops), shareOfPhase)
      team.partOfPhase(0, done, () => crew.forEach('factorSubtree', subtrees.length))
      for (const { front, bands, flops } of sharedFronts) {
        progress.fill(0)
        const tiles = (bands * (bands + 1)) / 2
        team.partOfPhase(done, (done += shareOf(flops)), () => crew.forEach('factorSharedTile', tiles, front))
      }
    })
    return this
  }

  solve(b: Float64Array, x: Float64Array): number {
    const { arena } = this.team
    const { forward, backward, flags } = this.analysis.sweeps
    flags.fill(0)
    this.sweeps.forEach('solveForward', forward.fronts.length, arena.addressOf(b))
    flags.fill(0)
    this.sweeps.forEach('solveBackward', backward.fronts.length, arena.addressOf(x))
    return 0
  }
}
