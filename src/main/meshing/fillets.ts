import { getOrCreate } from '../../solver/formats/get-or-create.ts'
import { cross, dot, minus, unit, type Vector } from '../../solver/mesh/vector.ts'
import type { Corners } from './elements.ts'

/** A strip is fewer cells wide than this. The wall of a hole in a thin plate is too, but has fewer vertices on its rim. */
const [MOST_ACROSS, LEAST_ON_RIM] = [3.5, 30]
/** The triangles of the survey on two tangent faces meet at less than the angle of this cosine. */
const TANGENT = Math.cos(Math.PI / 6)
/** The share of a fillet's rim that blends into wider faces. */
const BLENDED = 0.7

/** The numbers of the faces that round off an edge: long strips that are tangent to wider faces on both sides. */
export function findFillets(faces: Map<number, Corners[]>, onCurves: Set<Vector>): Set<number> {
  const strips = new Map<number, Map<Vector, Vector[]>>()
  const onWideFaces = new Map<Vector, Vector[]>()
  for (const [tag, elements] of faces) {
    const normals = new Map<Vector, Vector[]>()
    for (const corners of elements) {
      const normal = unit(cross(minus(corners[1], corners[0]), minus(corners[2], corners[0])))
      for (const at of corners) getOrCreate(normals, at, () => []).push(normal)
    }
    const rim = new Map([...normals].filter(([at]) => onCurves.has(at)))
    const isBent = [...rim.values()].flat().some((normal, _, [first]) => Math.abs(dot(normal, first)) < 1 - 1e-9)
    if (isBent && rim.size > LEAST_ON_RIM && (2 * normals.size) / rim.size - 1 < MOST_ACROSS) strips.set(tag, rim)
    else for (const [at, own] of rim) getOrCreate(onWideFaces, at, () => []).push(...own)
  }
  const blends = ([at, own]: [Vector, Vector[]]): boolean =>
    (onWideFaces.get(at) ?? []).some((other) => own.some((normal) => Math.abs(dot(normal, other)) > TANGENT))
  return new Set(
    [...strips].filter(([, rim]) => [...rim].filter(blends).length > BLENDED * rim.size).map(([tag]) => tag),
  )
}
