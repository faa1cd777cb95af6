// Sewing puts all the shells of a model into one volume, though they may be separate bodies.
import { getOrCreate } from '../../solver/formats/get-or-create.ts'
import { DisjointSets } from '../../solver/mesh/disjoint-sets.ts'
import { between, type Vector } from '../../solver/mesh/vector.ts'
import type { Corners } from './elements.ts'
import { encloses, nested } from './nesting.ts'

/** For each body, the numbers of the faces of its outer shell, and then of each cavity. */
export type Bodies = number[][][]

/** Shells may touch, so one place cannot tell whether one is inside another. */
const SAMPLES = 15

/** From the triangles of each face. `size` is that of the model. */
export function bodiesOf(faces: Map<number, Corners[]>, size: number): Bodies {
  const tags = [...faces.keys()]
  const joined = new DisjointSets(tags.length)
  const firstAt = new Map<Vector, number>()
  tags.forEach((tag, face) => {
    for (const at of faces.get(tag)!.flat())
      joined.join(
        getOrCreate(firstAt, at, () => face),
        face,
      )
  })
  const shells = Array.from(Map.groupBy(tags, (_, face) => joined.rootOf(face)).values(), (own) => ({
    tags: own,
    triangles: own.flatMap((tag) => faces.get(tag)!),
  }))
  const bodies = nested(shells, ({ triangles }, other) => {
    const samples = triangles.filter((_, index) => index % Math.ceil(triangles.length / SAMPLES) === 0)
    const inside = samples.filter(([a, b, c]) =>
      encloses(other.triangles, between(between(a, b, 1 / 2), c, 1 / 3), size),
    )
    return inside.length > samples.length / 2
  })
  return bodies.map((body) => body.map((shell) => shell.tags))
}
