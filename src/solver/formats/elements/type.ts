import type { ElementShape } from '../shapes.ts'

/** Three reference coordinates. */
export type Place = readonly number[]

/** An element with its nodes in the order of some format. The corners come first. */
export interface ElementType extends ElementShape {
  readonly nodes: number
  /** Where the nodes after the corners lie in the reference element. Absent if there are none, or it is not known. */
  readonly places?: () => readonly Place[]
  /** Whether the nodes are the control points of Bernstein's polynomials, and not points of the element. */
  readonly isBezier?: boolean
}

/** The key of a shape in tables: its dimension and then its number of corners. */
export const shapeKey = ({ dim, corners }: ElementShape): number => 10 * dim + corners

// prettier-ignore
const CORNER_PLACES: Readonly<Record<number, readonly Place[]>> = {
  23: [[0, 0, 0], [1, 0, 0], [0, 1, 0]],
  24: [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]],
  34: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]],
  35: [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1]],
  36: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1]],
  38: [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]],
}

/** The corners of the reference element. A pyramid's apex is above its first corner. */
export const cornerPlaces = (shape: ElementShape): readonly Place[] => CORNER_PLACES[shapeKey(shape)]

/** Groups of corners from their digits: '01 12 20' gives the edges of a triangle. */
export const cornersOfParts = (shape: ElementShape, parts: string): Place[][] =>
  (parts.match(/\d+/g) ?? []).map((digits) => Array.from(digits, (digit) => cornerPlaces(shape)[+digit]))

export const centreOf = (places: readonly Place[]): Place =>
  [0, 1, 2].map((axis) => places.reduce((sum, place) => sum + place[axis], 0) / places.length)

/** Lines and points never curve a cell, so their places are of no use. */
export function elementType(
  { dim, corners }: ElementShape,
  nodes = corners,
  places?: ElementType['places'],
): ElementType {
  return { dim, corners, nodes, places: dim > 1 && nodes > corners ? places : undefined }
}

/** A type whose further nodes each lie amid some corners. A corner may count twice: '001' is a third along an edge. */
export const withMiddles = (shape: ElementShape, middles = ''): ElementType =>
  elementType(shape, shape.corners + (middles.match(/\d+/g)?.length ?? 0), () =>
    cornersOfParts(shape, middles).map(centreOf),
  )

/** A table for formats that tell types apart by their number of nodes. Each row: a shape, and its forms of higher order. */
export const byNodeCount = (...rows: [ElementShape, ...string[]][]): ReadonlyMap<number, ElementType> =>
  new Map(
    rows
      .flatMap(([shape, ...forms]) => ['', ...forms].map((middles) => withMiddles(shape, middles)))
      .map((type) => [type.nodes, type]),
  )

/** The edges of each shape in the commonest order, that of Abaqus and VTK: round the base, round the top, upright. */
export const EDGES = {
  triangle: '01 12 20',
  quadrilateral: '01 12 23 30',
  tetrahedron: '01 12 20 03 13 23',
  pyramid: '01 12 23 30 04 14 24 34',
  prism: '01 12 20 34 45 53 03 14 25',
  hexahedron: '01 12 23 30 45 56 67 74 04 15 26 37',
}
