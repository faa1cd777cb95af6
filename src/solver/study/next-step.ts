import { unknownCount } from '../element/field.ts'
import { CellGeometry } from '../element/geometry.ts'
import { bisect } from '../mesh/bisect.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import type { Refinement } from '../mesh/refinement.ts'
import { refineUniformly } from '../mesh/uniform.ts'
import { DEFAULT_FRACTION, MAX_ORDER, type Adapt } from '../problem/case.ts'
import type { Setting } from '../problem/model.ts'
import { markBulk } from './marking.ts'
import type { Step, StopReason } from './results.ts'
import { SMALLEST_KH } from './warnings.ts'

/** The most refinements of a loop that is given no limit at all. */
const DEFAULT_STEPS = 10

/** The error is spread out when it takes this share of the cells to hold half of Σ η². */
const SPREAD = 0.1
/** Marked cells are few below this share of all, and then cost little to halve in size at one step. */
const FEW = 0.1
const LARGEST_AUTO_FRACTION = 0.9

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

function bisectRepeatedly(mesh: Mesh, marked: Uint32Array, rounds: number): Refinement {
  const first = bisect(mesh, marked)
  if (rounds === 1) return first
  const isMarked = new Set(marked)
  const children = first.parents.map((_, cell) => cell).filter((cell) => isMarked.has(first.parents[cell]))
  const rest = bisectRepeatedly(first.mesh, children, rounds - 1)
  return { mesh: rest.mesh, parents: rest.parents.map((cell) => first.parents[cell]) }
}

function improve({ problem, wavenumber }: Setting, step: Step, adapt: Adapt): NextStep | StopReason {
  const { mesh, order } = step.field
  const geometry = new CellGeometry(mesh)
  const isAboveFloor = (diameter: number): boolean => wavenumber * diameter > 2 * SMALLEST_KH
  if (adapt.marking === 'uniform')
    return isAboveFloor(step.figures.cellSize.min) ? { ...refineUniformly(mesh), order } : 'floor'

  const { indicators, figures } = step
  // With `order: auto` and a tolerance, the way to it is ours to choose. Otherwise this is the paper's loop.
  const goal = typeof problem.order === 'number' ? undefined : adapt.tolerance
  // An under-resolved wave leaves a residual everywhere, and a higher order cures that at once. Corners damp the
  // wave too, but their residual sits in a few cells, and only refinement cures it.
  const isSpread = (): boolean => markBulk(indicators, 0.5).length >= SPREAD * figures.cells
  if (goal && order < MAX_ORDER && isSpread()) return { mesh, order: order + 1 }

  const excess = goal ? Math.min(LARGEST_AUTO_FRACTION, 1 - goal / figures.expectedError / 2) : DEFAULT_FRACTION
  const marked = markBulk(indicators, adapt.fraction ?? excess)
  const large = marked.filter((cell) => isAboveFloor(geometry.moveTo(cell).diameter))
  const held = (cells: Uint32Array): number => cells.reduce((sum, cell) => sum + indicators[cell], 0)
  // Once most of the marked error sits at the floor, refining round it gains little.
  if (held(large) < held(marked) / 2) return 'floor'
  const rounds = goal && large.length < FEW * figures.cells ? mesh.dim : 1
  return { ...bisectRepeatedly(mesh, large, rounds), order, isAtFloor: large.length < marked.length }
}

/** Estimate, mark, refine: what follows step number `index`, or why nothing does. */
export function nextStep(setting: Setting, step: Step, index: number, adapt: Adapt | undefined): NextStep | StopReason {
  if (!adapt) return 'single'
  const next = limitReached(step, index, adapt) ?? improve(setting, step, adapt)
  if (typeof next === 'string') return next
  const unknowns = unknownCount(next.mesh.dim, cellCount(next.mesh), next.order)
  return unknowns > (adapt.maxUnknowns ?? Infinity) ? 'unknowns' : next
}
