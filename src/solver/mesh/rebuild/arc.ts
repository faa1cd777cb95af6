import { cross, distance, dot, minus, norm, plus, times, unit, type Vector } from '../vector.ts'

/** A curve between the two ends of an edge, which it passes at t = 0 and t = 1. */
export type Curve = (t: number) => Vector

export const angleBetween = (a: Vector, b: Vector): number => Math.atan2(norm(cross(a, b)), dot(a, b))

/** The direction from the line through a and b to a point. */
export function directionFromLine(a: Vector, b: Vector, point: Vector): Vector {
  const [along, offset] = [unit(minus(b, a)), minus(point, a)]
  return unit(plus(offset, along, -dot(offset, along)))
}

/**
 * The bulge of an arc from a to b points from its chord to its middle, and is as long as half the angle that the arc
 * spans. This is the bulge of the arc whose circle goes on through `beyond`.
 */
export const bulgeThrough = (a: Vector, b: Vector, beyond: Vector): Vector =>
  times(directionFromLine(a, b, beyond), -angleBetween(minus(a, beyond), minus(b, beyond)))

/** The bulge of the arc that itself passes through a point. */
export const bulgeOver = (a: Vector, b: Vector, point: Vector): Vector =>
  times(directionFromLine(a, b, point), angleBetween(minus(point, a), minus(b, point)))

/** The point a share t of the way along an arc. */
export function onArc(a: Vector, b: Vector, bulge: Vector, t: number): Vector {
  const half = norm(bulge)
  if (half === 0) return plus(a, minus(b, a), t)
  const share = Math.sin(t * half) / Math.sin(half)
  const onChord = plus(a, minus(b, a), share * Math.cos((1 - t) * half))
  return plus(onChord, bulge, (distance(a, b) * share * Math.sin((1 - t) * half)) / half)
}

/** Pairs off things that leave one place in some directions, those that are most nearly opposite first. */
export function straightestPairs(items: number[], directionOf: (item: number) => Vector): number[][] {
  if (items.length <= 2) return items.length === 2 ? [items] : []
  const pairs = items.flatMap((a, at) =>
    items.slice(0, at).map((b) => ({ a, b, angle: angleBetween(directionOf(a), directionOf(b)) })),
  )
  const left = new Set(items)
  return pairs
    .sort((one, other) => other.angle - one.angle)
    .filter(({ a, b }) => left.has(a) && left.has(b) && left.delete(a) && left.delete(b))
    .map(({ a, b }) => [a, b])
}
