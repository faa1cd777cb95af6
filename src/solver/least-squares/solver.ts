import { withFreeFields } from '../acoustics/free-projection.ts'
import { Breakdown } from '../dense/kernels.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import type { Limits } from '../method/limits.ts'
import type { DiscreteProblem, MethodSolution, MethodSolver, SolveRequest } from '../method/method.ts'
import type { MethodFigures } from '../method/results.ts'
import type { Field } from '../space/field.ts'
import { NotConverged } from '../sparse/iterative/two-level.ts'
import type { KernelChoice } from '../threads/kernel-choice.ts'
import type { Team } from '../threads/team.ts'
import { CellSizes } from './cell-sizes.ts'
import { assessAccuracy, findIndicators, measureErrors } from './estimates.ts'
import { findCellKinds, layOut, markThinCells, orderMesh, sizeOf, type Layout, type OrderedMesh } from './layout.ts'
import { Minimiser } from './minimiser.ts'
import { roundingWarnings } from './rounding.ts'
import { unknownCount } from './unknowns.ts'
import type { Guess } from './warm-start-worker.ts'

/** Of cells, only those with varying coefficients and this much work have blocks that a library is quicker on. */
const FEWEST_CELL_FLOPS = 2e6

const WHY_NOT_CONVERGED =
  'The frequency may be at a resonance of an undamped model, or the mesh may have very flat cells. Try `solver: direct`.'

function flopsInLargeBlocks({ analysis, size }: Layout): number {
  const [, , perCell] = new CellSizes(size.dim, size.order).eliminationFlops
  return analysis.schedule.flops + (perCell > FEWEST_CELL_FLOPS ? perCell * size.varyingCells : 0)
}

/** Keeps the ordering and the symbolic factorisation while they still hold. */
export class LeastSquaresSolver implements MethodSolver {
  private readonly team: Team
  private readonly kernels: KernelChoice
  private readonly limits: Limits
  private meshWork?: { mesh: Mesh; ordered: OrderedMesh; release: () => void }
  private layoutWork?: { layout: Layout; release: () => void }
  /** What the last step solved for: the iterative solver starts from it, at the next step or the next frequency. */
  private solved?: Field
  /** From the first time that rounding spoils a solve. */
  private mindsThinCells = false

  constructor(team: Team, kernels: KernelChoice, limits: Limits) {
    this.team = team
    this.kernels = kernels
    this.limits = limits
  }

  solve(request: SolveRequest): MethodSolution {
    try {
      return this.solveAgainstRounding(request, this.limits)
    } catch (error) {
      if (!(error instanceof NotConverged)) throw error
      const explained = new NotConverged(`${error.message} ${WHY_NOT_CONVERGED}`)
      if (!this.limits.solvers.includes('direct')) throw explained
      try {
        return this.solveAgainstRounding(request, { ...this.limits, solvers: ['direct'] })
      } catch {
        throw explained
      }
    }
  }

  resume(solved: Field): void {
    this.solved = solved
  }

  private solveAgainstRounding(request: SolveRequest, limits: Limits): MethodSolution {
    try {
      return this.solveWithin(request, limits)
    } catch (error) {
      if (!(error instanceof Breakdown) || this.mindsThinCells) throw error
      this.mindsThinCells = true
      return this.solveWithin(request, limits)
    }
  }

  private solveWithin(request: SolveRequest, limits: Limits): MethodSolution {
    const { team } = this
    const { physics, assignment, onPhase } = request
    const { mesh, order } = request.space
    onPhase('ordering')
    const ordered = this.orderedMesh(request)
    const layout = this.layout(request, ordered, limits)
    this.kernels.prepareFor(flopsInLargeBlocks(layout))

    return team.scope(() => {
      onPhase('factorising')
      const minimiser = new Minimiser(team, physics.input, ordered, layout)
      onPhase('solving')
      const { functional, iterations, isSettled } = minimiser.minimise(this.guessFor(request))
      if (!Number.isFinite(functional)) throw new Error('The solution overflowed: the data are too large to square.')
      if (!isSettled && !this.mindsThinCells) throw new Breakdown()
      const solved = (this.solved = { mesh, order, coefficients: minimiser.plan.state.x.slice() })
      const field = withFreeFields(physics, assignment, solved, 1)

      onPhase('estimating')
      const indicators = findIndicators(minimiser.plan)
      const { norm, damping, local, cellSize, aspect } = assessAccuracy(minimiser, physics, field)
      const figures: MethodFigures = {
        cells: cellCount(mesh),
        order,
        unknowns: unknownCount(mesh.dim, cellCount(mesh), order),
        functional,
        estimate: Math.sqrt(indicators.reduce((sum, etaSquared) => sum + etaSquared, 0)),
        expectedError: isSettled ? Math.min(1, damping + local) : 1,
        errorParts: { damping, local },
        ...(physics.input.problem.exact !== undefined && { errors: measureErrors(team, minimiser) }),
        norm,
        cellSize,
        solver: { method: layout.cost.solver, iterations, kernels: this.kernels.name, threads: team.size },
      }
      return { field, solved, indicators, figures, isSettled, warnings: roundingWarnings(physics.k, figures, aspect) }
    })
  }

  private guessFor({ space, parents }: SolveRequest): Guess | undefined {
    const field = this.solved
    return field && (parents || field.mesh === space.mesh) ? { field, parents } : undefined
  }

  private orderedMesh({ space: { mesh }, assignment }: DiscreteProblem): OrderedMesh {
    if (this.meshWork?.mesh === mesh) return this.meshWork.ordered
    this.meshWork?.release()
    this.meshWork = this.layoutWork = undefined
    this.meshWork = this.team.hold(() => ({ mesh, ordered: orderMesh(this.team, mesh, assignment) }))
    return this.meshWork.ordered
  }

  private layout({ physics, space: { order } }: DiscreteProblem, ordered: OrderedMesh, limits: Limits): Layout {
    const { mesh, assignment } = ordered
    const kinds = findCellKinds(physics, mesh.dim, assignment)
    if (this.mindsThinCells) markThinCells(physics, mesh, kinds)
    const size = sizeOf(physics, mesh, order, assignment.twins, kinds)
    const last = this.layoutWork?.layout
    const stillHolds =
      last?.order === order &&
      last.size.hasSource === size.hasSource &&
      limits.solvers.includes(last.cost.solver) &&
      // Iterations grow with the frequency, so that choice is made again now and then.
      (last.cost.solver === 'direct' || size.phaseAcross < 1.5 * last.size.phaseAcross) &&
      Buffer.compare(kinds.isComplex, last.faces.isComplex) === 0 &&
      Buffer.compare(kinds.varies, last.varies) === 0
    if (stillHolds) return last
    this.layoutWork?.release()
    this.layoutWork = undefined
    this.layoutWork = this.team.hold(() => ({ layout: layOut(this.team, ordered, size, kinds, limits) }))
    return this.layoutWork.layout
  }
}
