import { cellDiameters } from '../mesh/measures.ts'
import { bisect } from '../mesh/bisect.ts'
import type { Mesh } from '../mesh/mesh.ts'
import type { Refinement } from '../mesh/refinement.ts'
import { refineUniformly } from '../mesh/uniform.ts'
import { DEFAULT_FRACTION, MAX_ORDER, type Adapt } from '../problem/case.ts'
import type { PhysicsInput } from '../problem/physics.ts'
import { markBulk } from './marking.ts'
import { methodOf } from './methods.ts'
import type { Step, StopReason } from './results.ts'
import type { ShapeCheck } from './shape/shape-check.ts'
import { UNDER_RESOLVED } from './verdict.ts'

/** The most refinements of a loop that is given no limit at all. */
const DEFAULT_STEPS = 10

/** A share of the cells that is cheap to refine, even to half their size at one step. */
const FEW = 0.1
/** The error is spread out when this share of it lies outside the worst few cells. */
const SPREAD = 0.1
const LARGEST_AUTO_FRACTION = 0.9
/** An error is not worth removing once it is this share of what the facets cause. */
const BESIDE_FACETS = 0.25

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

const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0)

/** Shares out the expected error: its damping in proportion to η_K², and its local part to h_K² η_K². */
function contributionsOf({ field, indicators, figures }: Step): Float64Array {
  const diameters = cellDiameters(field.mesh)
  const weighted = indicators.map((etaSquared, cell) => diameters[cell] ** 2 * etaSquared)
  const [damping, local] = [figures.errorParts.damping / sumOf(indicators), figures.errorParts.local / sumOf(weighted)]
  return indicators.map((etaSquared, cell) => damping * etaSquared + local * weighted[cell])
}

/**
 * An under-resolved wave leaves a residual everywhere, which a higher order cures at once. Corners damp the wave too,
 * but their residual sits in a few cells, and only refinement cures it.
 */
function towardsTolerance(
  input: PhysicsInput,
  step: Step,
  tolerance: number,
  fraction?: number,
): NextStep | StopReason {
  const { mesh, order } = step.field
  const contributions = contributionsOf(step)
  const total = sumOf(contributions)
  const few = Math.ceil(FEW * contributions.length)
  const spread = sumOf(contributions.toSorted().subarray(0, -few))
  if (order < MAX_ORDER && spread > Math.max(SPREAD * total, tolerance / 2)) return { mesh, order: order + 1 }
  const excess = Math.min(LARGEST_AUTO_FRACTION, Math.max(DEFAULT_FRACTION, 1 - tolerance / 2 / total))
  const marked = markBulk(contributions, fraction ?? excess)
  return refine(input, step, marked, marked.length <= few ? mesh.dim : 1)
}

const isAboveFloor = ({ problem, wavenumber }: PhysicsInput, diameter: number): boolean =>
  wavenumber * diameter > 2 * methodOf(problem).smallestKh

function refine(
  input: PhysicsInput,
  { field, indicators }: Step,
  marked: Uint32Array,
  rounds = 1,
): NextStep | StopReason {
  const { mesh, order } = field
  const diameters = cellDiameters(mesh)
  const large = marked.filter((cell) => isAboveFloor(input, diameters[cell]))
  const held = (cells: Uint32Array): number => cells.reduce((sum, cell) => sum + indicators[cell], 0)
  // Once most of the marked error sits at the floor, refining round it gains little.
  if (large.length === 0 || held(large) < held(marked) / 2) return 'floor'
  return { ...bisectRepeatedly(mesh, large, rounds), order, isAtFloor: large.length < marked.length }
}

function improve(input: PhysicsInput, step: Step, { marking, tolerance, fraction }: Adapt): NextStep | StopReason {
  const { mesh, order } = step.field
  if (marking === 'uniform')
    return isAboveFloor(input, step.figures.cellSize.min) ? { ...refineUniformly(mesh), order } : 'floor'
  // With `order: auto` and a tolerance, the way to it is ours to choose. Otherwise this is the paper's loop.
  if (tolerance !== undefined && typeof input.problem.order !== 'number')
    return towardsTolerance(input, step, tolerance, fraction)
  return refine(input, step, markBulk(step.indicators, fraction ?? DEFAULT_FRACTION))
}

/** The step as the loop should see it: without the error of the small cells at creases, which belongs to the facets. */
function withoutCreases(input: PhysicsInput, step: Step, { tolerance }: Adapt, shape?: ShapeCheck): Step | 'facets' {
  const { figures, field, indicators } = step
  const isSettled = shape?.creases?.settledCells(field.mesh, input.wavenumber)
  if (!isSettled) return step
  const kept = (byCell: Float64Array): Float64Array => byCell.map((value, cell) => (isSettled[cell] ? 0 : value))
  const shareKept = (byCell: Float64Array): number => sumOf(kept(byCell)) / sumOf(byCell)
  const { expectedError, errorParts, shapeError = 0 } = figures
  const rest = expectedError * shareKept(contributionsOf(step))
  // Where the facets cost less than the error at the creases, refining those still pays.
  if (expectedError - rest > Math.max((1 - BESIDE_FACETS) * shapeError, (tolerance ?? 0) / 2)) return step
  // However much they cost, the field must be resolved for that figure to be believed.
  const enough = tolerance === undefined ? 0 : BESIDE_FACETS * Math.min(shapeError, UNDER_RESOLVED)
  if (rest <= enough) return 'facets'
  const damping = errorParts.damping * shareKept(indicators)
  const local = Math.max(0, (errorParts.damping + errorParts.local) * (rest / expectedError) - damping)
  return { field, indicators: kept(indicators), figures: { ...figures, errorParts: { damping, local } } }
}

/** Estimate, mark, refine: what follows step number `index`, or why nothing does. */
export function nextStep(
  input: PhysicsInput,
  step: Step,
  index: number,
  adapt: Adapt | undefined,
  shape?: ShapeCheck,
): NextStep | StopReason {
  if (!adapt) return 'single'
  const seen = limitReached(step, index, adapt) ?? withoutCreases(input, step, adapt, shape)
  const next = typeof seen === 'string' ? seen : improve(input, seen, adapt)
  if (typeof next === 'string') return next
  const unknowns = methodOf(input.problem).unknownCount(next)
  return unknowns > (adapt.maxUnknowns ?? Infinity) ? 'unknowns' : next
}
