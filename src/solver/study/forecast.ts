import { checkFarField } from '../acoustics/far-field.ts'
import {
  cheapest,
  costsOf,
  TooLarge,
  type Cost,
  type FactorCost,
  type Method,
  type Size,
} from '../least-squares/cost.ts'
import { findCellKinds, sizeOf, type Limits } from '../least-squares/layout.ts'
import { basisSize } from '../element/basis.ts'
import { unknownCount } from '../least-squares/unknowns.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { buildTopology } from '../mesh/topology.ts'
import type { Case } from '../problem/case.ts'
import { assignConditions } from '../problem/conditions.ts'
import { highestToneOf } from '../problem/frequencies.ts'
import { Physics } from '../problem/physics.ts'
import { checkDimension, placeSources, type Placement } from '../problem/placement.ts'
import { formatBytes } from '../text/format.ts'
import { modelWarnings, UNDRIVEN } from './model-warnings.ts'
import { locateProbes } from './probes.ts'
import { Resolution } from './resolution.ts'
import { UNDER_RESOLVED } from './verdict.ts'

/** What the first solve at a case's highest frequency will take. */
export interface Forecast {
  order: number
  unknowns: number
  method: Method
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
/** Leaves the system and the window a little room. */
const SHARE_OF_FREE_MEMORY = 0.92

export function limitsOf({ solver = 'auto' }: Case, memory?: number): Limits {
  return {
    methods: solver === 'auto' ? ['direct', 'iterative'] : [solver],
    memory: memory ?? SHARE_OF_FREE_MEMORY * (process.availableMemory() + process.memoryUsage.rss()),
  }
}

/** Nested dissection's growth laws, with constants fitted to squares and cubes. Slender domains take less. */
function typicalFactor({ dim, order, cells, complexCells }: Size, method: Method): FactorCost {
  const perFace = method === 'direct' ? 2 * basisSize(dim - 1, order) : dim === 2 ? 2 : 1.5
  const [planes, products] = complexCells > 0 ? [1.7, 2.8] : [1, 1]
  const separator = perFace * (dim === 2 ? Math.sqrt(cells / 2) : 0.6 * cells ** (2 / 3))
  const factorLength = planes * separator ** 2 * (dim === 2 ? 2.6 * Math.log2(cells + 1) : 12.5)
  return {
    factorLength,
    updateLength: planes * 5 * separator ** 2,
    flops: products * (dim === 2 ? 13.5 : 7) * separator ** 3,
  }
}

function examine(problem: Case, mesh: Mesh) {
  for (const [name, point] of Object.entries(problem.probes ?? {})) checkDimension(point, mesh, `probes.${name}`)
  if (problem.farField) checkFarField(problem.farField, mesh.dim)
  const highest = highestToneOf(problem)
  const assignment = assignConditions(problem, mesh, buildTopology(mesh))
  const placement = placeSources(problem, mesh, assignment)
  const physics = new Physics({ problem, ...highest, dim: mesh.dim, placement })
  const resolution = new Resolution(physics, mesh, assignment)
  const kinds = findCellKinds(physics, mesh.dim, assignment)
  return {
    physics,
    placement,
    assignment,
    resolution,
    size: sizeOf(physics, mesh, resolution.orderFor(problem), assignment.twins, kinds),
  }
}

/** Throws for a case that cannot run, or that would not fit even if its factorisation took no room. */
export function checkAtStart(problem: Case, mesh: Mesh, { methods, memory }: Limits): Placement {
  const { size, placement } = examine(problem, mesh)
  const atBest = methods.flatMap((method) => costsOf(method, size))
  const typical = methods.flatMap((method) => costsOf(method, size, typicalFactor(size, method)))
  const isHopeless = !cheapest(atBest, memory) || !cheapest(typical, 20 * memory)
  if (isHopeless) throw new TooLarge(size, typical, memory, !methods.includes('iterative'))
  return placement
}

/** Throws the InputErrors that a run would throw at its start. */
export function forecast(problem: Case, mesh: Mesh): Forecast {
  const { physics, assignment, resolution, size } = examine(problem, mesh)
  const { methods, memory } = limitsOf(problem)
  const costs = methods.flatMap((method) => costsOf(method, size, typicalFactor(size, method)))
  const fitting = cheapest(costs, memory)
  const cost: Pick<Cost, 'method' | 'bytes'> = fitting ??
    costs.toSorted((a, b) => a.bytes - b.bytes)[0] ?? { method: methods[0], bytes: 2 * memory }
  const predicted = resolution.predictedError(size.order)
  const warnings = [
    ...modelWarnings(physics, mesh, assignment),
    ...locateProbes(physics.input, mesh).warnings,
    ...assignment.warnings,
  ]
  if (!fitting) warnings.push(`This is likely to need more than the ${formatBytes(memory)} of memory that is free.`)
  if (predicted > PESSIMISM * UNDER_RESOLVED && problem.adapt?.tolerance === undefined)
    warnings.push(`At order ${size.order} this mesh is likely to be too coarse for the wavelength.`)
  return {
    order: size.order,
    unknowns: unknownCount(size.dim, size.cells, size.order),
    method: cost.method,
    bytes: Math.round(cost.bytes),
    fits: fitting !== undefined,
    cellsPerWavelength: resolution.cellsPerWavelength,
    warnings,
    ...(warnings.includes(UNDRIVEN) && { undriven: UNDRIVEN }),
  }
}
