// Two meshes of one round part do not fill the same space: each cuts across the wall in its own way. How far a mesh may
// be from the true wall shows in the gentle creases between its facets. A flat wall has none, and so no slack.
import { BoxTree, cellBoxes } from '../mesh/box-tree.ts'
import { CellMap } from '../mesh/cell-map.ts'
import { DisjointSets } from '../mesh/disjoint-sets.ts'
import type { Location } from '../mesh/locate.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { outerSides, ridgesOf } from '../mesh/skin.ts'
import { buildTopology, cellOfSide, sideVertex } from '../mesh/topology.ts'
import { distance, dot, minus, plus, unit, vectorAt, type Vector } from '../mesh/vector.ts'

/** In radians. Sides that meet at less are one facet, which refinement has divided. */
const SMOOTH = 1e-6
/** More is a true edge. The facets of a circle with seven sides meet at 0.9. */
const GENTLE = 1.25
/** A facet of width w between creases of θ is θw/8 from a circle, and up to θw/3 from a sphere. These add a margin. */
const SLACK = { 2: 0.2, 3: 0.5 }
/** A facet more cells wide than this, before any adaptive refinement, is more likely a flat wall. */
const WIDEST = 3
/** Each pass brings a point several times nearer to its foot on a curved side. */
const PASSES = 4

/** For each of the outer sides, how far the true wall may lie from it: outside the mesh, or inside. */
function slacksOf(mesh: Mesh, sides: Uint32Array, isOutward: boolean): Float64Array {
  const { dim, coordinates, levels } = mesh
  const pointsOf = (index: number): Vector[] =>
    Array.from({ length: dim }, (_, corner) => vectorAt(coordinates, sideVertex(mesh, sides[index], corner), dim))
  const facets = new DisjointSets(sides.length)
  const creases = []
  for (const ridge of ridgesOf(mesh, sides)) {
    const angle = 2 * Math.asin(Math.min(1, distance(...ridge.normals) / 2))
    if (angle < SMOOTH) facets.join(ridge.first, ridge.second)
    else if (angle < GENTLE) creases.push({ ...ridge, angle })
  }
  const members = Map.groupBy(sides.keys(), (index) => facets.rootOf(index))
  function widthOf(facet: number, direction: Vector): number {
    let [least, most] = [Infinity, -Infinity]
    for (const point of members.get(facet)!.flatMap(pointsOf)) {
      least = Math.min(least, dot(point, direction))
      most = Math.max(most, dot(point, direction))
    }
    return most - least
  }

  const [angles, sags] = [new Float64Array(sides.length), new Float64Array(sides.length)]
  const seen = new Set<number>()
  for (const { first, second, low, normals, angle } of creases) {
    const pair = [facets.rootOf(first), facets.rootOf(second)]
    const key = Math.min(...pair) * sides.length + Math.max(...pair)
    if (seen.has(key)) continue
    seen.add(key)
    // Across the crease, in each facet: away from the facet if the crease is convex.
    const across = normals.map((normal, own) => unit(plus(normals[1 - own], normal, -dot(...normals))))
    const onRidge = vectorAt(coordinates, low, dim)
    const isConvex = pointsOf(first).reduce((sum, point) => sum + dot(minus(point, onRidge), across[0]), 0) < 0
    // The error of a curved side changes sign along it.
    if (isConvex !== isOutward && !mesh.curvature) continue
    const widths = pair.map((facet, own) => widthOf(facet, across[own]))
    pair.forEach((facet, own) => {
      angles[facet] = Math.max(angles[facet], angle)
      sags[facet] = Math.max(sags[facet], angle * Math.min(widths[own], WIDEST * widths[1 - own]))
    })
  }
  const map = new CellMap(mesh)
  return Float64Array.from(sides, (side, index) => {
    const [cell, facet] = [cellOfSide(mesh, side), facets.rootOf(index)]
    const unrefined = map.moveTo(cell).diameter * 2 ** ((levels?.[cell] ?? 0) / dim)
    return SLACK[dim] * Math.min(sags[facet], angles[facet] * WIDEST * unrefined)
  })
}

/** The outer sides of a mesh, each with its slack one way. */
class Wall {
  private readonly map: CellMap
  private readonly sides: Uint32Array
  private readonly slacks: Float64Array
  /** Of each side's cell, with the slack. */
  private readonly boxes: Float64Array
  private readonly tree: BoxTree

  constructor(mesh: Mesh, isOutward: boolean) {
    const { dim } = mesh
    this.map = new CellMap(mesh)
    this.sides = outerSides(buildTopology(mesh))
    this.slacks = slacksOf(mesh, this.sides, isOutward)
    const ofCells = cellBoxes(mesh, 0)
    this.boxes = new Float64Array(2 * dim * this.sides.length).map((_, at) => {
      const [index, slot] = [Math.floor(at / (2 * dim)), at % (2 * dim)]
      return ofCells[2 * dim * cellOfSide(mesh, this.sides[index]) + slot] + (slot < dim ? -1 : 1) * this.slacks[index]
    })
    this.tree = new BoxTree(dim, this.boxes.slice())
  }

  /** The sides that are within their slack and `more` of a point, each with its nearest point. */
  near(point: Vector, more: number): (Location & { gap: number; slack: number })[] {
    const { boxes, tree, sides, slacks } = this
    const { dim, mesh } = this.map
    const found = []
    for (let count = tree.search(point, more); count-- > 0;) {
      const index = tree.found[count]
      const isOff = (x: number, axis: number): boolean =>
        axis < dim && (x + more < boxes[2 * dim * index + axis] || x - more > boxes[2 * dim * index + dim + axis])
      if (point.some(isOff)) continue
      const foot = this.footOn(sides[index], point)
      if (foot.gap <= slacks[index] + more)
        found.push({ ...foot, cell: cellOfSide(mesh, sides[index]), slack: slacks[index] })
    }
    return found
  }

  private footOn(side: number, point: Vector): { barycentric: Float64Array; gap: number } {
    const { dim, mesh } = this.map
    const map = this.map.moveTo(cellOfSide(mesh, side))
    const corners = [0, 1, 2, 3].filter((corner) => corner <= dim && corner !== side % (dim + 1))
    const points = corners.map((corner) => vectorAt(map.vertices, corner, dim))
    const [barycentric, place] = [new Float64Array(dim + 1), new Float64Array(3)]
    for (let pass = 1, target = point; ; pass++) {
      nearestShares(points, target).forEach((share, index) => (barycentric[corners[index]] = share))
      const miss = minus(point, vectorAt(map.mapPoints(barycentric, place), 0))
      if (!map.isCurved || pass === PASSES) return { barycentric, gap: Math.hypot(...miss) }
      target = plus(vectorAt(map.mapStraight(barycentric, place), 0), miss)
    }
  }
}

/** The barycentric coordinates of the point of a segment or a triangle that is nearest to a target. */
function nearestShares([a, b, c]: Vector[], target: Vector): number[] {
  const [u, w] = [minus(b, a), minus(target, a)]
  if (!c) {
    const share = Math.min(1, Math.max(0, dot(w, u) / dot(u, u)))
    return [1 - share, share]
  }
  const v = minus(c, a)
  const determinant = dot(u, u) * dot(v, v) - dot(u, v) ** 2
  const s = (dot(w, u) * dot(v, v) - dot(w, v) * dot(u, v)) / determinant
  const t = (dot(w, v) * dot(u, u) - dot(w, u) * dot(u, v)) / determinant
  if (s >= 0 && t >= 0 && s + t <= 1) return [1 - s - t, s, t]
  const gapAt = (shares: number[]): number => distance(plus(plus(a, u, shares[1]), v, shares[2]), target)
  return [0, 1, 2]
    .map((corner) => nearestShares([a, b, c].toSpliced(corner, 1), target).toSpliced(corner, 0, 0))
    .reduce((best, shares) => (gapAt(shares) < gapAt(best) ? shares : best))
}

const known = [new WeakMap<Mesh, Wall>(), new WeakMap<Mesh, Wall>()]

function wallOf(mesh: Mesh, isOutward: boolean): Wall {
  const walls = known[Number(isOutward)]
  if (!walls.has(mesh)) walls.set(mesh, new Wall(mesh, isOutward))
  return walls.get(mesh)!
}

/** For a point of the mesh `own` that `other` lacks: the nearest point of `other`, if their slack explains the gap. */
export function acrossWall(own: Mesh, other: Mesh, point: Vector): Location | undefined {
  const ownSlacks = wallOf(own, false)
    .near(point, 0)
    .map(({ slack }) => slack)
  const feet = wallOf(other, true).near(point, Math.max(0, ...ownSlacks))
  return feet.sort((a, b) => a.gap - b.gap).at(0)
}
