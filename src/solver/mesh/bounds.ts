import { CellMap } from './cell-map.ts'
import type { Mesh } from './mesh.ts'
import { vectorAt, type Box } from './vector.ts'

const known = new WeakMap<Mesh, { min: number[]; max: number[] }>()

/** The corners of the smallest box round the mesh's vertices and the nodes of its curved cells. */
export function boundsOf(mesh: Mesh): { min: number[]; max: number[] } {
  const { dim, coordinates, curvature } = mesh
  const [min, max] = [Infinity, -Infinity].map((start) => Array.from({ length: dim }, () => start))
  const include = (points: Float64Array, stride: number): void => {
    for (let axis = 0; axis < dim; axis++) {
      for (let at = axis; at < points.length; at += stride) {
        min[axis] = Math.min(min[axis], points[at])
        max[axis] = Math.max(max[axis], points[at])
      }
    }
  }
  if (known.has(mesh)) return structuredClone(known.get(mesh)!)
  include(coordinates, dim)
  if (!curvature) return { min, max }
  const map = new CellMap(mesh)
  const nodes = new Float64Array(3 * map.shape.size)
  for (const cell of curvature.cells) {
    map.moveTo(cell).mapStraight(map.shape.nodes, nodes)
    for (let node = 0, at = 0; node < map.shape.size; node++)
      for (let axis = 0; axis < dim; axis++) nodes[3 * node + axis] += map.displacements![at++]
    include(nodes, 3)
  }
  known.set(mesh, structuredClone({ min, max }))
  return { min, max }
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
