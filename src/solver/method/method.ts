// All that a study knows of a method. ../study/methods.ts lists those that there are.
import type { Mesh } from '../mesh/mesh.ts'
import type { Assignment } from '../problem/conditions.ts'
import type { Physics } from '../problem/physics.ts'
import type { Field } from '../space/field.ts'
import type { Space } from '../space/space.ts'
import type { KernelChoice } from '../threads/kernel-choice.ts'
import type { Team } from '../threads/team.ts'
import type { Limits, SolverKind, TooLarge } from './limits.ts'
import type { MethodFigures, SolvePhase } from './results.ts'

/** A model at one frequency, on the space that it is to be solved in. */
export interface DiscreteProblem {
  readonly physics: Physics
  readonly assignment: Assignment
  readonly space: Space
}

export interface Method {
  /** Rounding swamps a cell whose k·h is not far below this. */
  readonly smallestKh: number
  unknownCount(space: Space): number
  predictAccuracy(physics: Physics, mesh: Mesh, assignment: Assignment): AccuracyForecast
  predictCost(problem: DiscreteProblem, limits: Limits): CostForecast
  /** The solver lives as long as the team. */
  createSolver(team: Team, kernels: KernelChoice, limits: Limits): MethodSolver
}

/** How finely a mesh resolves the waves, before any solve. */
export interface AccuracyForecast {
  /** Along the longest edge of the worst cell. */
  readonly cellsPerWavelength: number
  /** The relative error to expect of a smooth travelling wave. Corners and resonances add to it. */
  predictedError(order: number): number
  /** What `order: auto` begins with. */
  orderFor(tolerance: number | undefined): number
}

export interface CostForecast {
  readonly solver: SolverKind
  /** Within a factor of about two: the ordering, which settles it, is not known yet. */
  readonly bytes: number
  readonly fits: boolean
  /** Only if it is so far from fitting that trying would be a waste. */
  readonly refusal?: TooLarge
}

export interface SolveRequest extends DiscreteProblem {
  /** For each cell, its cell in the mesh of the solve before, if that was refined. */
  readonly parents?: Uint32Array
  readonly onPhase: (phase: SolvePhase) => void
}

export interface MethodSolution {
  /** The total field, and that less the free fields of ../problem/free-field.ts. */
  readonly field: Field
  readonly solved: Field
  /** η_K² for each cell. */
  readonly indicators: Float64Array
  readonly figures: MethodFigures
  /** Whether iterative refinement confirmed it. */
  readonly isSettled: boolean
  /** Reasons for doubt that only this method has. */
  readonly warnings: string[]
}

/** Solves one step after another, and keeps between them whatever still holds. */
export interface MethodSolver {
  /** Throws TooLarge or HeapFull if the step does not fit. */
  solve(request: SolveRequest): MethodSolution
  /** Takes up a saved solution, less its free fields, as if it had just found it. */
  resume(solved: Field): void
}
