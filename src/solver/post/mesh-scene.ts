import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { sidesWhere } from '../mesh/skin.ts'
import { buildTopology, cellOfSide, findSide, NONE } from '../mesh/topology.ts'
import { cornersOf, looseLayer, type Layer } from './layer.ts'
import { outlineOf } from './outline.ts'
import { piecesOf } from './pieces.ts'
import { drawSides } from './sides.ts'
import { shapeOf } from './surface.ts'

/** Faces, edges or cells that share no vertices, each with the groups that it is in. */
export interface Grouped {
  readonly layer: Layer
  /** For each segment or triangle, which of `memberships` is its own. */
  readonly kinds: Uint32Array
  /** Lists of group names, each from the smallest group up. The first list is empty. */
  readonly memberships: readonly string[][]
  /** Whether each is on the outer boundary. */
  readonly isOuter: Uint8Array
}

/**
 * A mesh by its groups. In 3D an outer face runs anticlockwise as seen from outside, and an inner one as seen from
 * its own cell. So with anticlockwise triangles left out, one sees the far walls, and inner regions from without.
 */
export interface MeshPicture {
  /** The outer boundary, and the inner facets of groups. */
  readonly boundaries: Grouped
  /** The cells in 2D; the surface of each region in 3D. */
  readonly regions: Grouped
  readonly outline: Layer
}

/** Sorts items by the set of groups that they are in. */
function classify(count: number, groups: { name: string; size: number; items: Iterable<number> }[]) {
  const kinds = new Uint32Array(count)
  const memberships: string[][] = [[]]
  for (const { name, items } of groups.toSorted((a, b) => a.size - b.size)) {
    const firstNew = memberships.length
    const joined = new Map<number, number>()
    for (const item of items) {
      const kind = kinds[item]
      if (item === NONE || kind >= firstNew) continue
      if (!joined.has(kind)) joined.set(kind, memberships.push([...memberships[kind], name]) - 1)
      kinds[item] = joined.get(kind)!
    }
  }
  return { kinds, memberships }
}

export function drawMesh(mesh: Mesh): MeshPicture {
  const { dim } = mesh
  const topology = buildTopology(mesh)
  const { twins } = topology
  const sidesOn = (facets: Uint32Array): number[] =>
    Array.from({ length: facets.length / dim }, (_, facet) => findSide(mesh, topology, facets, facet)).flatMap(
      (side) => (side === NONE ? [] : [side, twins[side]]),
    )
  const bySide = classify(
    twins.length,
    mesh.boundaries.map(({ name, facets }) => ({ name, size: facets.length, items: sidesOn(facets) })),
  )
  const byCell = classify(
    cellCount(mesh),
    mesh.regions.map(({ name, cells }) => ({ name, size: cells.length, items: cells })),
  )
  const regionOf = (side: number): number => byCell.kinds[cellOfSide(mesh, side)]

  function faces(chosen: Uint32Array, kindOf: (side: number) => number, memberships: string[][]): Grouped {
    const { layer, sides } = drawSides(mesh, chosen, undefined, (side) => twins[side] !== NONE)
    const isOuter = new Uint8Array(sides.length).map((_, index) => Number(twins[sides[index]] === NONE))
    return { layer, kinds: sides.map(kindOf), memberships, isOuter }
  }

  function triangles(): Grouped {
    const layer = shapeOf(mesh, piecesOf(mesh, topology))
    const kinds = layer.cells.map((cell) => byCell.kinds[cell])
    return { layer, kinds, memberships: byCell.memberships, isOuter: new Uint8Array(kinds.length) }
  }
  const boundarySides = sidesWhere(topology, (side, twin) => twin === NONE || bySide.kinds[side] > 0)
  const regionSides = () => sidesWhere(topology, (side, twin) => twin === NONE || regionOf(side) !== regionOf(twin))
  return {
    boundaries: faces(boundarySides, (side) => bySide.kinds[side], bySide.memberships),
    regions: dim === 2 ? triangles() : faces(regionSides(), regionOf, byCell.memberships),
    outline: outlineOf(mesh, topology, (a, b) => bySide.kinds[a] !== bySide.kinds[b] || regionOf(a) !== regionOf(b)),
  }
}

/** The part of a grouped layer that is in one group. */
export function membersOf({ layer, kinds, memberships }: Grouped, name: string): Layer {
  const isMember = memberships.map((names) => names.includes(name))
  const members = Uint32Array.from(kinds.keys()).filter((index) => isMember[kinds[index]])
  const { corners } = layer
  const positions = new Float64Array(3 * corners * members.length)
  members.forEach((member, index) =>
    cornersOf(layer, member).forEach((point, corner) => positions.set(point, 3 * (index * corners + corner))),
  )
  return looseLayer(corners, positions)
}
