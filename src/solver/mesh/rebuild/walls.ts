import { cellCount, type Mesh } from '../mesh.ts'
import { sidesWhere } from '../skin.ts'
import { buildTopology, cellOfSide, findSide, NONE } from '../topology.ts'

/** The faces that have a shape of their own: outer ones, those between regions, and those of inner boundary groups. */
export interface Walls {
  /** One side of each such face. */
  readonly sides: Uint32Array
  /** Equal for faces that are in the same groups and between the same regions. */
  readonly labels: readonly string[]
}

/** Numbers the items so that those in the same sets share a number, which is 0 for those in none. */
function classify(count: number, sets: Iterable<ArrayLike<number> & Iterable<number>>): Uint32Array {
  const classes = new Uint32Array(count)
  let last = 0
  for (const set of sets) {
    const [before, renamed] = [last, new Map<number, number>()]
    for (const item of set) {
      if (classes[item] > before) continue
      if (!renamed.has(classes[item])) renamed.set(classes[item], ++last)
      classes[item] = renamed.get(classes[item])!
    }
  }
  return classes
}

export function wallsOf(mesh: Mesh, topology = buildTopology(mesh)): Walls {
  const { twins } = topology
  const sidesOf = (facets: Uint32Array): number[] =>
    Array.from({ length: facets.length / mesh.dim }, (_, facet) => findSide(mesh, topology, facets, facet))
      .filter((side) => side !== NONE)
      .map((side) => Math.max(side, twins[side]))
  const groups = classify(
    twins.length,
    mesh.boundaries.map(({ facets }) => sidesOf(facets)),
  )
  const regions = classify(
    cellCount(mesh),
    mesh.regions.map(({ cells }) => cells),
  )
  const regionAt = (side: number): number => (side === NONE ? NONE : regions[cellOfSide(mesh, side)])
  const sides = sidesWhere(
    topology,
    (side, twin) => side > twin && (groups[side] > 0 || regionAt(side) !== regionAt(twin)),
  )
  const labels = Array.from(sides, (side) => {
    const [own, other] = [regionAt(side), regionAt(twins[side])]
    return `${groups[side]} ${Math.min(own, other)} ${Math.max(own, other)}`
  })
  return { sides, labels }
}
