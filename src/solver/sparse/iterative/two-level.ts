import type { WorkerGroup, Team } from '../../threads/team.ts'
import type { GroupId } from '../../threads/thread.ts'
import { constants, type CompiledWorkers, type Records } from '../../runtime/compiled.ts'
import { reserveStore, type BlockStore } from '../block-store.ts'
import { Cholesky, type Analysis } from '../cholesky/cholesky.ts'
import { largestElement, type Elements } from '../elements.ts'
import type { ElementSource } from '../../threads/workers.ts'
import type { LinearSolver } from '../linear-solver.ts'
import { coarseUnknowns, type CoarseSpace } from './coarse-space.ts'
import type { Links } from './links.ts'

/** All that the matrices of one pattern share. */
export interface Hierarchy {
  readonly coarse: CoarseSpace
  readonly links: Links
}

/** A healthy solve takes 10 to 50, and some hundreds where the coarse space helps little. */
const MOST_ITERATIONS = 2000
/** Ranges hold about this many matrix entries: enough to hide the cost of handing them out. */
const ENTRIES_PER_RANGE = 2 ** 14
const COARSE_UNKNOWNS_PER_RANGE = 2 ** 12
/** Of the work on the elements, beside scaling their links. */
const ELEMENT_SHARE = 0.8

/** Its message gives the facts. The likely cause is for the caller to add, who knows where the matrix came from. */
export class NotConverged extends Error {
  override readonly name = 'NotConverged'
}

/**
 * Conjugate gradients. One cycle of the preconditioner is a forward relaxation of block Gauss–Seidel, a direct solve on the
 * coarse space, and a backward relaxation. No node may lie in more than two elements. It lives until the team's
 * enclosing scope ends.
 *
 * By Eisenstat's trick, the cycle and the product together cost one product. With S scaled to I + L + Lᴴ, it iterates
 * on (I + L)⁻¹ S (I + Lᴴ)⁻¹, whose product with d is t + w, where t = (I + Lᴴ)⁻¹ d and w = (I + L)⁻¹ (d − t).
 * All that is left of the preconditioner is then I + Q (PᴴSP)⁻¹ Qᴴ, with Q = L P.
 */
export class TwoLevel implements LinearSolver {
  private readonly team: Team
  private readonly plan: Records['IterationWorkerPlan']
  private readonly workers: WorkerGroup<CompiledWorkers['IterationWorker']>
  private readonly coarseSolver: Cholesky
  private readonly groups: number

  /** `analysis` is of the coarse space. */
  constructor(
    team: Team,
    elements: Elements,
    hierarchy: Hierarchy,
    analysis: Analysis,
    source: GroupId<ElementSource>,
  ) {
    const { arena } = team
    const { coarse, links } = hierarchy
    const { nodeCount } = elements
    const storeFor = (offsets: Int32Array): BlockStore => reserveStore(arena, constants.SQUARE_LENGTH * offsets.at(-1)!)
    const [coarseLoad, coarseSolution] = [0, 0].map(() => arena.heap.reserve(Float64Array, 2 * coarseUnknowns(coarse)))
    const [x, r, d, t, w] = [0, 0, 0, 0, 0].map(() => arena.reserveVector(2 * links.rowsBefore[nodeCount]))
    const restricted = arena.reserveVector(2 * links.columnsBefore[nodeCount])
    const system = {
      elements,
      coarse,
      links,
      images: storeFor(links.imageAt),
      blocks: storeFor(links.blockAt),
      diagonals: storeFor(links.diagonalAt),
    }
    this.team = team
    this.groups = links.relaxation.groupCount
    this.plan = {
      system,
      x,
      r,
      d,
      t,
      w,
      restricted,
      coarseLoad,
      coarseSolution,
      isRelaxed: arena.heap.reserve(Int32Array, this.groups),
    }
    this.workers = team.createCompiled('IterationWorker', this.plan)
    this.coarseSolver = new Cholesky(team, analysis)
    team.scope(() => {
      const plan = {
        system,
        addends: storeFor(links.diagonalAt),
        largestFine: largestElement(elements),
        largestCoarse: analysis.largestElement,
      }
      const builders = team.createCompiled('LinkWorker', plan, source)
      const grain = Math.ceil(ENTRIES_PER_RANGE / Math.max(1, links.mostRows) ** 2)
      this.coarseSolver.factorise(builders.id, ELEMENT_SHARE)
      builders.forRanges('factorDiagonals', nodeCount, grain)
      team.partOfPhase(ELEMENT_SHARE, 1, () => builders.forRanges('scaleLinks', nodeCount, grain))
    })
  }

  solve(b: Float64Array, x: Float64Array, goal: (gained: number) => number): number {
    const { team, workers, groups } = this
    // With t = 0, this makes r = (I + L)⁻¹ b.
    workers.forEach('scaleLoad', groups, team.arena.addressOf(b))
    this.relaxForward()
    const start = this.advance(-1)
    let target = goal(0)
    let iterations = 0
    for (let energy = start, beta = 0, gained = 0; !(energy <= target && energy >= 0); iterations++) {
      if (iterations === MOST_ITERATIONS || !(energy > 0)) throw notConverged(iterations, energy / start)
      workers.forEach('turn', groups, beta)
      this.plan.isRelaxed.fill(0)
      workers.forEach('relaxBackward', groups)
      const alpha = energy / this.relaxForward()
      target = goal((gained += alpha * energy))
      const next = this.advance(alpha)
      beta = next / energy
      energy = next
      team.onProgress(Math.min(1, Math.max(0, Math.log(start / energy) / Math.log(start / target))))
    }
    workers.forEach('unscaleSolution', groups, team.arena.addressOf(x))
    return iterations
  }

  private relaxForward(): number {
    this.plan.isRelaxed.fill(0)
    return this.workers.forRanges('relaxForward', this.groups, 1)
  }

  /** Moves along the search direction, and solves for the new residual on the coarse space. Returns that residual's energy. */
  private advance(alpha: number): number {
    const { workers, groups } = this
    const { coarseLoad, coarseSolution } = this.plan
    this.plan.isRelaxed.fill(0)
    const fine = workers.forRanges('advance', groups, 1, alpha)
    workers.forRanges('addUpRestricted', coarseLoad.length / 2, COARSE_UNKNOWNS_PER_RANGE)
    this.coarseSolver.solve(coarseLoad, coarseSolution)
    return fine + this.team.wasm.dot(coarseLoad.byteOffset, coarseSolution.byteOffset, coarseLoad.length / 2)
  }
}

const notConverged = (iterations: number, energyLeft: number): NotConverged =>
  new NotConverged(
    `The iterative solver did not converge: after ${iterations} iterations the residual was ` +
      `${Math.sqrt(Math.abs(energyLeft)).toExponential(1)} of its first size.`,
  )
