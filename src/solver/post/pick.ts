import { CellMap } from '../mesh/cell-map.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { NONE } from '../mesh/topology.ts'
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

/**
 * The barycentric coordinates of the point that is drawn at `drawn` once its cell is shrunk or raised. Flat triangles
 * stray a little from a curved cell, so there the point is brought back into the cell, and onto its `face`.
 */
export function sharesDrawnAt(map: CellMap, drawn: Vector, shrink: number, face = NONE): Float64Array {
  const centre = (1 - shrink) / (map.dim + 1)
  const shares = map.barycentric(drawn, new Float64Array(map.dim + 1)).map((share) => (share - centre) / shrink)
  if (!map.isCurved) return shares
  const held = shares.map((share, corner) => (corner === face ? 0 : Math.max(0, share)))
  const sum = held.reduce((total, share) => total + share)
  return held.map((share) => share / sum)
}

/** Rounding may move a point off a curved face by this barycentric coordinate. */
const ON_WALL = 1e-4

/**
 * The point of the mesh that a hit on a layer of it stands for, with the fewest decimals that neither take it out of
 * its cell, nor off a curved face, nor move it by `resolution`.
 */
export function pointHit(mesh: Mesh, { cells, faces }: Layer, hit: Hit, resolution: number, shrink = 1): Vector {
  const map = new CellMap(mesh).moveTo(cells![hit.index])
  const face = map.isCurved && mesh.dim === 3 && faces ? faces[hit.index] : NONE
  const shares = sharesDrawnAt(map, hit.point, shrink, face)
  const point = vectorAt(map.mapPoints(shares, new Float64Array(3)), 0)
  for (let decimals = Math.max(0, Math.ceil(-Math.log10(resolution))); decimals < 16; decimals++) {
    const rounded = vectorAt(
      point.map((coordinate) => Number(coordinate.toFixed(decimals)) + 0),
      0,
    )
    const fits = (share: number, corner: number): boolean => share >= -1e-12 && (corner !== face || share < ON_WALL)
    if (map.barycentric(rounded, shares).every(fits)) return rounded
  }
  return point
}
