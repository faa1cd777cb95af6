import { FieldSampler, U, type Field } from '../element/field.ts'
import { CellGeometry } from '../element/geometry.ts'
import { simplexRule } from '../element/quadrature.ts'
import { InputError } from '../input-error.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { locatorOf } from './point-values.ts'
import { componentSource } from './sources.ts'
import { vectorAt } from './vector.ts'

export interface Difference {
  /** ‖u_a − u_b‖ over the part that the domains have in common. */
  l2Difference: number
  /** That, over ‖u_a‖ on the same part; over ‖u_b‖ if u_a is zero there. */
  relativeDifference: number
  /** The share of each domain that is common. */
  overlap: { a: number; b: number }
}

/** Integrals over a part of the common domain: of |own − other|², |own|², |other|² and 1. */
type Integrals = Record<'difference' | 'own' | 'other' | 'measure', number>

/** Where cells cross, the integrand has kinks and jumps, so about this many points are spent on them. */
const CROSSING_POINTS = 500_000
const FINEST_DEGREE = 79
const SLACK = 1e-9

/**
 * Compares u across meshes and orders. Wherever one mesh's cells lie inside the other's, as refinement leaves them,
 * the integrals are exact. Where cells cross they are sampled, to about three digits.
 */
export function l2Difference(a: Field, b: Field): Difference {
  const { dim } = a.mesh
  if (dim !== b.mesh.dim) throw new InputError(`A ${dim}D result cannot be compared with a ${b.mesh.dim}D one.`)
  const degree = 2 * Math.max(a.order, b.order)
  const nestedA = findNested(a.mesh, b.mesh)
  const nestedB = findNested(b.mesh, a.mesh, nestedA)
  const [crossingA, crossingB] = [cellsWhere(nestedA, 0), cellsWhere(nestedB, 0)]
  const crossing = Math.max(crossingA.length, crossingB.length, 1)
  const fineDegree = Math.max(
    degree,
    Math.min(FINEST_DEGREE, 2 * Math.floor((CROSSING_POINTS / crossing) ** (1 / dim)) - 1),
  )
  const parts = [
    integrate(a, cellsWhere(nestedA, 1), b, degree),
    swapped(integrate(b, cellsWhere(nestedB, 1), a, degree)),
  ]
  if (crossingA.length > 0 && crossingB.length > 0)
    parts.push(
      crossingA.length >= crossingB.length
        ? integrate(a, crossingA, b, fineDegree, nestedB)
        : swapped(integrate(b, crossingB, a, fineDegree, nestedA)),
    )

  const total = (name: keyof Integrals): number => parts.reduce((sum, part) => sum + part[name], 0)
  if (total('measure') === 0)
    throw new InputError('These results cannot be compared: their domains do not overlap. Check the unit of each mesh.')
  const shareOf = (mesh: Mesh): number => Math.min(1, Number((total('measure') / measureOf(mesh)).toPrecision(9)))
  return {
    l2Difference: Math.sqrt(total('difference')),
    relativeDifference: Math.sqrt(total('difference') / (total('own') || total('other') || 1)),
    overlap: { a: shareOf(a.mesh), b: shareOf(b.mesh) },
  }
}

const swapped = (part: Integrals): Integrals => ({ ...part, own: part.other, other: part.own })

const cellsWhere = (flags: Uint8Array, flag: number): Uint32Array =>
  Uint32Array.from(flags.keys()).filter((cell) => flags[cell] === flag)

function measureOf(mesh: Mesh): number {
  const geometry = new CellGeometry(mesh)
  let measure = 0
  for (let cell = 0; cell < cellCount(mesh); cell++) measure += geometry.moveTo(cell).measure
  return measure
}

/** Flags the cells of `mesh` that lie inside one cell of `other`, unless that cell is already `counted`. */
function findNested(mesh: Mesh, other: Mesh, counted?: Uint8Array): Uint8Array {
  const { dim } = mesh
  const geometry = new CellGeometry(mesh)
  const locator = locatorOf(other)
  const hostGeometry = new CellGeometry(other)
  const shares = new Float64Array(dim + 1)
  const middle = new Float64Array(dim + 1).fill(1 / (dim + 1))
  const centre = new Float64Array(3)
  return new Uint8Array(cellCount(mesh)).map((_, cell) => {
    const host = locator.find(geometry.moveTo(cell).mapPoints(middle, centre))
    if (!host || counted?.[host.cell]) return 0
    hostGeometry.moveTo(host.cell)
    for (let corner = 0; corner <= dim; corner++)
      if (hostGeometry.barycentric(vectorAt(geometry.vertices, corner, dim), shares).some((share) => share < -SLACK))
        return 0
    return 1
  })
}

/** Over `cells` of the first field, but for the points outside the other's mesh or in cells of it already `counted`. */
function integrate(field: Field, cells: Uint32Array, other: Field, degree: number, counted?: Uint8Array): Integrals {
  const { points, weights } = simplexRule(field.mesh.dim, degree)
  const sample = componentSource(field, U).at(points)
  const geometry = new CellGeometry(field.mesh)
  const positions = new Float64Array(3 * weights.length)
  const locator = locatorOf(other.mesh)
  const otherSampler = new FieldSampler(other)
  const sums = { difference: 0, own: 0, other: 0, measure: 0 }
  for (const cell of cells) {
    geometry.moveTo(cell).mapPoints(points, positions)
    const u = sample(cell)
    for (let point = 0; point < weights.length; point++) {
      const host = locator.find(vectorAt(positions, point))
      if (!host || counted?.[host.cell]) continue
      const v = otherSampler.at(host.cell, host.barycentric)
      const weight = weights[point] * geometry.measure
      sums.difference += weight * ((u[2 * point] - v.re) ** 2 + (u[2 * point + 1] - v.im) ** 2)
      sums.own += weight * (u[2 * point] ** 2 + u[2 * point + 1] ** 2)
      sums.other += weight * (v.re ** 2 + v.im ** 2)
      sums.measure += weight
    }
  }
  return sums
}
