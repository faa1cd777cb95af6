import { CellMap } from '../mesh/cell-map.ts'
import { cellCount, vertexCount, type Mesh } from '../mesh/mesh.ts'
import { buildTopology, cellOfSide, findSide, NONE, sideVertex } from '../mesh/topology.ts'
import { getOrCreate } from './get-or-create.ts'

const CHUNK_CHARACTERS = 2 ** 16
/** Gmsh's number for the simplex of each dimension. */
const SIMPLEX_TYPES = [15, 1, 2, 4]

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
  verticesOf(member: number): number[]
}

/** The mesh with its names as a Gmsh 4.1 text file, in chunks. Cells are right-handed and outer facets face out. */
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
  const layers = [facetLayer(mesh), cellLayer(mesh)]
  const vertices = vertexCount(mesh)
  const pointOf = (vertex: number): number[] =>
    [0, 1, 2].map((axis) => (axis < mesh.dim ? mesh.coordinates[mesh.dim * vertex + axis] : 0))
  const names = layers.flatMap(({ dim, names }) => names.map(({ name, tag }) => `${dim} ${tag} "${oneLine(name)}"`))
  yield* ['$MeshFormat', '4.1 0 8', '$EndMeshFormat']
  if (names.length > 0) yield* ['$PhysicalNames', `${names.length}`, ...names, '$EndPhysicalNames']

  yield '$Entities'
  yield [0, 1, 2, 3].map((dim) => layers.find((layer) => layer.dim === dim)?.entities.length ?? 0).join(' ')
  for (const { entities, verticesOf } of layers) {
    for (const [index, { physicals, members }] of entities.entries()) {
      const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity]
      for (const member of members)
        for (const vertex of verticesOf(member))
          pointOf(vertex).forEach((value, axis) => {
            box[axis] = Math.min(box[axis], value)
            box[3 + axis] = Math.max(box[3 + axis], value)
          })
      // meshio needs a physical tag on every entity or on none, and 0 stands for no group.
      yield [index + 1, ...box, physicals.length || 1, ...(physicals.length > 0 ? physicals : [0]), 0].join(' ')
    }
  }
  yield* ['$EndEntities', '$Nodes', `1 ${vertices} 1 ${vertices}`, `${mesh.dim} 1 0 ${vertices}`]
  for (let vertex = 0; vertex < vertices; vertex++) yield `${vertex + 1}`
  for (let vertex = 0; vertex < vertices; vertex++) yield pointOf(vertex).join(' ')

  const blocks = layers.flatMap(({ entities }) => entities)
  const total = blocks.reduce((sum, { members }) => sum + members.length, 0)
  yield* ['$EndNodes', '$Elements', `${blocks.length} ${total} 1 ${total}`]
  let label = 0
  for (const { dim, entities, verticesOf } of layers) {
    for (const [index, { members }] of entities.entries()) {
      yield `${dim} ${index + 1} ${SIMPLEX_TYPES[dim]} ${members.length}`
      for (const member of members) yield [++label, ...verticesOf(member).map((vertex) => vertex + 1)].join(' ')
    }
  }
  yield '$EndElements'
}

const oneLine = (name: string): string => name.replace(/\p{Cc}/gu, ' ')

const oriented = (vertices: number[], isRight: boolean): number[] =>
  isRight ? vertices : [vertices[1], vertices[0], ...vertices.slice(2)]

function cellLayer(mesh: Mesh): Layer {
  const { dim, regions } = mesh
  const geometry = new CellMap(mesh)
  const everyCell = new Uint32Array(cellCount(mesh)).keys()
  const groups = regions.map(({ name, cells }) => ({ name, members: cells }))
  const verticesOf = (cell: number): number[] =>
    oriented([...mesh.cells.subarray(cell * (dim + 1), (cell + 1) * (dim + 1))], geometry.moveTo(cell).isPositive)
  return { dim, ...sortIntoEntities(groups, cellCount(mesh), everyCell), verticesOf }
}

function facetLayer(mesh: Mesh): Layer {
  const { dim, boundaries } = mesh
  const geometry = new CellMap(mesh)
  const topology = buildTopology(mesh)
  const groups = boundaries.map(({ name, facets }) => ({
    name,
    members: Array.from({ length: facets.length / dim }, (_, facet) => findSide(mesh, topology, facets, facet)).filter(
      (side) => side !== NONE,
    ),
  }))
  const verticesOf = (side: number): number[] =>
    oriented(
      Array.from({ length: dim }, (_, corner) => sideVertex(mesh, side, corner)),
      geometry.moveTo(cellOfSide(mesh, side)).isPositive === ((side % (dim + 1)) % 2 === 0),
    )
  const sides = new Set(groups.flatMap(({ members }) => members))
  return { dim: dim - 1, ...sortIntoEntities(groups, mesh.cells.length, sides), verticesOf }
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
