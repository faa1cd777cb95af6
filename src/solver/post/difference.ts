import type { Field } from '../space/field.ts'
import { CellMap } from '../mesh/cell-map.ts'
import { centreOfCell, measureOf } from '../mesh/measures.ts'
import { locatorOf } from '../mesh/locate.ts'
import { simplexRule, type Rule } from '../element/quadrature.ts'
import { InputError } from '../input-error.ts'
import { cellCount, type Dimension, type Mesh } from '../mesh/mesh.ts'
import { vectorAt } from '../mesh/vector.ts'
import { rounded } from '../text/format.ts'
import { CellValues } from '../space/cell-values.ts'
import { pointValues } from '../space/point-values.ts'
import { entryOf } from '../complex.ts'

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
const FEWEST_POINTS = 16
const MOST_POINTS = 20_000
/** The root of x^(dim + 1) = x + 1. Multiples of its inverse powers scatter most evenly through a square or cube. */
const GOLDEN = { 2: 1.324717957244746, 3: 1.2207440846057596 }
const SLACK = 1e-9

/**
 * Compares u across meshes and orders. Wherever one mesh's cells lie inside the other's, as refinement leaves them,
 * the integrals are exact. Where cells cross they are sampled, to about 0.1%.
 */
export function l2Difference(a: Field, b: Field): Difference {
  const { dim } = a.mesh
  if (dim !== b.mesh.dim) throw new InputError(`A ${dim}D result cannot be compared with a ${b.mesh.dim}D one.`)
  const nestedA = findNested(a.mesh, b.mesh)
  const nestedB = findNested(b.mesh, a.mesh, nestedA)
  const [crossingA, crossingB] = [cellsWhere(nestedA, 0), cellsWhere(nestedB, 0)]
  const exactRule = simplexRule(dim, 2 * Math.max(a.order, b.order))
  const parts = [
    integrate(a, cellsWhere(nestedA, 1), b, exactRule),
    swapped(integrate(b, cellsWhere(nestedB, 1), a, exactRule)),
  ]
  let common = parts[0].measure + parts[1].measure
  if (crossingA.length > 0 && crossingB.length > 0) {
    const isA = crossingA.length >= crossingB.length
    const part = isA
      ? integrate(a, crossingA, b, scatteredRules(dim, crossingA.length), nestedB)
      : swapped(integrate(b, crossingB, a, scatteredRules(dim, crossingB.length), nestedA))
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

const cellsWhere = (flags: Uint8Array, flag: number): Uint32Array =>
  Uint32Array.from(flags.keys()).filter((cell) => flags[cell] === flag)

/** Flags the cells of `mesh` that lie inside one cell of `other`, unless that cell is already `counted`. */
function findNested(mesh: Mesh, other: Mesh, counted?: Uint8Array): Uint8Array {
  const { dim } = mesh
  const geometry = new CellMap(mesh)
  const locator = locatorOf(other)
  const hostGeometry = new CellMap(other)
  const shares = new Float64Array(dim + 1)
  return new Uint8Array(cellCount(mesh)).map((_, cell) => {
    const host = locator.find(centreOfCell(geometry.moveTo(cell)))
    if (!host || counted?.[host.cell]) return 0
    hostGeometry.moveTo(host.cell)
    for (let corner = 0; corner <= dim; corner++)
      if (hostGeometry.barycentric(vectorAt(geometry.vertices, corner, dim), shares).some((share) => share < -SLACK))
        return 0
    return 1
  })
}

/**
 * A new set of evenly scattered points for each call. A Gauss rule would meet the other mesh's jumps alike in cell
 * after cell, and be wrong by some per cent; the errors of these cancel.
 */
function scatteredRules(dim: Dimension, cells: number): () => Rule {
  const count = Math.max(FEWEST_POINTS, Math.min(MOST_POINTS, Math.ceil(CROSSING_POINTS / cells)))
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

/** Over `cells` of the first field, but for the points outside the other's mesh or in cells of it already `counted`. */
function integrate(
  field: Field,
  cells: Uint32Array,
  other: Field,
  rule: Rule | (() => Rule),
  counted?: Uint8Array,
): Integrals {
  const values = new CellValues(field, typeof rule === 'function' ? rule() : rule)
  const locator = locatorOf(other.mesh)
  const otherAt = pointValues(other)
  const sums = { difference: 0, own: 0, other: 0, measure: 0, outside: 0 }
  for (const cell of cells) {
    if (typeof rule === 'function') values.replacePoints(rule().points)
    const { positions, weights } = values.moveTo(cell)
    const u = values.u()
    for (let point = 0; point < weights.length; point++) {
      const host = locator.find(vectorAt(positions, point))
      const weight = weights[point]
      if (!host) sums.outside += weight
      if (!host || counted?.[host.cell]) continue
      const v = entryOf(otherAt(host).u(), 0)
      sums.difference += weight * ((u[2 * point] - v.re) ** 2 + (u[2 * point + 1] - v.im) ** 2)
      sums.own += weight * (u[2 * point] ** 2 + u[2 * point + 1] ** 2)
      sums.other += weight * (v.re ** 2 + v.im ** 2)
      sums.measure += weight
    }
  }
  return sums
}
