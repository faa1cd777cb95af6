import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { buildTopology, cellOfSide, findSide, NONE } from '../mesh/topology.ts'
import { getOrCreate } from './get-or-create.ts'
import { SharedNodes } from './output/shared-nodes.ts'

const CHUNK_CHARACTERS = 2 ** 16

/** Gmsh hangs groups on entities, so the elements that are in just the same groups make one. */
interface Entity {
  readonly physicals: number[]
  readonly members: number[]
}

/** The boundary facets, or the cells. */
interface Layer {
  readonly dim: number
  readonly names: { name: string; tag: number }[]
  readonly entities: Entity[]
  nodesOf(member: number): number[]
}

/**
 * The mesh with its names as a Gmsh 4.1 text file, in chunks. Cells are right-handed and outer facets face out. If any
 * cell is curved, all elements have the order of the shape.
 */
export function* writeGmsh(mesh: Mesh): Iterable<Uint8Array> {
  let text = ''
  for (const line of gmshLines(mesh)) {
    text += `${line}\n`
    if (text.length < CHUNK_CHARACTERS) continue
    yield Buffer.from(text)
    text = ''
  }
  yield Buffer.from(text)
}

function* gmshLines(mesh: Mesh): Generator<string> {
  const nodes = new SharedNodes(mesh)
  const layers = [facetLayer(mesh, nodes), cellLayer(mesh, nodes)]
  const { count } = nodes
  const names = layers.flatMap(({ dim, names }) => names.map(({ name, tag }) => `${dim} ${tag} "${oneLine(name)}"`))
  yield* ['$MeshFormat', '4.1 0 8', '$EndMeshFormat']
  if (names.length > 0) yield* ['$PhysicalNames', `${names.length}`, ...names, '$EndPhysicalNames']

  yield '$Entities'
  yield [0, 1, 2, 3].map((dim) => layers.find((layer) => layer.dim === dim)?.entities.length ?? 0).join(' ')
  for (const { entities, nodesOf } of layers) {
    for (const [index, { physicals, members }] of entities.entries()) {
      const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity]
      for (const member of members)
        for (const node of nodesOf(member))
          nodes.pointOf(node).forEach((value, axis) => {
            box[axis] = Math.min(box[axis], value)
            box[3 + axis] = Math.max(box[3 + axis], value)
          })
      // meshio needs a physical tag on every entity or on none, and 0 stands for no group.
      yield [index + 1, ...box, physicals.length || 1, ...(physicals.length > 0 ? physicals : [0]), 0].join(' ')
    }
  }
  yield* ['$EndEntities', '$Nodes', `1 ${count} 1 ${count}`, `${mesh.dim} 1 0 ${count}`]
  for (let node = 0; node < count; node++) yield `${node + 1}`
  for (let node = 0; node < count; node++) yield nodes.pointOf(node).join(' ')

  const blocks = layers.flatMap(({ entities }) => entities)
  const total = blocks.reduce((sum, { members }) => sum + members.length, 0)
  yield* ['$EndNodes', '$Elements', `${blocks.length} ${total} 1 ${total}`]
  let label = 0
  for (const { dim, entities, nodesOf } of layers) {
    for (const [index, { members }] of entities.entries()) {
      yield `${dim} ${index + 1} ${nodes.typeOf(dim)} ${members.length}`
      for (const member of members) yield [++label, ...nodesOf(member).map((node) => node + 1)].join(' ')
    }
  }
  yield '$EndElements'
}

const oneLine = (name: string): string => name.replace(/\p{Cc}/gu, ' ')

const oriented = (corners: number[], isRight: boolean): number[] =>
  isRight ? corners : [corners[1], corners[0], ...corners.slice(2)]

function cellLayer(mesh: Mesh, nodes: SharedNodes): Layer {
  const { dim, regions } = mesh
  const everyCell = new Uint32Array(cellCount(mesh)).keys()
  const groups = regions.map(({ name, cells }) => ({ name, members: cells }))
  const corners = [0, 1, 2, 3].slice(0, dim + 1)
  const nodesOf = (cell: number): number[] => nodes.of(cell, oriented(corners, nodes.isPositive[cell] === 1))
  return { dim, ...sortIntoEntities(groups, cellCount(mesh), everyCell), nodesOf }
}

function facetLayer(mesh: Mesh, nodes: SharedNodes): Layer {
  const { dim, boundaries } = mesh
  const topology = buildTopology(mesh)
  const groups = boundaries.map(({ name, facets }) => ({
    name,
    members: Array.from({ length: facets.length / dim }, (_, facet) => findSide(mesh, topology, facets, facet)).filter(
      (side) => side !== NONE,
    ),
  }))
  const nodesOf = (side: number): number[] => {
    const [cell, face] = [cellOfSide(mesh, side), side % (dim + 1)]
    const corners = [0, 1, 2, 3].slice(0, dim + 1).toSpliced(face, 1)
    return nodes.of(cell, oriented(corners, nodes.isPositive[cell] !== face % 2))
  }
  const sides = new Set(groups.flatMap(({ members }) => members))
  return { dim: dim - 1, ...sortIntoEntities(groups, mesh.cells.length, sides), nodesOf }
}

/** A group that is named by a number keeps that number. Members are below `range`. */
function sortIntoEntities(
  groups: { name: string; members: Iterable<number> }[],
  range: number,
  everyMember: Iterable<number>,
): Pick<Layer, 'names' | 'entities'> {
  const taken = new Set(groups.map(({ name }) => name))
  let last = 0
  const names = groups.map(({ name }) => {
    if (/^[1-9]\d{0,8}$/.test(name)) return { name, tag: Number(name) }
    while (taken.has(`${++last}`));
    return { name, tag: last }
  })
  const kinds: Entity[] = [{ physicals: [], members: [] }]
  const kindOf = new Uint32Array(range)
  groups.forEach(({ members }, group) => {
    const successors = new Map<number, number>()
    for (const member of members) {
      const { physicals } = kinds[kindOf[member]]
      const create = (): number => kinds.push({ physicals: [...physicals, names[group].tag], members: [] }) - 1
      kindOf[member] = getOrCreate(successors, kindOf[member], create)
    }
  })
  for (const member of everyMember) kinds[kindOf[member]].members.push(member)
  return { names, entities: kinds.filter(({ members }) => members.length > 0) }
}
