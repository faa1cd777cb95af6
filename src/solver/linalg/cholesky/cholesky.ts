import type { Crew, Team } from '../../threads/team.ts'
import type { CrewId } from '../../threads/thread.ts'
import type { Hands, Records } from '../../wasm/compiled.ts'
import { reserveStore } from '../block-store.ts'
import { largestElement, type Elements, type ElementSource } from '../elements.ts'
import type { LinearSolver } from '../linear-solver.ts'
import type { Dissection } from '../ordering/dissection.ts'
import { buildFrontTree, type FrontTree } from './front-tree.ts'
import { planFronts, type Schedule } from './schedule.ts'

/** All that depends on the pattern alone, so a sweep does it once. It lives until the team's enclosing scope ends. */
export interface Analysis {
  readonly tree: FrontTree
  readonly schedule: Schedule
  readonly largestElement: number
}

/** Sorts each element's nodes into the order in which its matrix must come. */
export function analyse(team: Team, elements: Elements, dissection: Dissection, elementFlops: number): Analysis {
  const tree = buildFrontTree(team, elements, dissection)
  return { tree, schedule: planFronts(team, tree, elementFlops), largestElement: largestElement(elements) }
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
    const { subtrees, sharedFronts, mostRows, factorAt, factorLength, vectorAt, vectorLength } = analysis.schedule
    const progress = arena.heap.reserve(Int32Array, Math.max(0, ...sharedFronts.map(({ bands }) => bands)))
    const vectors = arena.reserveVector(vectorLength)
    this.team = team
    this.analysis = analysis
    this.factor = {
      tree: analysis.tree,
      subtrees,
      mostRows,
      factorAt,
      progress,
      tiles: reserveStore(arena, factorLength),
    }
    this.sweeps = team.hireCompiled('SweepHand', { factor: this.factor, vectors, vectorAt })
  }

  /** `shareOfPhase` is how much of the current phase's progress this makes. */
  factorise(source: CrewId<ElementSource>, shareOfPhase = 1): this {
    const { team, factor } = this
    const { schedule, largestElement } = this.analysis
    const { updateAt, stackLength, sharedFronts } = schedule
    const shareOf = (flops: number): number => (shareOfPhase * flops) / (1 + schedule.flops)
    team.scope(() => {
      const updates = reserveStore(team.arena, schedule.updateLength)
      const crew = team.hireCompiled('FrontHand', { factor, updates, updateAt, stackLength, largestElement }, source)
      let done = sharedFronts.reduce((rest, { flops }) => rest - shareOf(flops), shareOfPhase)
      team.partOfPhase(0, done, () => crew.forEach('factorSubtree', schedule.subtrees.length))
      for (const { front, bands, flops } of sharedFronts) {
        factor.progress.fill(0)
        const tiles = (bands * (bands + 1)) / 2
        team.partOfPhase(done, (done += shareOf(flops)), () => crew.forEach('factorSharedTile', tiles, front))
      }
    })
    return this
  }

  solve(load: Float64Array, solution: Float64Array): number {
    const { sweeps } = this
    const { subtrees, sharedFronts } = this.analysis.schedule
    const [b, x] = [load, solution].map((vector) => this.team.arena.addressOf(vector))
    sweeps.forEach('forwardSubtree', subtrees.length, b)
    for (const { front, bands } of sharedFronts) {
      this.factor.progress.fill(0)
      sweeps.forEach('gatherLoad', 1, front, b)
      sweeps.forEach('forwardBand', bands, front, true)
    }
    for (const { front, pivotBands } of sharedFronts.toReversed()) {
      this.factor.progress.fill(0)
      sweeps.forEach('gatherBorder', 1, front, x)
      sweeps.forEach('backwardBand', pivotBands, front, true)
      sweeps.forEach('scatterPivots', 1, front, x)
    }
    sweeps.forEach('backwardSubtree', subtrees.length, x)
    return 0
  }
}
