import type { Crew, Team } from '../../threads/team.ts'
import type { CrewId } from '../../threads/thread.ts'
import { reserveStore } from '../block-store.ts'
import type { Elements, ElementSource } from '../elements.ts'
import type { LinearSolver } from '../linear-solver.ts'
import type { Dissection } from './dissection.ts'
import { FrontHand, type Factor } from './front-hand.ts'
import { buildFrontTree, type FrontTree } from './front-tree.ts'
import { planFronts, type Schedule } from './schedule.ts'
import { SweepHand } from './sweep-hand.ts'
import { Tiling } from './tiling.ts'

/** All that depends on the pattern alone, so a sweep does it once. */
export interface Analysis {
  readonly tree: FrontTree
  readonly schedule: Schedule
}

/** Sorts each element's nodes into the order in which its matrix must come. */
export function analyse(elements: Elements, dissection: Dissection, threads: number, elementFlops: number): Analysis {
  const tree = buildFrontTree(elements, dissection)
  return { tree, schedule: planFronts(tree, threads, elementFlops) }
}

/** A multifrontal Cholesky factorisation. It lives until the team's enclosing scope ends. */
export class Cholesky implements LinearSolver {
  private readonly factor: Factor
  private readonly tiling: Tiling
  private readonly sweeps: Crew<SweepHand>

  constructor(team: Team, analysis: Analysis, source: CrewId<ElementSource>) {
    const [tree, schedule] = [team.arena.share(analysis.tree), team.arena.share(analysis.schedule)]
    const tiling = (this.tiling = new Tiling(tree))
    const mostBands = schedule.sharedFronts.reduce((most, front) => Math.max(most, tiling.moveTo(front).bands), 0)
    const tiles = reserveStore(team.arena, schedule.factorLength)
    this.factor = { tree, schedule, tiles, progress: team.arena.zeros(Int32Array, mostBands) }
    team.scope(() => this.factorise(team, source))
    this.sweeps = team.hire(SweepHand, {
      ...this.factor,
      vectors: team.arena.reserve(Float64Array, schedule.vectorLength),
    })
  }

  solve(b: Float64Array, x: Float64Array): number {
    const { sweeps, tiling } = this
    const { schedule, progress } = this.factor
    sweeps.forEach('forwardSubtree', schedule.subtrees.length, b)
    for (const front of schedule.sharedFronts) {
      progress.fill(0)
      sweeps.forEach('gatherLoad', 1, front, b)
      sweeps.forEach('forwardBand', tiling.moveTo(front).bands, front, true)
    }
    for (const front of schedule.sharedFronts.toReversed()) {
      progress.fill(0)
      sweeps.forEach('gatherBorder', 1, front, x)
      sweeps.forEach('backwardBand', tiling.moveTo(front).pivotBands, front, true)
      sweeps.forEach('scatterPivots', 1, front, x)
    }
    sweeps.forEach('backwardSubtree', schedule.subtrees.length, x)
    return 0
  }

  private factorise(team: Team, source: CrewId<ElementSource>): void {
    const { schedule, progress } = this.factor
    const crew = team.hire(FrontHand, {
      ...this.factor,
      source,
      updates: reserveStore(team.arena, schedule.updateLength),
    })
    const shares = Array.from(schedule.sharedFronts, (front) => this.tiling.moveTo(front).flops / (1 + schedule.flops))
    let done = 1 - shares.reduce((sum, share) => sum + share, 0)
    team.partOfPhase(0, done, () => crew.forEach('factorSubtree', schedule.subtrees.length))
    schedule.sharedFronts.forEach((front, index) => {
      progress.fill(0)
      const tiles = this.tiling.moveTo(front).tileCount
      team.partOfPhase(done, (done += shares[index]), () => crew.forEach('factorSharedTile', tiles, front))
    })
  }
}
