import type { Mesh } from '../src/solver/mesh/mesh.ts'
import { bent } from '../test/solver/mesh/curved.ts'

const SHAPE_ORDER = 4
/** Just short of the vertices that were moved at random about the plane x = 0.2. */
const REACH = 0.189

/** A unit square or cube whose side x = 0 bulges. Every node of the cells near it moves, which is the dearest case. */
export function bulging(mesh: Mesh): Mesh {
  const wave = (point: number[]): number =>
    0.03 * Math.max(0, 1 - point[0] / REACH) ** 3 * Math.sin(1 + 3 * point.reduce((a, b) => a + b))
  return bent(mesh, (point) => point.map((position) => position - wave(point)), SHAPE_ORDER)
}
