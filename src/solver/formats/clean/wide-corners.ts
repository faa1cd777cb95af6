import { multiply } from '../../mesh/matrix.ts'
import { cross, dot, minus, type Vector } from '../../mesh/vector.ts'
import type { ElementBasis } from '../elements/basis.ts'
import { cornerPlaces } from '../elements/type.ts'
import { getOrCreate } from '../get-or-create.ts'
import { SOLID_FACES } from '../shapes.ts'
import { positionsOf, type CurvedElement } from './curved-elements.ts'
import type { Elements } from './elements.ts'

/** A corner is wide when it is within about 8° of straight, or beyond. */
const LEAST_SINE = 0.14
/** How far along an edge its direction is taken. */
const STEP = 1e-3

/** The same for a polygon whichever cell it is a face of. */
export const faceKey = (nodes: readonly number[]): string => nodes.toSorted((a, b) => a - b).join()

/**
 * The curved quadrilaterals in which two edges meet in a straight line, as where both lie on one round wall, and the
 * node where they do. Only a cut from that node can leave sound simplices.
 */
export function findWideCorners(elements: Elements, curved: Iterable<CurvedElement>): Map<string, number> {
  const { dim, corners, starts } = elements
  const wide = new Map<string, number>()
  const tables = new Map<ElementBasis, Float64Array[]>()
  for (const { element, basis, nodes } of curved) {
    const { shape } = basis
    if (shape.corners === dim + 1) continue
    const faces = dim === 2 ? [[0, 1, 2, 3]] : SOLID_FACES[shape.corners].filter(({ length }) => length === 4)
    // For each corner of a face: itself, and a step towards the next corner and the one before.
    const tabulate = (face: readonly number[]): Float64Array => {
      const places = face.map((corner) => cornerPlaces(shape)[corner])
      const near = places.flatMap((from, at) =>
        [at, at + 1, at + 3].map((to) => from.map((value, axis) => value + STEP * (places[to % 4][axis] - value))),
      )
      return basis.weightsAt(near)
    }
    const positions = positionsOf(elements, nodes)
    getOrCreate(tables, basis, () => faces.map(tabulate)).forEach((table, index) => {
      const own = faces[index].map((corner) => corners[starts[element] + corner])
      if (new Set(own).size < 4) return
      const near = multiply(table, positions, nodes.length)
      const at = (point: number): Vector => [
        near[dim * point],
        near[dim * point + 1],
        dim === 3 ? near[3 * point + 2] : 0,
      ]
      const normal = cross(minus(at(6), at(0)), minus(at(9), at(3)))
      for (let corner = 0; corner < 4; corner++) {
        const [next, last] = [1, 2].map((step) => minus(at(3 * corner + step), at(3 * corner)))
        const lengths = Math.sqrt(dot(next, next) * dot(last, last) * dot(normal, normal))
        if (dot(next, last) < 0 && dot(cross(next, last), normal) < LEAST_SINE * lengths)
          wide.set(faceKey(own), own[corner])
      }
    })
  }
  return wide
}
