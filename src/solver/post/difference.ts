import type { Field } from '../space/field.ts'
import { CellMap } from '../mesh/cell-map.ts'
import { measureOf } from '../mesh/measures.ts'
import { locatorOf } from '../mesh/locate.ts'
import { INSIDE, simplexRule, type Rule } from '../element/quadrature.ts'
import { InputError } from '../input-error.ts'
import { type Dimension, type Mesh } from '../mesh/mesh.ts'
import { Nest } from '../mesh/nest.ts'
import { NONE } from '../mesh/topology.ts'
import { vectorAt } from '../mesh/vector.ts'
import { rounded } from '../text/format.ts'
import { CellValues } from '../space/cell-values.ts'
import { pointValues } from '../space/point-values.ts'
import { crossingCells, hostsOf } from './nesting.ts'

export interface Difference {
  /** ‖u_a − u_b‖ over the part that the domains have in common. */
  l2Difference: number
  /** That, over ‖u_a‖ on the same part; over ‖u_b‖ if u_a is zero there. */
  relativeDifference: number
  /** The share of each domain that is common. */
  overlap: { a: number; b: number }
}

/** Integrals over a part of the common domain: of |own − other|², |own|², |other|² and 1; and of 1 outside it. */
type Integrals = Record<'difference' | 'own' | 'other' | 'measure' | 'outside', number>

/** Where cells cross, the integrand has kinks and jumps, so about this many points are spent on them. */
const CROSSING_POINTS = 1_000_000
/** A point in a curved mesh takes several times as long. */
const CURVED_CROSSING_POINTS = 250_000
const FEWEST_POINTS = 16
const MOST_POINTS = 20_000
/** The root of x^(dim + 1) = x + 1. Multiples of its inverse powers scatter most evenly through a square or cube. */
const GOLDEN = { 2: 1.324717957244746, 3: 1.2207440846057596 }

/**
 * Compares u across meshes and orders. Wherever one mesh's cells lie inside the other's, as refinement leaves them,
 * the integrals are exact. Where cells cross they are sampled, to about 0.1%.
 */
export function l2Difference(a: Field, b: Field): Difference {
  const { dim } = a.mesh
  if (dim !== b.mesh.dim) throw new InputError(`A ${dim}D result cannot be compared with a ${b.mesh.dim}D one.`)
  const hostsA = hostsOf(a.mesh, b.mesh)
  const hostsB = hostsOf(b.mesh, a.mesh, hostsA)
  const [crossingA, crossingB] = [
    crossingCells(a.mesh, hostsA, b.mesh, hostsB),
    crossingCells(b.mesh, hostsB, a.mesh, hostsA),
  ]
  const parts = [integrateNested(a, b, hostsA), swapped(integrateNested(b, a, hostsB))]
  let common = parts[0].measure + parts[1].measure
  if (crossingA.length > 0 && crossingB.length > 0) {
    const isA = crossingA.length >= crossingB.length
    const part = isA ? sample(a, crossingA, b, hostsB) : swapped(sample(b, crossingB, a, hostsA))
    parts.push(part)
    // From what was missed, so that two meshes of one domain overlap exactly.
    common = measureOf((isA ? a : b).mesh) - part.outside
  }

  const total = (name: keyof Integrals): number => parts.reduce((sum, part) => sum + part[name], 0)
  if (total('measure') === 0)
    throw new InputError('These results cannot be compared: their domains do not overlap. Check the unit of each mesh.')
  const shareOf = (mesh: Mesh): number => Math.min(1, rounded(common / measureOf(mesh), 9))
  return {
    l2Difference: Math.sqrt(total('difference')),
    relativeDifference: Math.sqrt(total('difference') / (total('own') || total('other') || 1)),
    overlap: { a: shareOf(a.mesh), b: shareOf(b.mesh) },
  }
}

const swapped = (part: Integrals): Integrals => ({ ...part, own: part.other, other: part.own })

const noIntegrals = (): Integrals => ({ difference: 0, own: 0, other: 0, measure: 0, outside: 0 })

/** Adds the pairs at `u[at]` and `v[from]`. */
function add(sums: Integrals, weight: number, u: Float64Array, at: number, v: Float64Array, from: number): void {
  sums.difference += weight * ((u[at] - v[from]) ** 2 + (u[at + 1] - v[from + 1]) ** 2)
  sums.own += weight * (u[at] ** 2 + u[at + 1] ** 2)
  sums.other += weight * (v[from] ** 2 + v[from + 1] ** 2)
  sums.measure += weight
}

/** Over the cells of the first field that have hosts. */
function integrateNested(field: Field, other: Field, hosts: Int32Array): Integrals {
  const { dim } = field.mesh
  const nest = new Nest(new CellMap(field.mesh), new CellMap(other.mesh))
  const valuesFor = (jacobianDegree: number): CellValues[] => {
    const rule = simplexRule(dim, 2 * Math.max(field.order, other.order) + jacobianDegree)
    return [
      new CellValues(field, rule, INSIDE, nest.own),
      new CellValues(other, rule.points.slice(), INSIDE, nest.host),
    ]
  }
  const [straight, curved] = [0, dim * (nest.own.shape.order - 1)].map(valuesFor)
  const sums = noIntegrals()
  hosts.forEach((host, cell) => {
    if (host === NONE) return
    const [own, inHost] = nest.moveTo(cell, host).own.isCurved ? curved : straight
    const [u, v, weights] = [own.u(), inHost.replacePoints(nest.inHost(own.barycentric)).u(), own.weights]
    for (let point = 0; point < own.count; point++) add(sums, weights[point], u, 2 * point, v, 2 * point)
  })
  return sums
}

/**
 * A new set of evenly scattered points for each call. A Gauss rule would meet the other mesh's jumps alike in cell
 * after cell, and be wrong by some per cent; the errors of these cancel.
 */
function scatteredRules(dim: Dimension, count: number): () => Rule {
  const weights = new Float64Array(count).fill(1 / count)
  const points = new Float64Array(count * (dim + 1))
  const strides = Float64Array.from({ length: dim }, (_, axis) => GOLDEN[dim] ** -(axis + 1))
  const inCube = new Float64Array(dim)
  let index = 0
  return () => {
    // The gaps between a cube's sorted coordinates fill the simplex evenly.
    for (let first = 0; first < points.length; first += dim + 1, index++) {
      for (let axis = 0; axis < dim; axis++) inCube[axis] = (0.5 + index * strides[axis]) % 1
      inCube.sort()
      for (let corner = 0; corner <= dim; corner++)
        points[first + corner] = (corner < dim ? inCube[corner] : 1) - (corner > 0 ? inCube[corner - 1] : 0)
    }
    return { points, weights }
  }
}

/** Over `cells` of the first field, but for the points outside the other's mesh or in cells of it that have `hosts`. */
function sample(field: Field, cells: Uint32Array, other: Field, hosts: Int32Array): Integrals {
  const budget = field.mesh.curvature || other.mesh.curvature ? CURVED_CROSSING_POINTS : CROSSING_POINTS
  const count = Math.max(FEWEST_POINTS, Math.min(MOST_POINTS, Math.ceil(budget / cells.length)))
  const nextRule = scatteredRules(field.mesh.dim, count)
  const values = new CellValues(field, nextRule())
  const locator = locatorOf(other.mesh)
  const otherAt = pointValues(other)
  const sums = noIntegrals()
  for (const cell of cells) {
    const { positions, weights } = values.replacePoints(nextRule().points).moveTo(cell)
    const u = values.u()
    for (let point = 0; point < count; point++) {
      const found = locator.findInside(vectorAt(positions, point))
      if (!found) sums.outside += weights[point]
      else if (hosts[found.cell] === NONE) add(sums, weights[point], u, 2 * point, otherAt(found).u(), 0)
    }
  }
  return sums
}
