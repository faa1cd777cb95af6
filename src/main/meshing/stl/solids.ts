// Which shells of a surface enclose what.
import { InputError } from '../../../solver/input-error.ts'
import { BoxTree } from '../../../solver/mesh/box-tree.ts'
import { between, minus, norm, type Vector } from '../../../solver/mesh/vector.ts'
import { placeOf } from '../../../solver/text/phrases.ts'
import { crossing, encloses, nested } from '../nesting.ts'
import { edgesOf, type Surface, type Triangle } from './surface.ts'

/** A connected, closed set of triangles. */
export type Shell = Triangle[]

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

/** Each solid as its outer shell and then its cavities. */
export function solidsOf(surface: Surface): Shell[][] {
  // In the order of their lowest x, then y, then z, so that their numbers do not depend on their triangles.
  const lowestFirst = Array.from(surface.triangles, (triangle) => ({
    triangle,
    at: surface.cornersOf(triangle).sort(byPlace)[0],
  }))
    .sort((one, other) => byPlace(one.at, other.at))
    .map(({ triangle }) => triangle)
  const shells = surface.grow(lowestFirst, () => true)
  const triangles = new Map(shells.map((shell) => [shell, shell.map((triangle) => surface.cornersOf(triangle))]))
  return nested(shells, ([first], other) => {
    const [a, b, c] = surface.cornersOf(first)
    return encloses(triangles.get(other)!, between(between(a, b, 0.43), c, 0.31), norm(surface.box))
  })
}
