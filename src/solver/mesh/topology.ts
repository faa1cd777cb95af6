import { InputError } from '../input-error.ts'
import { vertexCount, type Mesh } from './mesh.ts'

export const NONE = -1

/** How cells meet. A side is one face of one cell, numbered cell · (dim + 1) + the vertex that it lies opposite. */
export interface Topology {
  /** For each side, the other cell's side on the same face, or NONE on the outer boundary. */
  readonly twins: Int32Array
  /** The sides whose lowest vertex is v are sidesByVertex[firstSide[v]] up to sidesByVertex[firstSide[v + 1]]. */
  readonly firstSide: Uint32Array
  readonly sidesByVertex: Uint32Array
}

/** Vertex `corner` (0 to dim − 1, ascending) of a side. */
export function sideVertex({ dim, cells }: Mesh, side: number, corner: number): number {
  const opposite = side % (dim + 1)
  return cells[side - opposite + (corner < opposite ? corner : corner + 1)]
}

export function buildTopology(mesh: Mesh): Topology {
  const sideCount = mesh.cells.length
  const vertices = vertexCount(mesh)
  const firstSide = new Uint32Array(vertices + 1)
  for (let side = 0; side < sideCount; side++) firstSide[sideVertex(mesh, side, 0) + 1]++
  for (let vertex = 0; vertex < vertices; vertex++) firstSide[vertex + 1] += firstSide[vertex]

  const sidesByVertex = new Uint32Array(sideCount)
  const otherVertices = new Float64Array(sideCount)
  const filled = firstSide.slice()
  const twins = new Int32Array(sideCount).fill(NONE)
  for (let side = 0; side < sideCount; side++) {
    const lowest = sideVertex(mesh, side, 0)
    const key = sideVertex(mesh, side, 1) * vertices + sideVertex(mesh, side, mesh.dim - 1)
    for (let slot = firstSide[lowest]; slot < filled[lowest]; slot++) {
      if (otherVertices[slot] !== key) continue
      const twin = sidesByVertex[slot]
      if (twins[twin] !== NONE) throw overfullFace(mesh, lowest)
      twins[twin] = side
      twins[side] = twin
      break
    }
    otherVertices[filled[lowest]] = key
    sidesByVertex[filled[lowest]++] = side
  }
  return { twins, firstSide, sidesByVertex }
}

/** A side that lies on facet number `facet` of `facets`, or NONE if no cell has that face. */
export function findSide(mesh: Mesh, topology: Topology, facets: Uint32Array, facet: number): number {
  const first = facet * mesh.dim
  const last = mesh.dim - 1
  for (let slot = topology.firstSide[facets[first]]; slot < topology.firstSide[facets[first] + 1]; slot++) {
    const side = topology.sidesByVertex[slot]
    if (sideVertex(mesh, side, 1) === facets[first + 1] && sideVertex(mesh, side, last) === facets[first + last])
      return side
  }
  return NONE
}

function overfullFace({ dim, coordinates }: Mesh, vertex: number): InputError {
  const place = coordinates.subarray(vertex * dim, (vertex + 1) * dim).join(', ')
  return new InputError(`More than two cells share a face at (${place}): the cells overlap there.`)
}
