import { InputError } from '../input-error.ts'
import { placeOf } from '../text/phrases.ts'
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

export const cellOfSide = ({ dim }: Mesh, side: number): number => Math.floor(side / (dim + 1))

/** Vertex `corner` (0 to dim − 1, ascending) of a side. */
export function sideVertex({ dim, cells }: Mesh, side: number, corner: number): number {
  const opposite = side % (dim + 1)
  return cells[side - opposite + (corner < opposite ? corner : corner + 1)]
}

/** Arranged for cells that come in no order, where a plain search would spend its time on cache misses. */
export function buildTopology(mesh: Mesh): Topology {
  const firstSide = countSides(mesh)
  const sidesByVertex = listSides(mesh, firstSide)
  return { twins: pairSides(mesh, firstSide, sidesByVertex), firstSide, sidesByVertex }
}

/** Side 0 of a cell starts at the cell's second vertex, and all the others at its first. */
function countSides(mesh: Mesh): Uint32Array {
  const { dim, cells } = mesh
  const firstSide = new Uint32Array(vertexCount(mesh) + 1)
  for (let first = 0; first < cells.length; first += dim + 1) {
    firstSide[cells[first] + 1] += dim
    firstSide[cells[first + 1] + 1]++
  }
  for (let vertex = 1; vertex < firstSide.length; vertex++) firstSide[vertex] += firstSide[vertex - 1]
  return firstSide
}

function listSides({ dim, cells }: Mesh, firstSide: Uint32Array): Uint32Array {
  const sides = new Uint32Array(cells.length)
  const filled = firstSide.slice()
  for (let first = 0; first < cells.length; first += dim + 1) {
    sides[filled[cells[first + 1]]++] = first
    for (let side = first + 1; side <= first + dim; side++) sides[filled[cells[first]]++] = side
  }
  return sides
}

/** The sides at one vertex are few, so the table that pairs them stays in the cache. */
function pairSides({ dim, cells, coordinates }: Mesh, firstSide: Uint32Array, sides: Uint32Array): Int32Array {
  let most = 1
  for (let vertex = 1; vertex < firstSide.length; vertex++)
    most = Math.max(most, firstSide[vertex] - firstSide[vertex - 1])
  const shift = Math.clz32(most) - 3
  const slots = new Int32Array(2 ** (32 - shift)).fill(NONE)
  const [seconds, lasts] = [new Int32Array(most), new Int32Array(most)]
  const isPaired = new Uint8Array(most)
  const twins = new Int32Array(cells.length).fill(NONE)
  for (let vertex = 0; vertex + 1 < firstSide.length; vertex++) {
    const start = firstSide[vertex] | 0
    const count = firstSide[vertex + 1] - start
    // A loop of its own, so that these loads overlap.
    for (let index = 0; index < count; index++) {
      const side = sides[start + index] | 0
      const opposite = dim === 3 ? side & 3 : side % 3
      seconds[index] = cells[side - opposite + 1 + +(opposite <= 1)]
      lasts[index] = cells[side - opposite + dim - +(opposite === dim)]
    }
    for (let index = 0; index < count; index++) {
      let slot = (Math.imul(seconds[index], 0x9e3779b1) + Math.imul(lasts[index], 0x85ebca6b)) >>> shift
      // What earlier vertices left in the table counts as empty.
      let other = slots[slot] - start
      while (other >= 0 && (seconds[other] !== seconds[index] || lasts[other] !== lasts[index])) {
        slot = (slot + 1) & (slots.length - 1)
        other = slots[slot] - start
      }
      if (other < 0) {
        slots[slot] = start + index
        isPaired[index] = 0
        continue
      }
      const twin = sides[start + other]
      if (isPaired[other]++)
        throw new InputError(
          `More than two cells share a face at ${placeOf(coordinates, dim, vertex)}: the cells overlap there.`,
        )
      twins[twin] = sides[start + index]
      twins[sides[start + index]] = twin
    }
  }
  return twins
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
