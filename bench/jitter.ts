import type { Mesh } from '../src/solver/mesh/mesh.ts'

/** Of a grid step, each way along each axis. */
const REACH = 0.1

/** Moves the inner vertices of a unit square or cube at random, so that no two cells have the same matrix. */
export function jittered(mesh: Mesh, cellsASide: number): Mesh {
  const { dim } = mesh
  const coordinates = mesh.coordinates.slice()
  let seed = 1
  const random = (): number => (seed = (seed * 48271) % 2147483647) / 2147483647
  for (let first = 0; first < coordinates.length; first += dim) {
    const vertex = coordinates.subarray(first, first + dim)
    if (vertex.every((position) => position > 1e-9 && position < 1 - 1e-9))
      vertex.forEach((position, axis) => (vertex[axis] = position + ((2 * random() - 1) * REACH) / cellsASide))
  }
  return { ...mesh, coordinates }
}
