import type { WorkerGroup, Team } from '../../threads/team.ts'
import type { GroupId } from '../../threads/thread.ts'
import type { CompiledWorkers, Records } from '../../runtime/compiled.ts'
import { reserveStore } from '../block-store.ts'
import { checkElements, largestElement, type Elements } from '../elements.ts'
import type { ElementSource } from '../../threads/workers.ts'
import type { LinearSolver } from '../linear-solver.ts'
import type { Dissection } from '../ordering/dissection.ts'
import { buildFrontTree, type FrontTree } from './front-tree.ts'
import { planFronts, type Schedule } from './schedule.ts'
import { planSubstitutions, type SubstitutionPlan } from './substitution-tasks.ts'

/** All that the matrices of one pattern share. It lives until the team's enclosing scope ends. */
export interface Analysis {
  readonly tree: FrontTree
  readonly schedule: Schedule
  readonly substitutions: SubstitutionPlan
  readonly largestElement: number
}

/**
 * Sorts each element's nodes into the order in which its matrix must come. A node may lie in any number of elements.
 * `elementFlops` is what it costs to make one element's matrix.
 */
export function analyse(team: Team, elements: Elements, dissection: Dissection, elementFlops: number): Analysis {
  checkElements(elements)
  const tree = buildFrontTree(team, elements, dissection)
  const schedule = planFronts(team, tree, elementFlops)
  return {
    tree,
    schedule,
    substitutions: planSubstitutions(team.arena.heap, tree, schedule),
    largestElement: largestElement(elements),
  }
}

/**
 * A multifrontal Cholesky factorisation. It lives until the team's enclosing scope ends. Its tiles need some megabytes
 * of each thread's workspace, which the caller must have enlarged.
 */
export class Cholesky implements LinearSolver {
  private readonly team: Team
  private readonly analysis: Analysis
  private readonly factor: Records['Factor']
  private readonly substitutions: WorkerGroup<CompiledWorkers['SubstitutionWorker']>

  /** Takes the room for the factor. */
  constructor(team: Team, analysis: Analysis) {
    const { arena } = team
    const { mostRows, factorAt, factorLength, vectorAt, vectorLength } = analysis.schedule
    const vectors = arena.reserveVector(vectorLength)
    this.team = team
    this.analysis = analysis
    this.factor = { tree: analysis.tree, mostRows, factorAt, tiles: reserveStore(arena, factorLength) }
    this.substitutions = team.createCompiled('SubstitutionWorker', {
      ...analysis.substitutions,
      factor: this.factor,
      vectors,
      vectorAt,
    })
  }

  /**
   * Only once, since the solves keep copies of tiles that lie outside the heap.
   * `shareOfPhase` is how much of the current phase's progress this makes.
   */
  factorise(source: GroupId<ElementSource>, shareOfPhase = 1): this {
    const { team, factor } = this
    const { schedule, largestElement } = this.analysis
    const { subtrees, updateAt, stackLength, sharedFronts } = schedule
    const shareOf = (flops: number): number => (shareOfPhase * flops) / (1 + schedule.flops)
    team.scope(() => {
      const progress = team.arena.heap.reserve(Int32Array, Math.max(0, ...sharedFronts.map(({ bands }) => bands)))
      const updates = reserveStore(team.arena, schedule.updateLength)
      const plan = { factor, subtrees, progress, updates, updateAt, stackLength, largestElement }
      const workers = team.createCompiled('FrontWorker', plan, source)
      let done = sharedFronts.reduce((rest, { flops }) => rest - shareOf(flops), shareOfPhase)
      team.partOfPhase(0, done, () => workers.forEach('factorSubtree', subtrees.length))
      for (const { front, bands, flops } of sharedFronts) {
        progress.fill(0)
        const tiles = (bands * (bands + 1)) / 2
        team.partOfPhase(done, (done += shareOf(flops)), () => workers.forEach('factorSharedTile', tiles, front))
      }
    })
    return this
  }

  solve(b: Float64Array, x: Float64Array): number {
    const { arena } = this.team
    const { forward, backward, flags } = this.analysis.substitutions
    flags.fill(0)
    this.substitutions.forEach('solveForward', forward.fronts.length, arena.addressOf(b))
    flags.fill(0)
    this.substitutions.forEach('solveBackward', backward.fronts.length, arena.addressOf(x))
    return 0
  }
}
