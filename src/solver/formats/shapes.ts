/**
 * The shape of an element in a file. A polygon's corners run round it. A pyramid has its base first. A prism or a
 * hexahedron has its base and then the corners above those, in the same order. Either orientation will do.
 */
export interface ElementShape {
  readonly dim: number
  readonly corners: number
}

export const polygon = (corners: number): ElementShape => ({ dim: 2, corners })

export const POINT: ElementShape = { dim: 0, corners: 1 }
export const LINE: ElementShape = { dim: 1, corners: 2 }
export const TRIANGLE = polygon(3)
export const QUADRILATERAL = polygon(4)
export const TETRAHEDRON: ElementShape = { dim: 3, corners: 4 }
export const PYRAMID: ElementShape = { dim: 3, corners: 5 }
export const PRISM: ElementShape = { dim: 3, corners: 6 }
export const HEXAHEDRON: ElementShape = { dim: 3, corners: 8 }

/** The faces of each solid, by its number of corners. All run the same way as seen from outside. */
// prettier-ignore
export const SOLID_FACES: Readonly<Record<number, readonly (readonly number[])[]>> = {
  4: [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]],
  5: [[0, 3, 2, 1], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]],
  6: [[0, 2, 1], [3, 4, 5], [0, 1, 4, 3], [1, 2, 5, 4], [2, 0, 3, 5]],
  8: [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]],
}

/** Puts corners that come row by row, x fastest, in order round the base and the top. */
export const fromGridOrder = (nodes: readonly number[], corners: number): number[] =>
  nodes.map((node, at) => (at < corners ? nodes[[0, 1, 3, 2, 4, 5, 7, 6][at]] : node))
