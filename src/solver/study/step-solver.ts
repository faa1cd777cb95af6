import { acousticFigures } from '../acoustics/figures.ts'
import { withFreeFields } from '../acoustics/free-projection.ts'
import { SoundField } from '../acoustics/sound-field.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { buildTopology, type Topology } from '../mesh/topology.ts'
import type { Limits } from '../method/limits.ts'
import type { Method, MethodSolver } from '../method/method.ts'
import type { SolvePhase } from '../method/results.ts'
import type { Case } from '../problem/case.ts'
import { assignConditions, type Assignment } from '../problem/conditions.ts'
import { Physics, type PhysicsInput } from '../problem/physics.ts'
import { KernelChoice } from '../threads/kernel-choice.ts'
import type { Team } from '../threads/team.ts'
import { firstOrderOf } from './methods.ts'
import { modelWarnings } from './model-warnings.ts'
import { locateProbes, probeFigures } from './probes.ts'
import type { Phase, Step, StepFigures } from './results.ts'
import type { ShapeCheck } from './shape/shape-check.ts'
import { stepWarnings } from './step-warnings.ts'

export interface StepRequest {
  readonly input: PhysicsInput
  readonly mesh: Mesh
  /** Left out, it is the case's own, or chosen for this mesh. */
  readonly order?: number
  /** For each cell, its cell in the mesh of the step before, if that was refined. */
  readonly parents?: Uint32Array
  /** Seconds that were spent on refining towards this mesh. */
  readonly refining?: number
  readonly onPhase: (phase: Phase) => void
}

const secondsSince = (start: number): number => (performance.now() - start) / 1000

/** Has a method solve the steps of one case, and adds what follows from any method's field. */
export class StepSolver {
  private readonly method: Method
  private readonly solver: MethodSolver
  private readonly shape: ShapeCheck | undefined
  private latest?: { mesh: Mesh; topology: Topology; assignment: Assignment }

  constructor(method: Method, team: Team, limits: Limits, blas: string, shape?: ShapeCheck) {
    this.shape = shape
    this.method = method
    this.solver = method.createSolver(team, new KernelChoice(team, blas), limits)
  }

  solve({ input, mesh, order: asked, parents, refining = 0, onPhase }: StepRequest): Step {
    const start = performance.now()
    const physics = new Physics(input)
    const { topology, assignment } = this.conditionsOn(input.problem, mesh)
    const order = asked ?? firstOrderOf(input.problem, () => this.method.predictAccuracy(physics, mesh, assignment))
    let solveSeconds = 0
    const timePhase = (phase: SolvePhase): void => {
      if (phase === 'estimating') solveSeconds = secondsSince(start)
      onPhase(phase)
    }
    const solution = this.solver.solve({ physics, assignment, space: { mesh, order }, parents, onPhase: timePhase })

    const sound = new SoundField(physics, assignment, solution.solved)
    const probes = locateProbes(input, mesh)
    const shapeError = this.shape?.errorOf(physics, solution.solved, solution.figures.norm)
    const figures: StepFigures = {
      ...solution.figures,
      ...(shapeError !== undefined && { shapeError }),
      probes: probeFigures(sound, probes.found),
      ...acousticFigures(sound, topology),
      seconds: { solve: solveSeconds, total: refining + secondsSince(start) },
    }
    figures.warnings.unshift(
      ...stepWarnings(figures, solution.isSettled),
      ...solution.warnings,
      ...(this.shape?.warningsOn(shapeError!) ?? []),
      ...modelWarnings(physics, mesh, assignment),
      ...probes.warnings,
      ...assignment.warnings,
    )
    return { figures, field: solution.field, indicators: solution.indicators }
  }

  /** Takes up a saved step as if it had just been solved. */
  resume(input: PhysicsInput, { field }: Step): void {
    const { assignment } = this.conditionsOn(input.problem, field.mesh)
    this.solver.resume(withFreeFields(new Physics(input), assignment, field, -1))
  }

  /** A sweep stays on one mesh. */
  private conditionsOn(problem: Case, mesh: Mesh): { topology: Topology; assignment: Assignment } {
    if (this.latest?.mesh === mesh) return this.latest
    const topology = buildTopology(mesh)
    this.latest = { mesh, topology, assignment: assignConditions(problem, mesh, topology) }
    return this.latest
  }
}
