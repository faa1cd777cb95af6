import { InputError } from '../../input-error.ts'
import { grown } from '../../mesh/grown.ts'
import { sortSimplices, type Mesh } from '../../mesh/mesh.ts'
import { NONE } from '../../mesh/topology.ts'
import { checkLimit, MESH_LIMITS } from '../limits.ts'
import type { CurvedElement } from './curved-elements.ts'
import type { Elements } from './elements.ts'
import { Splitter } from './split.ts'

/** The cells to solve on, and how they came from the file's elements. */
export interface Simplices {
  /** Without groups. */
  readonly mesh: Mesh
  /** Element e became the pieces from firstPiece[e] up to firstPiece[e + 1]. */
  readonly firstPiece: Uint32Array
  /** Where pieces repeat: the cell that each piece is, and each cell's first piece. Otherwise the pieces are the cells. */
  readonly cellOfPiece?: Uint32Array
  readonly pieceOfCell?: Uint32Array
  /** NONE for a node of no cell. Vertices keep the order of the nodes. */
  readonly vertexOfNode: Int32Array
  /** The elements that were split, and those left out because their corners repeat. */
  readonly splitCount: number
  readonly collapsed: number[]
}

/** The first element that gave a cell. */
export function parentOf({ firstPiece, pieceOfCell }: Simplices, cell: number): number {
  const piece = pieceOfCell?.[cell] ?? cell
  let [low, high] = [0, firstPiece.length - 1]
  while (high - low > 1) {
    const middle = (low + high) >> 1
    if (firstPiece[middle] <= piece) low = middle
    else high = middle
  }
  return low
}

/** Splits the elements of the mesh's own dimension, and drops repeated cells and unused nodes. */
export function buildSimplices(elements: Elements, curved: ReadonlyMap<number, CurvedElement>): Simplices {
  const { dim } = elements
  const splitter = new Splitter(elements, curved)
  const { nodes, ...origins } = listPieces(elements, splitter)
  if (nodes.length === 0) throw new InputError('Every cell is degenerate: its corners repeat.')
  const { cells, ...repeats } = dropRepeats(sortSimplices(nodes, dim + 1), dim + 1)
  const { coordinates, vertexOfNode } = dropUnusedNodes(elements, splitter.addedPoints, cells)
  return { mesh: { dim, coordinates, cells, boundaries: [], regions: [] }, vertexOfNode, ...origins, ...repeats }
}

function listPieces(
  { dim, dims, starts, corners }: Elements,
  splitter: Splitter,
): { nodes: Uint32Array } & Pick<Simplices, 'firstPiece' | 'splitCount' | 'collapsed'> {
  const width = dim + 1
  const firstPiece = new Uint32Array(dims.length + 1)
  const collapsed = []
  let cellsLeft = 0
  for (let element = 0; element < dims.length; element++) if (dims[element] === dim) cellsLeft++
  let nodes = new Uint32Array(cellsLeft * width)
  let count = 0
  let splitCount = 0
  for (let element = 0; element < dims.length; firstPiece[++element] = count) {
    if (dims[element] !== dim) continue
    const start = starts[element]
    cellsLeft--
    if (starts[element + 1] - start > width) {
      const pieces = splitter.split(element)
      const needed = count + pieces.length + cellsLeft
      checkLimit(needed, MESH_LIMITS.cells, 'cells')
      if (needed * width > nodes.length) nodes = grown(nodes, 2 * needed * width)
      for (const piece of pieces) nodes.set(piece, width * count++)
      splitCount++
    } else if (!hasRepeat(corners, start, width)) {
      for (let corner = 0; corner < width; corner++) nodes[count * width + corner] = corners[start + corner]
      count++
    }
    if (count === firstPiece[element]) collapsed.push(element)
  }
  return {
    nodes: count * width === nodes.length ? nodes : nodes.slice(0, count * width),
    firstPiece,
    splitCount,
    collapsed,
  }
}

function hasRepeat(nodes: ArrayLike<number>, start: number, count: number): boolean {
  for (let a = start + 1; a < start + count; a++) for (let b = start; b < a; b++) if (nodes[a] === nodes[b]) return true
  return false
}

/** The distinct simplices, in their first order. */
function dropRepeats(
  nodes: Uint32Array,
  width: number,
): { cells: Uint32Array } & Pick<Simplices, 'cellOfPiece' | 'pieceOfCell'> {
  const originals = findOriginals(nodes, width)
  if (originals.size === 0) return { cells: nodes }
  const cellOfPiece = new Uint32Array(nodes.length / width)
  const pieceOfCell = new Uint32Array(cellOfPiece.length - originals.size)
  for (let piece = 0, cell = 0; piece < cellOfPiece.length; piece++) {
    const original = originals.get(piece)
    if (original === undefined) pieceOfCell[cell] = piece
    cellOfPiece[piece] = original === undefined ? cell++ : cellOfPiece[original]
  }
  const cells = new Uint32Array(pieceOfCell.length * width).map(
    (_, at) => nodes[pieceOfCell[Math.floor(at / width)] * width + (at % width)],
  )
  return { cells, cellOfPiece, pieceOfCell }
}

/** For each simplex that repeats an earlier one, which that is. */
function findOriginals(nodes: Uint32Array, width: number): Map<number, number> {
  const count = nodes.length / width
  // A slot holds a simplex's number plus 1 in its low bits, and the rest of its hash above, which saves looking it up.
  const mask = 2 ** Math.ceil(Math.log2(1.5 * count + 1)) - 1
  const slots = new Int32Array(mask + 1)
  const originals = new Map<number, number>()
  for (let piece = 0; piece < count; piece++) {
    let hash = 0
    for (let at = piece * width; at < (piece + 1) * width; at++) {
      hash = Math.imul(hash ^ nodes[at], 0x9e3779b1)
      hash ^= hash >>> 15
    }
    let slot = hash & mask
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      if ((slots[slot] & ~mask) !== (hash & ~mask)) continue
      const other = (slots[slot] & mask) - 1
      let same = 0
      while (same < width && nodes[other * width + same] === nodes[piece * width + same]) same++
      if (same === width) break
    }
    if (slots[slot] === 0) slots[slot] = (hash & ~mask) | (piece + 1)
    else checkLimit(originals.set(piece, (slots[slot] & mask) - 1).size, MESH_LIMITS.cells / 2, 'repeated cells')
  }
  return originals
}

/** Renumbers `cells` in place. */
function dropUnusedNodes(
  { dim, points }: Elements,
  addedPoints: number[],
  cells: Uint32Array,
): { coordinates: Float64Array; vertexOfNode: Int32Array } {
  const coordinates = new Float64Array(points.length + addedPoints.length)
  coordinates.set(points)
  coordinates.set(addedPoints, points.length)
  const vertexOfNode = new Int32Array(coordinates.length / dim).fill(NONE)
  for (let corner = 0; corner < cells.length; corner++) vertexOfNode[cells[corner]] = 0
  let count = 0
  for (let node = 0; node < vertexOfNode.length; node++) {
    if (vertexOfNode[node] === NONE) continue
    for (let axis = 0; axis < dim; axis++) coordinates[dim * count + axis] = coordinates[dim * node + axis]
    vertexOfNode[node] = count++
  }
  if (count === vertexOfNode.length) return { coordinates, vertexOfNode }
  for (let corner = 0; corner < cells.length; corner++) cells[corner] = vertexOfNode[cells[corner]]
  return { coordinates: coordinates.slice(0, dim * count), vertexOfNode }
}
