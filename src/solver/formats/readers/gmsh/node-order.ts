// Gmsh numbers the nodes of an element from the outside in: corners, edges, faces, and then the inside. The nodes within
// a face or a solid are numbered as a smaller element of the same shape.
import { alongEdge, cornerPlaces, type Place } from '../../element-type.ts'
import { polygon, PRISM, TRIANGLE, type ElementShape } from '../../shapes.ts'

/** The edges and faces of each shape by their corners, in Gmsh's order and direction. */
const PARTS: Readonly<Record<number, [edges: string, faces: string]>> = {
  23: ['01 12 20', ''],
  24: ['01 12 23 30', ''],
  34: ['01 12 20 30 32 31', '021 013 032 312'],
  35: ['01 03 04 12 14 23 24 34', '014 304 124 234 0321'],
  36: ['01 02 03 12 14 25 34 35 45', '021 345 0143 0352 1254'],
  38: ['01 03 04 12 15 23 26 37 45 47 56 67', '0321 0154 0473 1265 2376 4567'],
}

/** By how much the order of the element inside is lower. */
const INSET: Readonly<Record<number, number>> = { 23: 3, 24: 2, 34: 4, 35: 3, 38: 2 }

/** The reference coordinates of all the nodes. An incomplete element has them only on its edges. */
export function gmshPlaces(shape: ElementShape, order: number, isComplete = true): Place[] {
  if (order <= 0) return order === 0 ? [[0, 0, 0]] : []
  const corners = cornerPlaces(shape)
  const [edges, faces] = PARTS[10 * shape.dim + shape.corners].map((parts) =>
    (parts.match(/\d+/g) ?? []).map((digits) => Array.from(digits, (digit) => corners[+digit])),
  )
  const outline = [...corners, ...edges.flatMap(([a, b]) => alongEdge(a, b, order))]
  if (!isComplete) return outline
  const onFace = (face: Place[]): Place[] =>
    inside(polygon(face.length), order).map(([s, t]) =>
      face[0].map((origin, axis) => origin + s * (face[1][axis] - origin) + t * (face.at(-1)![axis] - origin)),
    )
  return [...outline, ...faces.flatMap(onFace), ...inside(shape, order)]
}

function inside(shape: ElementShape, order: number): Place[] {
  if (shape.corners === PRISM.corners) {
    const levels = alongEdge([0], [1], order).flat()
    const endsFirst = levels.length < 2 ? levels : [levels[0], levels.at(-1)!, ...levels.slice(1, -1)]
    return inside(TRIANGLE, order).flatMap(([x, y]) => endsFirst.map((z) => [x, y, z]))
  }
  const lower = order - INSET[10 * shape.dim + shape.corners]
  return gmshPlaces(shape, lower).map((place) =>
    place.map((value, axis) => (axis < shape.dim ? (1 + lower * value) / order : 0)),
  )
}
