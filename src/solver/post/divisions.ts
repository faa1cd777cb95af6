// How finely edges are drawn.
import { distance, between, vectorAt, type Vector } from '../mesh/vector.ts'

/** The ball that is in view. Detail is spent on it. */
export interface Focus {
  readonly centre: Vector
  readonly radius: number
}

/** Subdivision stops here, though every piece gets one triangle. */
export const TRIANGLE_BUDGET = 250_000
/** Triangles across the radius in view: some five pixels each. Not round, so that no regular mesh is on a threshold. */
const RESOLUTION = 109.7
/** How far a chord may stray from its curve, as a share of the radius in view: a sixth of a pixel or so. */
const STRAY_IN_VIEW = 3.1e-4
/** The same where the view is not known, as a share of the whole edge. */
const STRAY_ON_EDGE = 7.3e-4
const MOST_DIVISIONS = 64

/** Where along an edge its bend is measured. The middle alone would miss an S. */
export const BEND_PROBES = [1 / 3, 2 / 3]

/** How far an edge lies from its chord, given its ends and its points at `BEND_PROBES`. */
export function bendOf(from: Vector, to: Vector, probes: Vector[]): number {
  // A parabola is furthest from its chord in the middle.
  const strays = BEND_PROBES.map((t, probe) => distance(probes[probe], between(from, to, t)) / (4 * t * (1 - t)))
  return Math.max(...strays)
}

/** The chords that an edge needs to keep within `stray` of it. */
export const chordsFor = (bend: number, stray: number): number =>
  Math.min(MOST_DIVISIONS, Math.ceil(Math.sqrt(bend / stray)) || 1)

export const finest = (divisions: Uint8Array, piece: number): number =>
  Math.max(divisions[3 * piece], divisions[3 * piece + 1], divisions[3 * piece + 2])

/**
 * For the edge opposite each vertex of each piece: enough for its bend, and up to `most` for the values on it. They
 * depend on the edge alone, so neighbours meet without cracks.
 */
export function edgeDivisions(corners: Float64Array, bends: Float64Array | undefined, most: number, focus?: Focus) {
  const wanted = new Float64Array(corners.length / 3)
  const strays = bends && new Float64Array(wanted.length)
  for (let edge = 0; edge < wanted.length && (bends || most > 1); edge++) {
    const first = edge - (edge % 3)
    const from = vectorAt(corners, first + ((edge + 1) % 3))
    const to = vectorAt(corners, first + ((edge + 2) % 3))
    const length = distance(from, to)
    const radius = focus && Math.max(focus.radius, distance(between(from, to, 0.5), focus.centre) - length / 2)
    if (radius) wanted[edge] = (RESOLUTION * length) / radius
    if (strays) strays[edge] = radius ? STRAY_IN_VIEW * radius : STRAY_ON_EDGE * length
  }
  const divisions = new Uint8Array(wanted.length)
  const pieceCount = wanted.length / 3
  for (let share = 1; ; share *= 0.8) {
    for (let edge = 0; edge < wanted.length; edge++) {
      const forShape = bends && strays![edge] > 0 ? chordsFor(share * bends[edge], strays![edge]) : 1
      divisions[edge] = Math.max(forShape, Math.min(most, Math.round(share * wanted[edge])))
    }
    let triangles = 0
    for (let piece = 0; piece < pieceCount; piece++) triangles += finest(divisions, piece) ** 2
    if (triangles <= Math.max(TRIANGLE_BUDGET, 1.2 * pieceCount)) return divisions
  }
}
