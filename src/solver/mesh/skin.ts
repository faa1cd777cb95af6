import { CellMap } from './cell-map.ts'
import { vertexCount, type Mesh } from './mesh.ts'
import { NumberList } from './number-list.ts'
import { cellOfSide, NONE, sideVertex, type Topology } from './topology.ts'
import { dot, vectorAt } from './vector.ts'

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
  readonly isSharp: boolean
}

export function sidesWhere({ twins }: Topology, holds: (side: number, twin: number) => boolean): Uint32Array {
  const sides = new NumberList()
  for (let side = 0; side < twins.length; side++) if (holds(side, twins[side])) sides.push(side)
  return sides.to(Uint32Array)
}

export const outerSides = (topology: Topology): Uint32Array => sidesWhere(topology, (_, twin) => twin === NONE)

/** The outward unit normal of each side: x, y, z each. */
export function sideNormals(mesh: Mesh, sides: Uint32Array): Float64Array {
  const geometry = new CellMap(mesh)
  const normals = new Float64Array(3 * sides.length)
  sides.forEach((side, index) =>
    normals.set(vectorAt(geometry.moveTo(cellOfSide(mesh, side)).normals, side % (mesh.dim + 1), mesh.dim), 3 * index),
  )
  return normals
}

export function* ridgesOf(mesh: Mesh, sides: Uint32Array, degrees = SHARP_ANGLE): Generator<Ridge> {
  const normals = sideNormals(mesh, sides)
  // The margin keeps a regular polygon whose angle is just the limit in one piece.
  const leastCosine = Math.cos((degrees * Math.PI) / 180) - 1e-9
  const ends = mesh.dim === 2 ? [[0, 0], [1, 1]] : [[0, 1], [0, 2], [1, 2]] // prettier-ignore
  const waiting = new Map<number, number>()
  for (let second = 0; second < sides.length; second++) {
    for (const corners of ends) {
      const [low, high] = corners.map((corner) => sideVertex(mesh, sides[second], corner))
      const key = low * vertexCount(mesh) + high
      const first = waiting.get(key)
      if (first === undefined) waiting.set(key, second)
      else {
        waiting.delete(key)
        yield {
          first,
          second,
          low,
          high,
          isSharp: dot(vectorAt(normals, first), vectorAt(normals, second)) < leastCosine,
        }
      }
    }
  }
}
