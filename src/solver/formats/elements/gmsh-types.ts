import * as shapes from '../shapes.ts'
import { gmshPlaces } from './gmsh-order.ts'
import { elementType, shapeKey, type ElementType } from './type.ts'

/** For each shape, Gmsh's type numbers with their node counts: complete elements, then those with no inner nodes. */
// prettier-ignore
const NODE_COUNTS: [shapes.ElementShape, Record<number, number>][] = [
  [shapes.POINT, { 15: 1 }],
  [shapes.LINE, { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6, 62: 7, 63: 8, 64: 9, 65: 10, 66: 11 }],
  [shapes.TRIANGLE, { 2: 3, 9: 6, 21: 10, 23: 15, 25: 21, 42: 28, 43: 36, 44: 45, 45: 55, 46: 66 }],
  [shapes.TRIANGLE, { 20: 9, 22: 12, 24: 15, 52: 18, 53: 21, 54: 24, 55: 27, 56: 30 }],
  [shapes.QUADRILATERAL, { 3: 4, 10: 9, 36: 16, 37: 25, 38: 36, 47: 49, 48: 64, 49: 81, 50: 100, 51: 121 }],
  [shapes.QUADRILATERAL, { 16: 8, 39: 12, 40: 16, 41: 20, 57: 24, 58: 28, 59: 32, 60: 36, 61: 40 }],
  [shapes.TETRAHEDRON, { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56, 71: 84, 72: 120, 73: 165, 74: 220, 75: 286 }],
  [shapes.TETRAHEDRON, { 137: 16, 32: 22, 33: 28, 79: 34, 80: 40, 81: 46, 82: 52, 83: 58 }],
  [shapes.HEXAHEDRON, { 5: 8, 12: 27, 92: 64, 93: 125, 94: 216, 95: 343, 96: 512, 97: 729, 98: 1000 }],
  [shapes.HEXAHEDRON, { 17: 20, 99: 32, 100: 44, 101: 56, 102: 68, 103: 80, 104: 92, 105: 104 }],
  [shapes.PRISM, { 6: 6, 13: 18, 90: 40, 91: 75, 106: 126, 107: 196, 108: 288, 109: 405, 110: 550 }],
  [shapes.PRISM, { 18: 15, 111: 24, 112: 33, 113: 42, 114: 51, 115: 60, 116: 69, 117: 78 }],
  [shapes.PYRAMID, { 7: 5, 14: 14, 118: 30, 119: 55, 120: 91, 121: 140, 122: 204, 123: 285, 124: 385 }],
  [shapes.PYRAMID, { 19: 13, 125: 21, 126: 29, 127: 37, 128: 45, 129: 53, 130: 61, 131: 69 }],
]

/** Each row holds one type of each order, from the first or, if they are incomplete, the lowest that has inner nodes. */
export const GMSH_TYPES: ReadonlyMap<number, ElementType> = new Map<number, ElementType>(
  NODE_COUNTS.flatMap(([shape, counts]) => {
    const rows = Object.entries(counts).sort(([, a], [, b]) => a - b)
    const isComplete = rows[0][1] === shape.corners
    const lowest = isComplete ? 1 : shape.corners === shape.dim + 1 ? 3 : 2
    return rows.map(([type, nodes], index) => [
      +type,
      elementType(shape, nodes, () => gmshPlaces(shape, lowest + index, isComplete)),
    ])
  }),
)

export const MOST_NODES = Math.max(...Array.from(GMSH_TYPES.values(), ({ nodes }) => nodes))

const keyOf = (shape: shapes.ElementShape, nodes: number): number => 100 * nodes + shapeKey(shape)
const NUMBERS = new Map(
  Array.from(GMSH_TYPES, ([number, type]) => [keyOf(type, type.nodes), number] as const).reverse(),
)

/** Gmsh's number for a shape with so many nodes: that of the complete element, if there are two. */
export const gmshNumberOf = (shape: shapes.ElementShape, nodes: number): number | undefined =>
  NUMBERS.get(keyOf(shape, nodes))

/** Where another format has no type for one of its elements, Gmsh writes the nodes in its own order. */
export const typeFromGmsh = (shape: shapes.ElementShape, nodes: number): ElementType =>
  GMSH_TYPES.get(gmshNumberOf(shape, nodes) ?? 0) ?? elementType(shape, nodes)
