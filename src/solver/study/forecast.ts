import { checkFarField } from '../acoustics/far-field.ts'
import { limitsOf, type Limits, type SolverKind } from '../method/limits.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { buildTopology } from '../mesh/topology.ts'
import type { Case } from '../problem/case.ts'
import { assignConditions } from '../problem/conditions.ts'
import { highestToneOf } from '../problem/frequencies.ts'
import { Physics } from '../problem/physics.ts'
import { checkDimension, placeSources, type Placement } from '../problem/placement.ts'
import type { PreparedMesh } from '../problem/prepare-mesh.ts'
import { formatBytes } from '../text/format.ts'
import { modelWarnings, UNDRIVEN } from './model-warnings.ts'
import { locateProbes } from './probes.ts'
import { firstOrderOf, methodOf } from './methods.ts'
import { ShapeCheck } from './shape/shape-check.ts'
import { UNDER_RESOLVED } from './verdict.ts'

/** What the first solve at a case's highest frequency will take. */
export interface Forecast {
  order: number
  unknowns: number
  method: SolverKind
  /** Within a factor of about two: the ordering, which settles it, is not known yet. */
  bytes: number
  fits: boolean
  /** Along the longest edge of the worst cell. */
  cellsPerWavelength: number
  warnings: string[]
  /** If nothing drives the model, the one of `warnings` that says so. */
  undriven?: string
}

/** The predicted error is fitted to ducts; where every wall absorbs, it is this much too high or more. */
const PESSIMISM = 3

function examine(problem: Case, mesh: Mesh, limits: Limits) {
  for (const [name, point] of Object.entries(problem.probes ?? {})) checkDimension(point, mesh, `probes.${name}`)
  if (problem.farField) checkFarField(problem.farField, mesh.dim)
  const highest = highestToneOf(problem)
  const assignment = assignConditions(problem, mesh, buildTopology(mesh))
  const placement = placeSources(problem, mesh, assignment)
  const physics = new Physics({ problem, ...highest, dim: mesh.dim, placement })
  const method = methodOf(problem)
  const accuracy = method.predictAccuracy(physics, mesh, assignment)
  const space = { mesh, order: firstOrderOf(problem, () => accuracy) }
  const cost = method.predictCost({ physics, assignment, space }, limits)
  return { physics, placement, assignment, space, accuracy, cost }
}

/** Throws for a case that cannot run, or that has no hope of fitting. */
export function checkAtStart(problem: Case, mesh: Mesh, limits: Limits): Placement {
  const { cost, placement } = examine(problem, mesh, limits)
  if (cost.refusal) throw cost.refusal
  return placement
}

/** Throws the InputErrors that a run would throw at its start. */
export function forecast(problem: Case, prepared: PreparedMesh): Forecast {
  const { origin, warnings: meshWarnings = [], ...mesh } = prepared
  const limits = limitsOf(problem)
  const { physics, assignment, space, accuracy, cost } = examine(problem, mesh, limits)
  const predicted = accuracy.predictedError(space.order)
  const warnings = [
    ...modelWarnings(physics, mesh, assignment),
    ...locateProbes(physics.input, mesh).warnings,
    ...assignment.warnings,
    ...meshWarnings,
    ...(ShapeCheck.of(problem, origin)?.forecastWarnings() ?? []),
  ]
  if (!cost.fits)
    warnings.push(`This is likely to need more than the ${formatBytes(limits.memory)} of memory that is free.`)
  if (predicted > PESSIMISM * UNDER_RESOLVED && problem.adapt?.tolerance === undefined)
    warnings.push(`At order ${space.order} this mesh is likely to be too coarse for the wavelength.`)
  return {
    order: space.order,
    unknowns: methodOf(problem).unknownCount(space),
    method: cost.solver,
    bytes: Math.round(cost.bytes),
    fits: cost.fits,
    cellsPerWavelength: accuracy.cellsPerWavelength,
    warnings,
    ...(warnings.includes(UNDRIVEN) && { undriven: UNDRIVEN }),
  }
}
