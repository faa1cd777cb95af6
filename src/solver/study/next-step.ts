import { unknownCount } from '../element/field.ts'
import { CellGeometry } from '../element/geometry.ts'
import { bisect } from '../mesh/bisect.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { refineUniformly } from '../mesh/uniform.ts'
import { DEFAULT_FRACTION, MAX_ORDER, type Adapt } from '../problem/case.ts'
import type { Setting } from '../problem/model.ts'
import { markBulk } from './marking.ts'
import type { Step, StopReason } from './results.ts'
import { SMALLEST_KH } from './warnings.ts'

/** The most refinements of a loop that is given no limit at all. */
const DEFAULT_STEPS = 10

export interface NextStep {
  readonly mesh: Mesh
  readonly order: number
  readonly parents?: Uint32Array
  /** Whether cells that were marked have been left as they are, because they are at the floor on cell size. */
  readonly isAtFloor?: boolean
}

function limitReached(
  { figures }: Step,
  index: number,
  { steps, tolerance, maxUnknowns }: Adapt,
): StopReason | undefined {
  if (tolerance !== undefined && figures.expectedError <= tolerance) return 'tolerance'
  const hasLimit = tolerance !== undefined || maxUnknowns !== undefined
  // With no residual at all nothing would ever be marked.
  if (figures.estimate === 0) return 'tolerance'
  return index >= (steps ?? (hasLimit ? Infinity : DEFAULT_STEPS)) ? 'steps' : undefined
}

function improve({ problem, wavenumber }: Setting, step: Step, adapt: Adapt): NextStep | StopReason {
  const { mesh, order } = step.field
  const geometry = new CellGeometry(mesh)
  const isAboveFloor = (diameter: number): boolean => wavenumber * diameter > 2 * SMALLEST_KH
  if (adapt.marking === 'uniform')
    return isAboveFloor(step.figures.cellSize.min) ? { ...refineUniformly(mesh), order } : 'floor'

  const marked = markBulk(step.indicators, adapt.fraction ?? DEFAULT_FRACTION)
  const { damping, local } = step.figures.errorParts
  const mayRaise = typeof problem.order !== 'number' && adapt.tolerance !== undefined && order < MAX_ORDER
  if (mayRaise && damping > local) return { mesh, order: order + 1 }

  const large = marked.filter((cell) => isAboveFloor(geometry.moveTo(cell).diameter))
  const held = (cells: Uint32Array): number => cells.reduce((sum, cell) => sum + step.indicators[cell], 0)
  // Once most of the marked error sits at the floor, refining round it gains little.
  if (held(large) < held(marked) / 2) return 'floor'
  return { ...bisect(mesh, large), order, isAtFloor: large.length < marked.length }
}

/** Estimate, mark, refine: what follows step number `index`, or why nothing does. */
export function nextStep(setting: Setting, step: Step, index: number, adapt: Adapt | undefined): NextStep | StopReason {
  if (!adapt) return 'single'
  const next = limitReached(step, index, adapt) ?? improve(setting, step, adapt)
  if (typeof next === 'string') return next
  const unknowns = unknownCount(next.mesh.dim, cellCount(next.mesh), next.order)
  return unknowns > (adapt.maxUnknowns ?? Infinity) ? 'unknowns' : next
}
