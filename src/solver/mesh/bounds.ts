import type { Mesh } from './mesh.ts'

/** The least and the greatest coordinate along each axis, in the order xmin, xmax, ymin and so on. */
export function boundsOf({ dim, coordinates }: Mesh): number[] {
  const bounds = Array.from({ length: 2 * dim }, (_, side) => (side % 2 === 0 ? Infinity : -Infinity))
  coordinates.forEach((position, at) => {
    const low = 2 * (at % dim)
    bounds[low] = Math.min(bounds[low], position)
    bounds[low + 1] = Math.max(bounds[low + 1], position)
  })
  return bounds
}

/** The diagonal of the bounding box. */
export function extentOf(mesh: Mesh): number {
  const bounds = boundsOf(mesh)
  return Math.hypot(...Array.from({ length: mesh.dim }, (_, axis) => bounds[2 * axis + 1] - bounds[2 * axis]))
}
