// Which shells of a surface enclose what.
import { InputError } from '../../../solver/input-error.ts'
import { BoxTree } from '../../../solver/mesh/box-tree.ts'
import { between, cross, dot, minus, norm, plus, type Vector } from '../../../solver/mesh/vector.ts'
import { placeOf } from '../../../solver/text/phrases.ts'
import { edgesOf, type Surface, type Triangle } from './surface.ts'

/** A connected, closed set of triangles. */
export type Shell = Triangle[]

/** A direction that no model is lined up with, so that a ray meets no edge. */
const ASKEW: Vector = [0.5377, 0.6911, 0.4829]
/** A share of a length that is only rounding. */
const ROUNDING = 1e-9

/** Where a segment passes through a triangle, its rim included. Not if it only ends on it, or lies in its plane. */
function crossing(from: Vector, to: Vector, [a, b, c]: Vector[]): Vector | undefined {
  const [along, first, second, offset] = [minus(to, from), minus(b, a), minus(c, a), minus(from, a)]
  const normal = cross(first, second)
  const volume = -dot(along, normal)
  if (Math.abs(volume) <= 1e-5 * norm(along) * norm(normal)) return undefined
  const turned = cross(offset, along)
  const [share, u, v] = [dot(offset, normal), dot(second, turned), -dot(first, turned)].map((part) => part / volume)
  const isWithin = share > ROUNDING && share < 1 - ROUNDING && Math.min(u, v, 1 - u - v) >= -ROUNDING
  return isWithin ? between(from, to, share) : undefined
}

/** Refuses a surface that passes through itself. */
export function requireNoCrossing(surface: Surface): void {
  const triangles = [...surface.triangles]
  const boxes = triangles.flatMap((triangle) => {
    const corners = surface.cornersOf(triangle)
    return [Math.min, Math.max].flatMap((pick) => [0, 1, 2].map((axis) => pick(...corners.map((at) => at[axis]))))
  })
  const tree = new BoxTree(3, Float64Array.from(boxes))
  const done = new Set<number>()
  for (const [a, b] of triangles.flatMap(edgesOf)) {
    if (done.size === done.add(surface.keyOf(a, b)).size) continue
    const [from, to] = [surface.points[a], surface.points[b]]
    const count = tree.search(between(from, to, 0.5), surface.lengthOf([a, b]) / 2)
    for (const index of tree.found.subarray(0, count)) {
      const isApart = (axis: number): boolean =>
        Math.max(from[axis], to[axis]) < boxes[6 * index + axis] ||
        Math.min(from[axis], to[axis]) > boxes[6 * index + 3 + axis]
      const { vertices } = triangles[index]
      if (isApart(0) || isApart(1) || isApart(2) || vertices.includes(a) || vertices.includes(b)) continue
      const place = crossing(from, to, surface.cornersOf(triangles[index]))
      if (place)
        throw new InputError(
          `The surface crosses itself at ${placeOf(place, 3, 0)}, so it has no inside. Unite the bodies that overlap.`,
        )
    }
  }
}

const byPlace = (a: Vector, b: Vector): number => minus(a, b).find((gap) => gap !== 0) ?? 0

/** Each solid as its outer shell and then its cavities. A shell inside a cavity is a solid again. */
export function solidsOf(surface: Surface): Shell[][] {
  // In the order of their lowest x, then y, then z, so that their numbers do not depend on their triangles.
  const lowestFirst = Array.from(surface.triangles, (triangle) => ({
    triangle,
    at: surface.cornersOf(triangle).sort(byPlace)[0],
  }))
    .sort((one, other) => byPlace(one.at, other.at))
    .map(({ triangle }) => triangle)
  const shells = surface.grow(lowestFirst, () => true)
  const around = shells.map((shell) => {
    const [a, b, c] = surface.cornersOf(shell[0])
    const from = between(between(a, b, 0.43), c, 0.31)
    const to = plus(from, ASKEW, 2 * norm(surface.box))
    const isInside = (other: Shell): boolean =>
      other.filter((triangle) => crossing(from, to, surface.cornersOf(triangle))).length % 2 === 1
    return shells.filter((other) => other !== shell && isInside(other))
  })
  return shells.flatMap((shell, index) => {
    const depth = around[index].length
    const cavities = shells.filter((_, other) => around[other].length === depth + 1 && around[other].includes(shell))
    return depth % 2 === 0 ? [[shell, ...cavities]] : []
  })
}
