import { CellMap } from './cell-map.ts'
import { cellCount, type Mesh } from './mesh.ts'
import type { PartNumbers } from './part-numbers.ts'
import { cellOfSide, findSide, NONE, sideVertex, type Topology } from './topology.ts'
import { cross, dot, minus, times, type Vector } from './vector.ts'

/** A wall is flat where it leaves its plane by no more than this slope. */
const FLAT = 1e-4

/** The unit normal of a flat wall, in which a part may slide, or that it may not move at all. */
export type Restraint = Vector | 'fixed'

/**
 * What holds each part of a wall, by its number, so that the wall keeps its shape. Outer faces, named boundaries and
 * the interfaces of regions are walls.
 */
export function restrainWalls(mesh: Mesh, topology: Topology, numbers: PartNumbers): Map<number, Restraint> {
  const { dim } = mesh
  const map = new CellMap(mesh)
  const restraints = new Map<number, Restraint>()
  /** In 3D, the edges that only one face of a wall has met so far. Those that stay so are its rim. */
  const open = new Map<number, { normal: Restraint; kind: string }>()
  for (const [side, kind] of wallSides(mesh, topology)) {
    const cell = cellOfSide(mesh, side)
    const corners = [0, 1, 2, 3].filter((corner) => corner <= dim && corner !== side % (dim + 1))
    const normal = flatNormal(map.moveTo(cell), side)
    restraints.set(numbers.add(cell, corners), normal)
    corners.forEach((corner, at) => {
      restraints.set(numbers.add(cell, [corner]), 'fixed')
      if (dim === 2) return
      const edge = numbers.add(cell, corners.toSpliced(at, 1))
      const other = open.get(edge)
      if (!restraints.has(edge)) open.set(edge, { normal, kind })
      else open.delete(edge)
      restraints.set(edge, other?.kind === kind && areParallel(normal, other.normal) ? normal : 'fixed')
    })
  }
  return restraints
}

const areParallel = (a: Restraint, b: Restraint): boolean =>
  a !== 'fixed' && b !== 'fixed' && Math.hypot(...cross(a, b)) < FLAT

/** One side of each face of a wall, with a text that is the same where the same groups meet. */
function wallSides(mesh: Mesh, topology: Topology): Map<number, string> {
  const { twins } = topology
  const regionsOf = Array.from({ length: cellCount(mesh) }, () => '')
  mesh.regions.forEach(({ cells }, region) => cells.forEach((cell) => (regionsOf[cell] += `${region} `)))
  const kinds = new Map<number, string>()
  const beside = (side: number): string[] =>
    [side, twins[side]].map((own) => (own === NONE ? 'outside' : regionsOf[cellOfSide(mesh, own)])).sort()
  twins.forEach((twin, side) => {
    if (twin === NONE || (side < twin && regionsOf[cellOfSide(mesh, side)] !== regionsOf[cellOfSide(mesh, twin)]))
      kinds.set(side, beside(side).join())
  })
  mesh.boundaries.forEach(({ facets }, boundary) => {
    for (let facet = 0; facet < facets.length / mesh.dim; facet++) {
      const found = findSide(mesh, topology, facets, facet)
      if (found === NONE) continue
      const side = twins[found] === NONE ? found : Math.min(found, twins[found])
      kinds.set(side, `${kinds.get(side) ?? beside(side).join()};${boundary}`)
    }
  })
  return kinds
}

function flatNormal({ mesh, dim, displacements, shape }: CellMap, side: number): Restraint {
  const pointAt = (values: Float64Array, index: number): Vector => [
    values[dim * index],
    values[dim * index + 1],
    dim === 3 ? values[3 * index + 2] : 0,
  ]
  const [a, b, c] = [0, 1, dim - 1].map((corner) => pointAt(mesh.coordinates, sideVertex(mesh, side, corner)))
  const across = cross(minus(b, a), dim === 3 ? minus(c, a) : [0, 0, 1])
  const normal = times(across, 1 / Math.hypot(...across))
  const tolerance = FLAT * Math.hypot(...minus(b, a))
  for (let node = 0; displacements && node < shape.size; node++) {
    const isOnSide = shape.indices[node * (dim + 1) + (side % (dim + 1))] === 0
    if (isOnSide && !(Math.abs(dot(normal, pointAt(displacements, node))) <= tolerance)) return 'fixed'
  }
  return normal
}
