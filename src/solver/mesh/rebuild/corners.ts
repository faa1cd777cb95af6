// Tells the corners of a polygon from the creases of a faceted curve.
import { cross, distance, dot, minus, norm, times, unit, type Vector } from '../vector.ts'
import { angleBetween } from './arc.ts'
import { isFlat, KINK_RATIO, LARGEST_CREASE, USUAL_CREASE, WIDTH_RATIO } from './limits.ts'

/** Points in a row. A closed chain does not repeat its first. */
export interface Chain {
  readonly points: readonly Vector[]
  readonly isClosed: boolean
}

/** The edges from point `first` on. In a closed chain it may wrap round, and without any corner it is closed itself. */
export interface Run {
  readonly first: number
  readonly edges: number
  readonly isClosed: boolean
}

interface Bend {
  readonly angle: number
  /** The normal of the circle through a point and its neighbours, over that circle's radius. */
  readonly curvature: Vector
  readonly lengths: readonly [before: number, after: number]
  readonly isFlat: boolean
}

/** Curvatures that differ by less than this share count as one circle's. */
const SAME_CIRCLE = 0.02
const LEAST_CREASE = 1e-5
/** A circle ends where the curvature changes by this many times its changes along the circle. */
const SUDDEN = 30
/** How nearly an arc must run on in the direction of its neighbour to be called tangent to it. */
const TANGENT = 0.15

function bendsOf({ points, isClosed }: Chain, rounding: number): (Bend | undefined)[] {
  return points.map((point, index) => {
    if (!isClosed && (index === 0 || index === points.length - 1)) return undefined
    const [before, after] = [points.at(index - 1)!, points[(index + 1) % points.length]]
    const [into, out] = [minus(point, before), minus(after, point)]
    const [angle, lengths] = [angleBetween(into, out), [norm(into), norm(out)] as const]
    const curvature = times(unit(cross(into, out)), (2 * Math.sin(angle)) / distance(before, after))
    return { angle, curvature, lengths, isFlat: isFlat(angle, Math.min(...lengths), rounding) }
  })
}

const changeBetween = (a: Bend, b: Bend): number =>
  distance(a.curvature, b.curvature) / Math.max(norm(a.curvature), norm(b.curvature))

/** `rows` holds the next three bends on either side, as far as they may be creases. */
function isCorner(bend: Bend, rows: Bend[][]): boolean {
  const endsCircle = (row: Bend[]): boolean =>
    row.length === 3 &&
    changeBetween(bend, row[0]) >
      Math.max(SAME_CIRCLE, SUDDEN * changeBetween(row[0], row[1]), SUDDEN * changeBetween(row[1], row[2]))
  if (rows.some(endsCircle)) return true
  const next = rows.flatMap((row) => row.slice(0, 1))
  if (next.length === 0) return false
  if (next.every((other) => changeBetween(bend, other) < SAME_CIRCLE)) return false
  if (Math.max(...bend.lengths) > WIDTH_RATIO * Math.min(...bend.lengths)) return true
  if (next.length === 2 && next.every(({ curvature }) => dot(curvature, bend.curvature) < 0)) return true
  return next.every(
    ({ curvature, angle }) => KINK_RATIO * norm(curvature) < norm(bend.curvature) && KINK_RATIO * angle < bend.angle,
  )
}

/** Whether an arc goes on in the direction of the straight edge, or of the like arc, beyond one of its ends. */
function isTangent(crease: Bend, end: Bend | undefined, side: 0 | 1): boolean {
  if (!end || dot(end.curvature, crease.curvature) <= 0) return false
  const halfArc = Math.asin((norm(crease.curvature) * crease.lengths[side]) / 2)
  return Math.abs(end.angle / halfArc - 1) < TANGENT
}

/** A few bends in a row are as likely a polygon's, so a short run must look like an arc. */
function isSmooth(creases: Bend[], before: Bend | undefined, after: Bend | undefined): boolean {
  const spans = creases.flatMap(({ curvature, lengths }) => lengths.map((length) => (length * norm(curvature)) / 2))
  if (3 * spans.filter((sine) => sine > Math.sin(USUAL_CREASE / 2)).length > spans.length) return false
  if (creases.length === 1) return isTangent(creases[0], before, 0) || isTangent(creases[0], after, 1)
  const turnsBack = creases.filter((bend, at) => at > 0 && dot(bend.curvature, creases[at - 1].curvature) < 0)
  return 3 * turnsBack.length < creases.length && (creases.length > 2 || changeBetween(creases[0], creases[1]) < 0.5)
}

/** The parts of a chain that stand for smooth curves. Every other edge is straight. */
export function smoothRuns(chain: Chain, rounding: number): Run[] {
  const bends = bendsOf(chain, rounding)
  const count = bends.length
  const wrapped = (index: number): number => (chain.isClosed ? (index + 3 * count) % count : index)
  const bendAt = (index: number): Bend | undefined => bends[wrapped(index)]
  // Rounding never bends three points alike, as a very finely divided circle does.
  const isStraight = bends.map(
    (bend, index) =>
      bend?.isFlat &&
      ![bendAt(index - 1), bendAt(index + 1)].every(
        (other) => other && bend.angle > LEAST_CREASE && changeBetween(bend, other) < SAME_CIRCLE,
      ),
  )
  // Both edges at a straight point are parts of a straight side, so their other ends are no creases either.
  const candidates = bends.map((bend, index) =>
    bend && bend.angle <= LARGEST_CREASE && ![-1, 0, 1].some((step) => isStraight[wrapped(index + step)])
      ? bend
      : undefined,
  )
  const rowFrom = (index: number, step: number): Bend[] => {
    const row: Bend[] = []
    for (let next; row.length < 3 && (next = candidates[wrapped((index += step))]);) row.push(next)
    return row
  }
  const creases = candidates.map((bend, index) =>
    bend && !isCorner(bend, [rowFrom(index, -1), rowFrom(index, 1)]) ? bend : undefined,
  )
  if (creases.every((bend) => bend !== undefined))
    return isSmooth(creases, undefined, undefined) ? [{ first: 0, edges: count, isClosed: true }] : []
  const runs: Run[] = []
  for (let first = 0; first < count; first++) {
    if (creases[first]) continue
    const inner: Bend[] = []
    for (let next; (next = creases[wrapped(first + 1 + inner.length)]);) inner.push(next)
    const edges = inner.length + 1
    if (edges > 1 && isSmooth(inner, bendAt(first), bendAt(first + edges))) runs.push({ first, edges, isClosed: false })
  }
  return runs
}
