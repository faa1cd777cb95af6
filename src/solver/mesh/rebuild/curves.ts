// Rebuilds smooth curves from their edges: the walls of a 2D mesh, and the rims of a 3D one.
import { vertexCount, type Mesh } from '../mesh.ts'
import { distance, minus, norm, plus, vectorAt, type Vector } from '../vector.ts'
import { bulgeThrough, onArc, straightestPairs, type Curve } from './arc.ts'
import { smoothRuns } from './corners.ts'

export type Edge = readonly [low: number, high: number]

/** The points on either side of an edge that shape it. With the edge's own, six points give an error of order h⁶. */
const REACH = 2

/** More than the vertices of any mesh. */
const KEY_BASE = 2 ** 26

export const edgeKey = (a: number, b: number): number => Math.min(a, b) * KEY_BASE + Math.max(a, b)

/** For each vertex, 1 if it is an end of one of these edges. */
export function verticesOnEdges(mesh: Mesh, keys: Iterable<number>): Uint8Array {
  const isOnEdge = new Uint8Array(vertexCount(mesh))
  for (const key of keys) isOnEdge[key % KEY_BASE] = isOnEdge[Math.floor(key / KEY_BASE)] = 1
  return isOnEdge
}

/** Joins edges end to end. Where more than two meet, those that go on most nearly straight are joined. */
function chainsOf(edges: readonly Edge[], pointAt: (vertex: number) => Vector): number[][] {
  // An end is 2 · edge, or that + 1.
  const vertexAt = (end: number): number => edges[end >> 1][end & 1]
  const directionAt = (end: number): Vector => minus(pointAt(vertexAt(end ^ 1)), pointAt(vertexAt(end)))
  const joined = new Map<number, number>()
  for (const ends of Map.groupBy(new Uint32Array(2 * edges.length).keys(), vertexAt).values())
    for (const [a, b] of straightestPairs(ends, directionAt)) joined.set(a, b).set(b, a)
  const isUsed = new Uint8Array(edges.length)
  const chains: number[][] = []
  for (const isOpen of [true, false]) {
    for (let start = 0; start < 2 * edges.length; start++) {
      if (isUsed[start >> 1] || (isOpen && joined.has(start))) continue
      const chain = [vertexAt(start)]
      for (let end: number | undefined = start; end !== undefined && !isUsed[end >> 1]; end = joined.get(end ^ 1)) {
        isUsed[end >> 1] = 1
        chain.push(vertexAt(end ^ 1))
      }
      chains.push(chain)
    }
  }
  return chains
}

/**
 * The curve through some points, from number `edge` to the next. Each other point gives a circle through the edge's
 * ends. The bulges of those circles vary smoothly along the curve, and not at all on a circle, so they are interpolated.
 */
function curveThrough(points: Vector[], edge: number): Curve {
  const [a, b] = [points[edge], points[edge + 1]]
  const along = [0]
  for (let at = 0; at + 1 < points.length; at++) {
    const beyond = [points[at - 1], points[at + 2]].filter((point) => point !== undefined)
    const half = beyond.reduce((sum, point) => sum + norm(bulgeThrough(points[at], points[at + 1], point)), 0) / beyond.length // prettier-ignore
    along.push(along[at] + distance(points[at], points[at + 1]) * (half / Math.sin(half) || 1))
  }
  const others = points
    .map((point, at) => ({ point, t: (along[at] - along[edge]) / (along[edge + 1] - along[edge]) }))
    .toSpliced(edge, 2)
    .map(({ point, t }) => ({ t, bulge: bulgeThrough(a, b, point) }))
  return (t) => {
    let bulge: Vector = [0, 0, 0]
    for (const own of others) {
      const weight = others.reduce((all, other) => (other === own ? all : (all * (t - other.t)) / (own.t - other.t)), 1)
      bulge = plus(bulge, own.bulge, weight)
    }
    return onArc(a, b, bulge, t)
  }
}

/** The curve of each edge that is not straight, by `edgeKey`, from its lower vertex to its higher. */
export function rebuildCurves(mesh: Mesh, edges: readonly Edge[], rounding: number): Map<number, Curve> {
  const pointAt = (vertex: number): Vector => vectorAt(mesh.coordinates, vertex, mesh.dim)
  const curves = new Map<number, Curve>()
  for (const chain of chainsOf(edges, pointAt)) {
    const isClosed = chain[0] === chain.at(-1)
    if (isClosed) chain.pop()
    const points = chain.map(pointAt)
    for (const run of smoothRuns({ points, isClosed }, rounding)) {
      const placeOf = (step: number): number => (run.first + step + chain.length) % chain.length
      for (let edge = 0; edge < run.edges; edge++) {
        // Near a corner the points all lie on one side, and one fewer of them keeps the extrapolation tame.
        const from = run.isClosed ? edge - REACH : Math.max(0, Math.min(edge - REACH, run.edges - 2 * REACH))
        const to = run.isClosed ? edge + 1 + REACH : Math.min(run.edges, Math.max(edge + 1 + REACH, 2 * REACH))
        const stencil = Array.from({ length: to - from + 1 }, (_, at) => points[placeOf(from + at)])
        const curve = curveThrough(stencil, edge - from)
        const [a, b] = [chain[placeOf(edge)], chain[placeOf(edge + 1)]]
        curves.set(edgeKey(a, b), a < b ? curve : (t) => curve(1 - t))
      }
    }
  }
  return curves
}
