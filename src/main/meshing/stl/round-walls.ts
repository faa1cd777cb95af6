// The parts of a surface that stand for round walls. A new vertex on one would lie off that wall, and hide it.
import { sortSimplices } from '../../../solver/mesh/mesh.ts'
import { faceKey } from '../../../solver/mesh/rebuild/blend.ts'
import { edgeKey } from '../../../solver/mesh/rebuild/curves.ts'
import { findWallShape } from '../../../solver/mesh/rebuild/index.ts'
import { distance, between } from '../../../solver/mesh/vector.ts'
import type { Surface, Triangle } from './surface.ts'

export interface RoundWalls {
  isChord(a: number, b: number): boolean
  isFacet(triangle: Triangle): boolean
}

export const NO_ROUND_WALLS: RoundWalls = { isChord: () => false, isFacet: () => false }

/** An edge that bulges by less than this share of its length runs along a cylinder or a cone, but for rounding. */
const ALONG = 1e-4

export function roundWallsOf({ points, triangles }: Surface): RoundWalls {
  const all = [...triangles]
  // Walls are the sides of cells. Only the side opposite the last corner is looked at, so that corner is a repeat.
  const cells = Uint32Array.from(all.flatMap(({ vertices }) => [...vertices, Math.max(...vertices)]))
  const { curves, projections } = findWallShape(
    {
      dim: 3,
      coordinates: Float64Array.from(points.flat()),
      cells: sortSimplices(cells, 4),
      boundaries: [],
      regions: [],
    },
    { sides: Uint32Array.from(all.keys(), (cell) => 4 * cell + 3), labels: all.map(({ name }) => name) },
  )
  return {
    isChord(a, b) {
      const middle = curves.get(edgeKey(a, b))?.(1 / 2)
      const [from, to] = [points[a], points[b]]
      return middle !== undefined && distance(middle, between(from, to, 1 / 2)) > ALONG * distance(from, to)
    },
    isFacet: ({ vertices }) => projections.has(faceKey(vertices.toSorted((a, b) => a - b))),
  }
}
