import { acousticFigures } from '../acoustics/figures.ts'
import { withFreeFields } from '../acoustics/free-projection.ts'
import { SoundField } from '../acoustics/sound-field.ts'
import { assessAccuracy, findIndicators, measureErrors } from '../dls/estimates.ts'
import {
  findCellKinds,
  layOut,
  markThinCells,
  orderMesh,
  sizeOf,
  type Layout,
  type Limits,
  type OrderedMesh,
} from '../dls/layout.ts'
import { Minimiser } from '../dls/minimiser.ts'
import type { Guess } from '../dls/warm-start-hand.ts'
import { unknownCount, type Field } from '../element/field.ts'
import { Breakdown } from '../linalg/dense/kernels.ts'
import { NotConverged } from '../linalg/iterative/two-level.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { Model, type Setting } from '../problem/model.ts'
import type { Team } from '../threads/team.ts'
import { KernelChoice } from './kernel-choice.ts'
import { doubtsAbout } from './doubts.ts'
import { locateProbes, probeFigures } from './probes.ts'
import { Resolution } from './resolution.ts'
import type { Phase, Step, StepFigures } from './results.ts'
import { stepWarnings } from './step-warnings.ts'

export interface StepRequest {
  readonly setting: Setting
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
    const { setting, mesh, onPhase } = request
    onPhase('ordering')
    const model = new Model(setting)
    const ordered = this.orderedMesh(setting, mesh)
    const { order: asked } = setting.problem
    const order =
      request.order ??
      (typeof asked === 'number' ? asked : new Resolution(model, mesh, ordered.assignment).orderFor(setting.problem))
    const layout = this.layout(model, ordered, order, limits)
    this.kernels.prepareFor(layout)

    return team.scope(() => {
      onPhase('factorising')
      const minimiser = new Minimiser(team, setting, ordered, layout)
      onPhase('solving')
      const { functional, iterations, isSettled } = minimiser.minimise(this.guessFor(request))
      if (!Number.isFinite(functional)) throw new Error('The solution overflowed: the data are too large to square.')
      if (!isSettled && !this.mindsThinCells) throw new Breakdown()
      const solved = (this.solved = { mesh, order, coefficients: minimiser.plan.state.x.slice() })
      const field = withFreeFields(model, ordered.assignment, solved, 1)
      const solve = secondsSince(start)

      onPhase('estimating')
      const indicators = findIndicators(minimiser.plan)
      const { norm, damping, local, cellSize, aspect } = assessAccuracy(minimiser, model, field)
      const sound = new SoundField(model, ordered.assignment, solved)
      const probes = locateProbes(setting, mesh)
      const figures: StepFigures = {
        cells: cellCount(mesh),
        order,
        unknowns: unknownCount(mesh.dim, cellCount(mesh), order),
        functional,
        estimate: Math.sqrt(indicators.reduce((sum, etaSquared) => sum + etaSquared, 0)),
        expectedError: isSettled ? Math.min(1, damping + local) : 1,
        errorParts: { damping, local },
        ...(setting.problem.exact !== undefined && { errors: measureErrors(team, minimiser) }),
        norm,
        cellSize,
        probes: probeFigures(sound, probes.found),
        ...acousticFigures(sound, ordered.topology),
        solver: { method: layout.cost.method, iterations, kernels: this.kernels.name, threads: team.size },
        seconds: { solve, total: (request.refining ?? 0) + secondsSince(start) },
      }
      figures.warnings.unshift(
        ...stepWarnings(setting, figures, isSettled, aspect),
        ...doubtsAbout(model, mesh, ordered.assignment),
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
  resume(setting: Setting, { field }: Step): void {
    const { assignment } = this.orderedMesh(setting, field.mesh)
    this.solved = withFreeFields(new Model(setting), assignment, field, -1)
  }

  private orderedMesh({ problem }: Setting, mesh: Mesh): OrderedMesh {
    if (this.meshWork?.mesh === mesh) return this.meshWork.ordered
    this.meshWork?.release()
    this.meshWork = this.layoutWork = undefined
    this.meshWork = this.team.hold(() => ({ mesh, ordered: orderMesh(this.team, problem, mesh) }))
    return this.meshWork.ordered
  }

  private layout(model: Model, ordered: OrderedMesh, order: number, limits: Limits): Layout {
    const { mesh, assignment } = ordered
    const kinds = findCellKinds(model, mesh.dim, assignment)
    if (this.mindsThinCells) markThinCells(model, mesh, kinds)
    const size = sizeOf(model, mesh, order, assignment.twins, kinds)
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
