// How far the walls of a mesh are from the true ones.
import { sidePoints } from '../../mesh/cell-points.ts'
import type { Mesh } from '../../mesh/mesh.ts'
import { angleBetween } from '../../mesh/rebuild/arc.ts'
import { ridgesOf } from '../../mesh/skin.ts'
import { cellOfSide, NONE } from '../../mesh/topology.ts'
import { dot, minus, times, vectorAt, type Vector } from '../../mesh/vector.ts'
import type { Assignment } from '../../problem/conditions.ts'

/** The degree of the rule at whose points gaps are measured. Between straight and quadratic walls it is exact. */
export const GAP_DEGREE = 2

/** For each point of that rule on one side: what the true wall has more of, along the side's outward normal. */
export type Gaps = (side: number) => { volumes: Float64Array; areas: Float64Array } | undefined

/** Where two walls meet. */
export interface Joint {
  readonly sides: readonly [number, number]
  /** The ends of the edge; the same vertex twice in 2D. */
  readonly low: number
  readonly high: number
  /** The angle between the walls there, for each side: positive if the wall turns away from that side's normal. */
  readonly bends: readonly [number, number]
}

/** The sides whose place matters: walls with a condition, and of each interface that in the earlier medium. */
export function sidesThatMatter(mesh: Mesh, { twins, mediumOfCell }: Assignment, mediumCount: number): Uint32Array {
  const mediumAt = (side: number): number => mediumOfCell[cellOfSide(mesh, side)]
  const sides: number[] = []
  twins.forEach((twin, side) => {
    // A matched layer takes up the wave whatever its shape.
    if (twin === NONE ? mediumAt(side) < mediumCount : mediumAt(side) < mediumAt(twin) % mediumCount) sides.push(side)
  })
  return Uint32Array.from(sides)
}

/** `sides` holds at most one side of a face. `isInner` tells those whose normal may point either way along their wall. */
export function jointsOf(mesh: Mesh, sides: Uint32Array, isInner: (side: number) => boolean): Joint[] {
  const centreOf = sidePoints(mesh, 0)
  const centres = Array.from(sides, (side) => vectorAt(centreOf(side).positions, 0))
  return Array.from(ridgesOf(mesh, sides), ({ first, second, low, high, normals: [own, other] }) => {
    const sense = (isInner(sides[first]) || isInner(sides[second])) && dot(own, other) < 0 ? -1 : 1
    const across = minus(centres[second], centres[first])
    const aligned = times(other, sense)
    const bend = Math.sign(dot(minus(aligned, own), across)) * angleBetween(own, aligned)
    return { sides: [sides[first], sides[second]], low, high, bends: [bend, sense * bend] }
  })
}

/** Between two shapes of the same cells. */
export function gapsBetween(mesh: Mesh, truer: Mesh): Gaps {
  const [onMesh, onTruer] = [sidePoints(mesh, GAP_DEGREE), sidePoints(truer, GAP_DEGREE)]
  return (side) => {
    const [own, other] = [onMesh(side), onTruer(side)]
    if (!other.map.isCurved) return undefined
    const moveAt = (point: number): Vector => minus(vectorAt(other.positions, point), vectorAt(own.positions, point))
    const areas = own.weights.map((area, point) => other.weights[point] - area)
    // The lens between the two has the mean of their areas, near enough.
    const volumes = own.weights.map(
      (area, point) => (area + areas[point] / 2) * dot(moveAt(point), vectorAt(own.normals, point)),
    )
    const rounding = 1e-9 * own.measure
    const isSame = areas.every((area, at) => Math.abs(area) + Math.abs(volumes[at]) / own.map.diameter < rounding)
    return isSame ? undefined : { volumes, areas }
  }
}

/** A quadratic arc that turns by θ leaves a bend of θ³/16 at its ends. One of this many θ³ or more is a true edge. */
const LARGEST_KINK = 0.25

/**
 * From the bends that are left between curved sides. Quadratic arcs of length ℓ that meet at an angle α lie, in the
 * mean, α·ℓ/60 inside their circle. Higher orders are taken to do better by the square of the order.
 */
export function gapsFromKinks(mesh: Mesh, joints: readonly Joint[]): Gaps {
  const { dim } = mesh
  const pointsOn = sidePoints(mesh, GAP_DEGREE)
  const turns = new Map<number, number>()
  function turnOf(side: number): number {
    if (turns.has(side)) return turns.get(side)!
    const { normals, count, map } = pointsOn(side)
    let most = 0
    for (let a = 0; map.isCurved && a < count; a++)
      for (let b = 0; b < a; b++) most = Math.max(most, angleBetween(vectorAt(normals, a), vectorAt(normals, b)))
    // The points of the rule span about half of the side.
    return turns.set(side, 2 * most).get(side)!
  }
  const sums = new Map<number, number>()
  for (const { sides, bends } of joints) {
    if (!(Math.abs(bends[0]) < LARGEST_KINK * Math.max(...sides.map(turnOf)) ** 3)) continue
    sides.forEach((side, at) => sums.set(side, (sums.get(side) ?? 0) + bends[at]))
  }
  return (side) => {
    if (!sums.get(side) || turnOf(side) === 0) return undefined
    const { weights, measure } = pointsOn(side)
    const width = dim === 2 ? measure / 2 : 1.3 * Math.sqrt(measure)
    const gap = (sums.get(side)! * width) / (15 * mesh.curvature!.order ** 2)
    // A wall that moves away from its centre of curvature grows.
    const growth = (Math.abs(gap) * turnOf(side)) / (dim === 2 ? measure : width)
    return { volumes: weights.map((area) => area * gap), areas: weights.map((area) => area * growth) }
  }
}
