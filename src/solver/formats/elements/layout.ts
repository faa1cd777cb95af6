import { polygon, type ElementShape } from '../shapes.ts'
import { cornersOfParts, type Place } from './type.ts'

/** How a format numbers the nodes of a Lagrange element after its corners: by edges, by faces, and then the inside. */
export interface Layout {
  /** By the digits of their corners, which also give the direction. */
  readonly edges: string
  readonly faces?: string
  /** The nodes within a polygon or a solid. */
  inside(shape: ElementShape, order: number): Place[]
}

/** 1/order, 2/order and so on, short of 1. */
export const innerSteps = (order: number): number[] =>
  Array.from({ length: order - 1 }, (_, step) => (step + 1) / order)

export function placesOf(shape: ElementShape, order: number, { edges, faces = '', inside }: Layout): Place[] {
  const on = (part: Place[], [s, t = 0]: Place): Place =>
    part[0].map((origin, axis) => origin + s * (part[1][axis] - origin) + t * (part.at(-1)![axis] - origin))
  return [
    ...cornersOfParts(shape, edges).flatMap((edge) => innerSteps(order).map((step) => on(edge, [step]))),
    ...cornersOfParts(shape, faces).flatMap((face) => inside(polygon(face.length), order).map((at) => on(face, at))),
    ...inside(shape, order),
  ]
}
