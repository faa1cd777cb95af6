import { onFace } from '../element/quadrature.ts'
import { CellMap } from './cell-map.ts'
import { CellPoints } from './cell-points.ts'
import { vertexCount, type Mesh } from './mesh.ts'
import { NumberList } from './number-list.ts'
import { cellOfSide, NONE, sideVertex, type Topology } from './topology.ts'
import { dot, vectorAt, type Vector } from './vector.ts'

/** Faces whose normals differ by more than this many degrees meet at a sharp edge. */
export const SHARP_ANGLE = 30

/** Where two outer sides meet: along an edge in 3D, at a vertex in 2D. */
interface Ridge {
  /** Positions in the list of sides. */
  readonly first: number
  readonly second: number
  /** The edge's vertices; the same one twice in 2D. */
  readonly low: number
  readonly high: number
  /** The outward unit normals of the two sides, where they meet. */
  readonly normals: readonly [Vector, Vector]
  readonly isSharp: boolean
}

export function sidesWhere({ twins }: Topology, holds: (side: number, twin: number) => boolean): Uint32Array {
  const sides = new NumberList()
  for (let side = 0; side < twins.length; side++) if (holds(side, twins[side])) sides.push(side)
  return sides.to(Uint32Array)
}

export const outerSides = (topology: Topology): Uint32Array => sidesWhere(topology, (_, twin) => twin === NONE)

/** Gives a side's outward unit normal at the middle of one of its ridges, which is named by the side's corners. */
function ridgeNormals(mesh: Mesh, ends: number[][]): (side: number, ridge: number) => Vector {
  const { dim } = mesh
  const middles = Float64Array.from(
    ends.flatMap(([a, b]) => Array.from({ length: dim }, (_, corner) => (+(corner === a) + +(corner === b)) / 2)),
  )
  const rule = { points: middles, weights: new Float64Array(ends.length) }
  const map = new CellMap(mesh)
  const byFace = Array.from({ length: dim + 1 }, (_, face) => new CellPoints(map, onFace(rule, face), face))
  return (side, ridge) => vectorAt(byFace[side % (dim + 1)].moveTo(cellOfSide(mesh, side)).normals, ridge)
}

/** Curved sides are compared where they meet, so a coarse mesh of a smooth wall has no sharp ridge. */
export function* ridgesOf(mesh: Mesh, sides: Uint32Array, degrees = SHARP_ANGLE): Generator<Ridge> {
  // The margin keeps a regular polygon whose angle is just the limit in one piece.
  const leastCosine = Math.cos((degrees * Math.PI) / 180) - 1e-9
  const ends = mesh.dim === 2 ? [[0, 0], [1, 1]] : [[0, 1], [0, 2], [1, 2]] // prettier-ignore
  const normalOf = ridgeNormals(mesh, ends)
  const waiting = new Map<number, { first: number; normal: Vector }>()
  for (let second = 0; second < sides.length; second++) {
    for (let ridge = 0; ridge < ends.length; ridge++) {
      const [low, high] = ends[ridge].map((corner) => sideVertex(mesh, sides[second], corner))
      const key = low * vertexCount(mesh) + high
      const [other, normal] = [waiting.get(key), normalOf(sides[second], ridge)]
      if (!other) waiting.set(key, { first: second, normal })
      else {
        waiting.delete(key)
        const normals = [other.normal, normal] as const
        yield { first: other.first, second, low, high, normals, isSharp: dot(...normals) < leastCosine }
      }
    }
  }
}
