// Gmsh numbers the nodes within a face or a solid as a smaller element of the same shape.
import { PRISM, TRIANGLE, type ElementShape } from '../shapes.ts'
import { innerSteps, placesOf } from './layout.ts'
import { cornerPlaces, shapeKey, type Place } from './type.ts'

/** `inset` is by how much the order of the element inside is lower. */
const PARTS: Readonly<Record<number, { edges: string; faces?: string; inset: number }>> = {
  23: { edges: '01 12 20', inset: 3 },
  24: { edges: '01 12 23 30', inset: 2 },
  34: { edges: '01 12 20 30 32 31', faces: '021 013 032 312', inset: 4 },
  35: { edges: '01 03 04 12 14 23 24 34', faces: '014 304 124 234 0321', inset: 3 },
  36: { edges: '01 02 03 12 14 25 34 35 45', faces: '021 345 0143 0352 1254', inset: 3 },
  38: { edges: '01 03 04 12 15 23 26 37 45 47 56 67', faces: '0321 0154 0473 1265 2376 4567', inset: 2 },
}

/** Of the nodes after the corners. An incomplete element has them only on its edges. */
export const gmshPlaces = (shape: ElementShape, order: number, isComplete = true): Place[] =>
  placesOf(shape, order, { ...PARTS[shapeKey(shape)], inside: isComplete ? inside : () => [] })

function inside(shape: ElementShape, order: number): Place[] {
  const lower = order - PARTS[shapeKey(shape)].inset
  if (lower < 0) return []
  if (shape.corners === PRISM.corners) {
    const [first, ...others] = innerSteps(order)
    const levels = [first, others.pop()!, ...others]
    return inside(TRIANGLE, order).flatMap(([x, y]) => levels.map((z) => [x, y, z]))
  }
  const smaller = lower === 0 ? [[0, 0, 0]] : [...cornerPlaces(shape), ...gmshPlaces(shape, lower)]
  return smaller.map((place) => place.map((value, axis) => (axis < shape.dim ? (1 + lower * value) / order : 0)))
}
