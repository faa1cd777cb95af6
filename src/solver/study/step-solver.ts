import { acousticFigures } from '../acoustics/figures.ts'
import { withFreeFields } from '../acoustics/free-projection.ts'
import { SoundField } from '../acoustics/sound-field.ts'
import { assessAccuracy, findIndicators, measureErrors } from '../least-squares/estimates.ts'
import {
  findCellKinds,
  layOut,
  markThinCells,
  orderMesh,
  sizeOf,
  type Layout,
  type Limits,
  type OrderedMesh,
} from '../least-squares/layout.ts'
import { Minimiser } from '../least-squares/minimiser.ts'
import type { Guess } from '../least-squares/warm-start-worker.ts'
import { unknownCount } from '../least-squares/unknowns.ts'
import type { Field } from '../space/field.ts'
import { Breakdown } from '../dense/kernels.ts'
import { NotConverged } from '../sparse/iterative/two-level.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { Physics, type PhysicsInput } from '../problem/physics.ts'
import type { Team } from '../threads/team.ts'
import { KernelChoice } from './kernel-choice.ts'
import { modelWarnings } from './model-warnings.ts'
import { locateProbes, probeFigures } from './probes.ts'
import { Resolution } from './resolution.ts'
import type { Phase, Step, StepFigures } from './results.ts'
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

/** Solves the steps of one case, keeping the ordering and the symbolic factorisation while they still hold. */
export class StepSolver {
  private readonly team: Team
  private readonly limits: Limits
  private readonly kernels: KernelChoice
  private meshWork?: { mesh: Mesh; ordered: OrderedMesh; release: () => void }
  /** What the last step solved for: the iterative solver starts from it, at the next step or the next frequency. */
  private solved?: Field
  /** From the first time that rounding spoils a solve. */
  private mindsThinCells = false
  private layoutWork?: { layout: Layout; release: () => void }

  constructor(team: Team, limits: Limits, blas: string) {
    this.team = team
    this.kernels = new KernelChoice(team, blas)
    this.limits = limits
  }

  solve(request: StepRequest): Step {
    const start = performance.now()
    try {
      return this.solveAgainstRounding(this.limits, request, start)
    } catch (error) {
      if (!(error instanceof NotConverged && this.limits.methods.includes('direct'))) throw error
      try {
        return this.solveAgainstRounding({ ...this.limits, methods: ['direct'] }, request, start)
      } catch {
        throw error
      }
    }
  }

  private solveAgainstRounding(limits: Limits, request: StepRequest, start: number): Step {
    try {
      return this.solveWithin(limits, request, start)
    } catch (error) {
      if (!(error instanceof Breakdown) || this.mindsThinCells) throw error
      this.mindsThinCells = true
      return this.solveWithin(limits, request, start)
    }
  }

  private solveWithin(limits: Limits, request: StepRequest, start: number): Step {
    const { team } = this
    const { input, mesh, onPhase } = request
    onPhase('ordering')
    const physics = new Physics(input)
    const ordered = this.orderedMesh(input, mesh)
    const { order: asked } = input.problem
    const order =
      request.order ??
      (typeof asked === 'number' ? asked : new Resolution(physics, mesh, ordered.assignment).orderFor(input.problem))
    const layout = this.layout(physics, ordered, order, limits)
    this.kernels.prepareFor(layout)

    return team.scope(() => {
      onPhase('factorising')
      const minimiser = new Minimiser(team, input, ordered, layout)
      onPhase('solving')
      const { functional, iterations, isSettled } = minimiser.minimise(this.guessFor(request))
      if (!Number.isFinite(functional)) throw new Error('The solution overflowed: the data are too large to square.')
      if (!isSettled && !this.mindsThinCells) throw new Breakdown()
      const solved = (this.solved = { mesh, order, coefficients: minimiser.plan.state.x.slice() })
      const field = withFreeFields(physics, ordered.assignment, solved, 1)
      const solve = secondsSince(start)

      onPhase('estimating')
      const indicators = findIndicators(minimiser.plan)
      const { norm, damping, local, cellSize, aspect } = assessAccuracy(minimiser, physics, field)
      const sound = new SoundField(physics, ordered.assignment, solved)
      const probes = locateProbes(input, mesh)
      const figures: StepFigures = {
        cells: cellCount(mesh),
        order,
        unknowns: unknownCount(mesh.dim, cellCount(mesh), order),
        functional,
        estimate: Math.sqrt(indicators.reduce((sum, etaSquared) => sum + etaSquared, 0)),
        expectedError: isSettled ? Math.min(1, damping + local) : 1,
        errorParts: { damping, local },
        ...(input.problem.exact !== undefined && { errors: measureErrors(team, minimiser) }),
        norm,
        cellSize,
        probes: probeFigures(sound, probes.found),
        ...acousticFigures(sound, ordered.topology),
        solver: { method: layout.cost.method, iterations, kernels: this.kernels.name, threads: team.size },
        seconds: { solve, total: (request.refining ?? 0) + secondsSince(start) },
      }
      figures.warnings.unshift(
        ...stepWarnings(input, figures, isSettled, aspect),
        ...modelWarnings(physics, mesh, ordered.assignment),
        ...probes.warnings,
        ...ordered.assignment.warnings,
      )
      return { figures, field, indicators }
    })
  }

  private guessFor({ mesh, parents }: StepRequest): Guess | undefined {
    const field = this.solved
    return field && (parents || field.mesh === mesh) ? { field, parents } : undefined
  }

  /** Takes up a saved step as if it had just been solved. */
  resume(input: PhysicsInput, { field }: Step): void {
    const { assignment } = this.orderedMesh(input, field.mesh)
    this.solved = withFreeFields(new Physics(input), assignment, field, -1)
  }

  private orderedMesh({ problem }: PhysicsInput, mesh: Mesh): OrderedMesh {
    if (this.meshWork?.mesh === mesh) return this.meshWork.ordered
    this.meshWork?.release()
    this.meshWork = this.layoutWork = undefined
    this.meshWork = this.team.hold(() => ({ mesh, ordered: orderMesh(this.team, problem, mesh) }))
    return this.meshWork.ordered
  }

  private layout(physics: Physics, ordered: OrderedMesh, order: number, limits: Limits): Layout {
    const { mesh, assignment } = ordered
    const kinds = findCellKinds(physics, mesh.dim, assignment)
    if (this.mindsThinCells) markThinCells(physics, mesh, kinds)
    const size = sizeOf(physics, mesh, order, assignment.twins, kinds)
    const last = this.layoutWork?.layout
    const stillHolds =
      last?.order === order &&
      last.size.hasSource === size.hasSource &&
      limits.methods.includes(last.cost.method) &&
      // Iterations grow with the frequency, so that choice is made again now and then.
      (last.cost.method === 'direct' || size.phaseAcross < 1.5 * last.size.phaseAcross) &&
      Buffer.compare(kinds.isComplex, last.faces.isComplex) === 0 &&
      Buffer.compare(kinds.varies, last.varies) === 0
    if (stillHolds) return last
    this.layoutWork?.release()
    this.layoutWork = undefined
    this.layoutWork = this.team.hold(() => ({ layout: layOut(this.team, ordered, size, kinds, limits) }))
    return this.layoutWork.layout
  }
}
