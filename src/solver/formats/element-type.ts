import type { ElementShape } from './shapes.ts'

/** Three reference coordinates. */
export type Place = readonly number[]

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
export const cornerPlaces = ({ dim, corners }: ElementShape): readonly Place[] => CORNER_PLACES[10 * dim + corners]

/** An element with its nodes in the order of some format. The corners come first. */
export interface ElementType extends ElementShape {
  readonly nodes: number
  /** Where the nodes after the corners lie in the reference element. Absent if they cannot curve a cell. */
  readonly places?: () => readonly Place[]
}

export const centreOf = (places: readonly Place[]): Place =>
  [0, 1, 2].map((axis) => places.reduce((sum, place) => sum + place[axis], 0) / places.length)

/** A type whose further nodes each lie amid some corners, given by their digits: '01 12 20' for a triangle. */
export function withMiddles(shape: ElementShape, middles: string): ElementType {
  const groups = middles.match(/\d+/g) ?? []
  const placeOf = (digits: string): Place => centreOf(Array.from(digits, (digit) => cornerPlaces(shape)[+digit]))
  return withPlaces(shape, shape.corners + groups.length, () => groups.map(placeOf))
}

export const withPlaces = (shape: ElementShape, nodes: number, places: () => readonly Place[]): ElementType =>
  shape.dim > 1 && nodes > shape.corners ? { ...shape, nodes, places } : { ...shape, nodes }

/** Inner nodes of an edge from a to b, at some order. */
export const alongEdge = (a: Place, b: Place, order: number): Place[] =>
  Array.from({ length: order - 1 }, (_, step) => a.map((from, axis) => from + ((b[axis] - from) * (step + 1)) / order))
