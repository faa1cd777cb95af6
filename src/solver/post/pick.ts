import { between, cross, dot, minus, plus, vectorAt, type Vector } from '../mesh/vector.ts'
import type { Layer } from './layer.ts'

/** A line of sight, with two unit vectors across it. The viewer is toward right × up. */
export interface Sight {
  readonly through: Vector
  readonly right: Vector
  readonly up: Vector
}

export interface Hit {
  /** Which segment or triangle. */
  readonly index: number
  readonly point: Vector
}

/**
 * The triangle that the viewer sees along the line, no further than `depth` either way from its point.
 * With `backOnly`, triangles that run anticlockwise in view are passed through.
 */
export function pickTriangle({ positions, indices }: Layer, sight: Sight, depth = Infinity, backOnly = false) {
  const { through, right, up } = sight
  const toward = cross(right, up)
  const across = (vertex: number, axis: Vector): number =>
    (positions[3 * vertex] - through[0]) * axis[0] +
    (positions[3 * vertex + 1] - through[1]) * axis[1] +
    (positions[3 * vertex + 2] - through[2]) * axis[2]
  let nearest = -depth
  let hit: Hit | undefined
  for (let first = 0; first < indices.length; first += 3) {
    const [a, b, c] = [indices[first], indices[first + 1], indices[first + 2]]
    const [xa, xb, xc] = [across(a, right), across(b, right), across(c, right)]
    if (Math.min(xa, xb, xc) > 0 || Math.max(xa, xb, xc) < 0) continue
    const [ya, yb, yc] = [across(a, up), across(b, up), across(c, up)]
    const areas = [xb * yc - yb * xc, xc * ya - yc * xa, xa * yb - ya * xb]
    const area = areas[0] + areas[1] + areas[2]
    if (!areas.every((part) => part / area >= -1e-12) || (backOnly && area > 0)) continue
    const height = (areas[0] * across(a, toward) + areas[1] * across(b, toward) + areas[2] * across(c, toward)) / area
    if (!(height > nearest && height < depth)) continue
    nearest = height
    hit = { index: first / 3, point: plus(through, toward, height) }
  }
  return hit
}

/** Whether any of the triangles lies more than `margin` in front of the line's own point. */
export function isHidden(layer: Layer, sight: Sight, margin: number, backOnly = false): boolean {
  const hit = pickTriangle(layer, sight, Infinity, backOnly)
  return hit !== undefined && dot(minus(hit.point, sight.through), cross(sight.right, sight.up)) > margin
}

/** The segment that passes nearest the line in view, if within `reach`. */
export function pickSegment({ positions, indices }: Layer, { through, right, up }: Sight, reach: number) {
  const inView = (point: Vector): Vector => [dot(minus(point, through), right), dot(minus(point, through), up), 0]
  let hit: Hit | undefined
  for (let first = 0; first < indices.length; first += 2) {
    const [from, to] = [vectorAt(positions, indices[first]), vectorAt(positions, indices[first + 1])]
    const [start, run] = [inView(from), minus(inView(to), inView(from))]
    const share = Math.min(1, Math.max(0, -dot(start, run) / dot(run, run)))
    const gap = Math.hypot(...plus(start, run, share))
    if (!(gap < reach)) continue
    reach = gap
    hit = { index: first / 2, point: between(from, to, share) }
  }
  return hit
}
