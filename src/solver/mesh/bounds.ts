import { LagrangeBasis } from '../element/lagrange.ts'
import { CellPoints } from './cell-points.ts'
import type { Mesh } from './mesh.ts'
import { vectorAt, type Box } from './vector.ts'

/** Of curved meshes, for which they take long to find: the least coordinates, then the greatest. */
const known = new WeakMap<Mesh, Float64Array>()

/** The corners of the smallest box round the mesh's vertices and the nodes of its curved cells. */
export function boundsOf(mesh: Mesh): { min: number[]; max: number[] } {
  const ends = known.get(mesh) ?? findEnds(mesh)
  if (mesh.curvature) known.set(mesh, ends)
  return { min: [...ends.subarray(0, mesh.dim)], max: [...ends.subarray(mesh.dim)] }
}

function findEnds(mesh: Mesh): Float64Array {
  const { dim, coordinates, curvature } = mesh
  const ends = new Float64Array(2 * dim).fill(Infinity).fill(-Infinity, dim)
  const include = (points: Float64Array, stride: number): void => {
    for (let first = 0; first < points.length; first += stride) {
      for (let axis = 0; axis < dim; axis++) {
        ends[axis] = Math.min(ends[axis], points[first + axis])
        ends[dim + axis] = Math.max(ends[dim + axis], points[first + axis])
      }
    }
  }
  include(coordinates, dim)
  if (!curvature) return ends
  const nodes = new CellPoints(mesh, LagrangeBasis.of(dim, curvature.order).nodes)
  for (const cell of curvature.cells) include(nodes.moveTo(cell).positions, 3)
  return ends
}

/** The diagonal of that box. */
export function extentOf(mesh: Mesh): number {
  const { min, max } = boundsOf(mesh)
  return Math.hypot(...max.map((high, axis) => high - min[axis]))
}

export function boxOf(mesh: Mesh): Box {
  const { min, max } = boundsOf(mesh)
  return { min: vectorAt(min, 0, mesh.dim), max: vectorAt(max, 0, mesh.dim) }
}
