import type { Crew, Team } from '../../threads/team.ts'
import type { CrewId } from '../../threads/thread.ts'
import { reserveStore } from '../block-store.ts'
import { Cholesky, type Analysis } from '../cholesky/cholesky.ts'
import { padded, planeLength } from '../dense/block.ts'
import { elementCount, elementLength, elementRows, type Elements, type ElementSource } from '../elements.ts'
import type { LinearSolver } from '../linear-solver.ts'
import { CoarseHand } from './coarse-hand.ts'
import { ProductHand } from './product-hand.ts'
import type { CoarseSpace, ElementSystem } from './system.ts'

/** A healthy solve takes 10 to 100, and some hundreds on a domain of many wavelengths. */
const MOST_ITERATIONS = 2000
/** Ranges hold about this many matrix entries: enough to hide the cost of handing them out. */
const ENTRIES_PER_RANGE = 2 ** 16

export class NotConverged extends Error {
  override readonly name = 'NotConverged'
}

function layOut(team: Team, elements: Elements, coarse: CoarseSpace): ElementSystem {
  const { arena } = team
  const count = elementCount(elements)
  const matrixAt = arena.zeros(Float64Array, count + 1)
  const imageAt = arena.zeros(Float64Array, count + 1)
  const elementOfSlot = arena.reserve(Uint32Array, elements.nodes.length)
  const slotsOfNode = arena.reserve(Uint32Array, 2 * elements.nodeCount)
  const seen = new Uint8Array(elements.nodeCount)
  for (let element = 0; element < count; element++) {
    matrixAt[element + 1] = matrixAt[element] + elementLength(elements, element)
    const imagePlane = elementRows(elements, element) * elementRows(coarse.elements, element)
    imageAt[element + 1] = imageAt[element] + imagePlane * (1 + elements.isComplex[element])
    for (let slot = elements.first[element]; slot < elements.first[element + 1]; slot++) {
      elementOfSlot[slot] = element
      slotsOfNode[2 * elements.nodes[slot] + seen[elements.nodes[slot]]++] = slot
    }
  }
  const [matrices, images] = [matrixAt, imageAt].map((at) => reserveStore(arena, at[count]))
  return { elements, coarse, matrices, matrixAt, images, imageAt, elementOfSlot, slotsOfNode }
}

function layOutDiagonals(team: Team, { elements, elementOfSlot }: ElementSystem) {
  const isComplexNode = team.arena.zeros(Uint8Array, elements.nodeCount)
  elements.nodes.forEach((node, slot) => (isComplexNode[node] |= elements.isComplex[elementOfSlot[slot]]))
  const plane = planeLength(padded(elements.nodeSize), 0, true)
  const diagonalAt = team.arena.zeros(Float64Array, elements.nodeCount + 1)
  isComplexNode.forEach((complex, node) => (diagonalAt[node + 1] = diagonalAt[node] + plane * (1 + complex)))
  return { isComplexNode, diagonalAt, diagonals: reserveStore(team.arena, diagonalAt[elements.nodeCount]) }
}

/**
 * Conjugate gradients. One cycle of the preconditioner is damped block Jacobi, a direct solve on the coarse space,
 * and block Jacobi again. It lives until the team's enclosing scope ends.
 */
export class TwoLevel implements LinearSolver {
  private readonly team: Team
  private readonly system: ElementSystem
  private readonly crew: Crew<ProductHand>
  private readonly coarseSolver: Cholesky
  private readonly restricted: Float64Array
  private readonly coarseLoad: Float64Array
  private readonly coarseSolution: Float64Array
  private readonly z: Float64Array
  private readonly direction: Float64Array
  private readonly elementGrain: number
  private readonly nodeGrain: number

  constructor(team: Team, elements: Elements, coarse: CoarseSpace, analysis: Analysis, source: CrewId<ElementSource>) {
    const vector = (entries: number): Float64Array => team.arena.zeros(Float64Array, 2 * entries)
    const unknowns = elements.nodeCount * elements.nodeSize
    const system = (this.system = layOut(team, elements, coarse))
    this.team = team
    this.nodeGrain = Math.ceil(ENTRIES_PER_RANGE / elements.nodeSize ** 2)
    this.elementGrain = Math.ceil(this.nodeGrain / 8)
    this.restricted = vector(elements.nodeCount * coarse.nodesPerFine)
    const halves = [vector(unknowns), vector(unknowns)] as const
    this.crew = team.hire(ProductHand, {
      system,
      source,
      halves,
      restricted: this.restricted,
      ...layOutDiagonals(team, system),
    })
    team.partOfPhase(0, 1, () => this.crew.forRanges('storeElements', elementCount(elements), this.elementGrain))
    this.crew.forRanges('factorDiagonals', elements.nodeCount, this.nodeGrain)
    this.coarseSolver = new Cholesky(team, analysis, team.hire(CoarseHand, system).id)
    this.coarseLoad = vector(coarse.elements.nodeCount)
    this.coarseSolution = vector(coarse.elements.nodeCount)
    this.z = vector(unknowns)
    this.direction = vector(unknowns)
  }

  solve(r: Float64Array, x: Float64Array, goal: (gained: number) => number): number {
    const { crew, nodeGrain, z, direction } = this
    const { nodeCount } = this.system.elements
    x.fill(0)
    const start = this.precondition(r)
    let target = goal(0)
    let iterations = 0
    for (let energy = start, beta = 0, gained = 0; !(energy <= target && energy >= 0); iterations++) {
      if (iterations === MOST_ITERATIONS || !(energy > 0)) throw notConverged(iterations, energy / start)
      crew.forRanges('turn', nodeCount, nodeGrain, direction, z, beta)
      const alpha = energy / this.multiply(direction)
      crew.forRanges('advance', nodeCount, nodeGrain, x, r, direction, alpha)
      target = goal((gained += alpha * energy))
      const next = this.precondition(r)
      beta = next / energy
      energy = next
      this.team.onProgress(Math.min(1, Math.max(0, Math.log(start / energy) / Math.log(start / target))))
    }
    return iterations
  }

  private multiply(x: Float64Array): number {
    return this.crew.forRanges('multiply', elementCount(this.system.elements), this.elementGrain, x)
  }

  /** z ← M⁻¹ r. Returns rᴴ z. */
  private precondition(r: Float64Array): number {
    const { crew, nodeGrain, z, restricted, coarseLoad, coarseSolution } = this
    const { nodeCount } = this.system.elements
    const { nodesOfFine } = this.system.coarse
    crew.forRanges('smoothBefore', nodeCount, nodeGrain, r, z)
    this.multiply(z)
    crew.forRanges('restrict', nodeCount, nodeGrain, r)
    addUp(coarseLoad, restricted, nodesOfFine)
    this.coarseSolver.solve(coarseLoad, coarseSolution)
    crew.forRanges('prolong', nodeCount, nodeGrain, coarseSolution, z)
    crew.forRanges('addCoarseProduct', elementCount(this.system.elements), this.elementGrain, coarseSolution)
    return crew.forRanges('smoothAfter', nodeCount, nodeGrain, r, z)
  }
}

/** Each complex part goes to the entry of `sums` that `targets` names. */
function addUp(sums: Float64Array, parts: Float64Array, targets: Uint32Array): void {
  sums.fill(0)
  for (let part = 0; part < targets.length; part++) {
    sums[2 * targets[part]] += parts[2 * part]
    sums[2 * targets[part] + 1] += parts[2 * part + 1]
  }
}

const notConverged = (iterations: number, energyLeft: number): NotConverged =>
  new NotConverged(
    `The iterative solver did not converge: after ${iterations} iterations the residual was ` +
      `${Math.sqrt(Math.abs(energyLeft)).toExponential(1)} of its first size. The frequency may be at a resonance ` +
      'of an undamped model, or the mesh may have very flat cells. Try `solver: direct`.',
  )
