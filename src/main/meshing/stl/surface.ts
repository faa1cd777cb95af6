// Joins loose triangles into a closed surface, or says where it is not one.
import { findCoincidentNodes } from '../../../solver/formats/clean/coincident.ts'
import { getOrCreate } from '../../../solver/formats/get-or-create.ts'
import { InputError } from '../../../solver/input-error.ts'
import { between, cross, distance, minus, norm, vectorAt, type Vector } from '../../../solver/mesh/vector.ts'
import { formatPlural } from '../../../solver/text/format.ts'
import { placeOf } from '../../../solver/text/phrases.ts'
import type { Soup } from './read.ts'

export interface Triangle {
  /** Numbers of points, in either orientation. */
  readonly vertices: readonly number[]
  readonly name: string
}

/** A triangle whose height is below this share of its longest edge is a line. */
const NO_HEIGHT = 1e-6

export const edgesOf = ({ vertices: [a, b, c] }: Triangle): [number, number][] => [[a, b], [b, c], [c, a]] // prettier-ignore

/** Triangles of which exactly two meet at every edge. */
export class Surface {
  readonly points: Vector[] = []
  readonly triangles = new Set<Triangle>()
  /** The sides of the box round it. */
  readonly box: Vector
  private readonly atEdge = new Map<number, Triangle[]>()

  constructor({ corners, names }: Soup) {
    const known = new Map<string, number>()
    const exact = Uint32Array.from({ length: 3 * names.length }, (_, corner) => {
      const point = vectorAt(corners, corner)
      return getOrCreate(known, point.join(), () => this.points.push(point) - 1)
    })
    const extentAlong = (axis: number): number =>
      this.points.reduce((most, point) => Math.max(most, point[axis]), -Infinity) -
      this.points.reduce((least, point) => Math.min(least, point[axis]), Infinity)
    this.box = [extentAlong(0), extentAlong(1), extentAlong(2)]
    // At the pole of a sphere, triangles have an edge of almost no length, which must not keep its ends apart.
    const isCollapsed = (triangle: number): boolean =>
      [0, 1, 2].some(
        (corner) =>
          this.lengthOf([exact[3 * triangle + corner], exact[3 * triangle + ((corner + 1) % 3)]]) <
          NO_HEIGHT * norm(this.box),
      )
    // Faces that were tessellated one by one may round a shared vertex differently.
    const { standIns } = findCoincidentNodes({
      dim: 3,
      points: Float64Array.from(this.points.flat()),
      size: norm(this.box),
      dims: new Int32Array(names.length).map((_, triangle) => (isCollapsed(triangle) ? 0 : 3)),
      starts: new Int32Array(names.length + 1).map((_, triangle) => 3 * triangle),
      corners: exact,
    })
    names.forEach((name, index) => {
      const vertices = Array.from(exact.subarray(3 * index, 3 * index + 3), (vertex) => standIns[vertex])
      const isRepeated = this.atEdge
        .get(this.keyOf(vertices[0], vertices[1]))
        ?.some((other) => other.vertices.includes(vertices[2]))
      if (new Set(vertices).size === 3 && !isRepeated) this.add({ vertices, name })
    })
    if (this.triangles.size === 0) throw new InputError('None of its triangles has an area.')
    this.requireClosed()
    for (const triangle of Array.from(this.triangles)) if (this.triangles.has(triangle)) this.absorbIfLine(triangle)
  }

  keyOf(a: number, b: number): number {
    return Math.min(a, b) * this.points.length + Math.max(a, b)
  }

  cornersOf({ vertices }: Triangle): Vector[] {
    return vertices.map((vertex) => this.points[vertex])
  }

  /** Normal to a triangle, and as long as twice its area. */
  normalOf(triangle: Triangle): Vector {
    const [a, b, c] = this.cornersOf(triangle)
    return cross(minus(b, a), minus(c, a))
  }

  lengthOf([a, b]: [number, number]): number {
    return distance(this.points[a], this.points[b])
  }

  across(triangle: Triangle, [a, b]: [number, number]): Triangle {
    return this.atEdge.get(this.keyOf(a, b))!.find((other) => other !== triangle)!
  }

  /** Parts the triangles into connected sets. Each grows from the first of `order` that is left, over those that join it. */
  grow(order: Iterable<Triangle>, joins: (first: Triangle, other: Triangle) => boolean): Triangle[][] {
    const taken = new Set<Triangle>()
    const sets: Triangle[][] = []
    for (const first of order) {
      if (taken.has(first)) continue
      taken.add(first)
      const set = [first]
      for (const triangle of set) {
        for (const other of edgesOf(triangle).map((edge) => this.across(triangle, edge))) {
          if (taken.has(other) || !joins(first, other)) continue
          taken.add(other)
          set.push(other)
        }
      }
      sets.push(set)
    }
    return sets
  }

  private add(triangle: Triangle): void {
    this.triangles.add(triangle)
    for (const edge of edgesOf(triangle)) getOrCreate(this.atEdge, this.keyOf(...edge), () => []).push(triangle)
  }

  private remove(triangle: Triangle): void {
    this.triangles.delete(triangle)
    for (const edge of edgesOf(triangle)) {
      const sharing = this.atEdge.get(this.keyOf(...edge))!
      sharing.splice(sharing.indexOf(triangle), 1)
    }
  }

  private requireClosed(): void {
    const { points } = this
    const middleOf = (key: number): string =>
      placeOf(between(points[Math.floor(key / points.length)], points[key % points.length], 0.5), 3, 0)
    const edgesWith = (holds: (count: number) => boolean): number[] =>
      [...this.atEdge.keys()].filter((key) => holds(this.atEdge.get(key)!.length))
    const [open, crowded] = [edgesWith((count) => count === 1), edgesWith((count) => count > 2)]
    if (open.length > 0)
      throw new InputError(
        `The surface is not closed, so it cannot be filled: it has ${formatPlural(open.length, 'edge')} with a ` +
          `triangle on one side only, the first at ${middleOf(open[0])}. Close the holes, the ends of pipes too.`,
      )
    if (crowded.length > 0)
      throw new InputError(
        `More than two triangles meet at ${formatPlural(crowded.length, 'edge')}, the first at ` +
          `${middleOf(crowded[0])}. Unite the bodies that touch there, or part them.`,
      )
  }

  /** Exporters close a gap with a triangle of no area. Its middle vertex then splits the triangle beyond it. */
  private absorbIfLine(line: Triangle): void {
    const edge = edgesOf(line).reduce((one, other) => (this.lengthOf(other) > this.lengthOf(one) ? other : one))
    if (norm(this.normalOf(line)) > NO_HEIGHT * this.lengthOf(edge) ** 2) return
    const beyond = this.across(line, edge)
    const [middle, apex] = [line, beyond].map(({ vertices }) => vertices.find((vertex) => !edge.includes(vertex))!)
    if (this.atEdge.get(this.keyOf(middle, apex))?.length) return
    for (const triangle of [line, beyond]) this.remove(triangle)
    for (const end of edge) this.add({ vertices: [end, middle, apex], name: beyond.name })
  }
}
