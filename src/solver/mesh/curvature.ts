import { LagrangeBasis } from '../element/lagrange.ts'
import { grown } from './grown.ts'
import type { Curvature, Mesh } from './mesh.ts'
import { NONE } from './topology.ts'

/** The highest order of a cell's shape. Equally spaced nodes are badly conditioned beyond it. */
export const MAX_SHAPE_ORDER = 8

/** A cell's place among the curved ones, or NONE if it is straight. */
export function curvedIndexOf({ curvature }: Mesh, cell: number): number {
  if (!curvature) return NONE
  const { cells } = curvature
  let [low, high] = [0, cells.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (cells[middle] < cell) low = middle + 1
    else high = middle
  }
  return cells[low] === cell ? low : NONE
}

/** The displacements of one cell, as a view; undefined if it is straight. */
export function displacementsOf(mesh: Mesh, cell: number): Float64Array | undefined {
  const index = curvedIndexOf(mesh, cell)
  if (index === NONE) return undefined
  const { cells, displacements } = mesh.curvature!
  const width = displacements.length / cells.length
  return displacements.subarray(index * width, (index + 1) * width)
}

/** The mesh of the corners alone. */
export const straightened = ({ curvature: _curvature, ...straight }: Mesh): Mesh => straight

/**
 * Gives a mesh a new shape of some order. For each of the `candidates`, which must ascend, `displace` fills in zeros
 * with the displacements of the cell's nodes. A node that moves no further than `tolerance` stays where it was, and a
 * cell whose nodes all stay is straight, as are those that are not candidates.
 */
export function withCurvature(
  mesh: Mesh,
  order: number,
  candidates: Iterable<number>,
  displace: (cell: number, displacements: Float64Array) => void,
  tolerance = 0,
): Mesh {
  const { dim } = mesh
  const own = new Float64Array(dim * LagrangeBasis.of(dim, order).size)
  const cells: number[] = []
  let displacements = new Float64Array(own.length)
  for (const cell of candidates) {
    displace(cell, own.fill(0))
    let isCurved = false
    for (let first = 0; first < own.length; first += dim) {
      let squared = 0
      for (let axis = 0; axis < dim; axis++) squared += own[first + axis] ** 2
      if (squared > tolerance ** 2) isCurved = true
      else own.fill(0, first, first + dim)
    }
    if (!isCurved) continue
    if (cells.length * own.length === displacements.length)
      displacements = grown(displacements, 2 * displacements.length)
    displacements.set(own, (cells.push(cell) - 1) * own.length)
  }
  if (cells.length === 0) return straightened(mesh)
  const curvature: Curvature = {
    order,
    cells: Uint32Array.from(cells),
    displacements: displacements.slice(0, cells.length * own.length),
  }
  return { ...mesh, curvature }
}

/** The same mesh with every length multiplied. */
export function scaledMesh(mesh: Mesh, factor: number): Mesh {
  const { coordinates, curvature } = mesh
  const scaled = (lengths: Float64Array): Float64Array => lengths.map((length) => length * factor)
  return {
    ...mesh,
    coordinates: scaled(coordinates),
    ...(curvature && { curvature: { ...curvature, displacements: scaled(curvature.displacements) } }),
  }
}
