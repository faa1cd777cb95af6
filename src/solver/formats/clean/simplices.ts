import { InputError } from '../../input-error.ts'
import { grown } from '../../mesh/grown.ts'
import { sortSimplices, type Mesh } from '../../mesh/mesh.ts'
import { NONE } from '../../mesh/topology.ts'
import { checkLimit, MESH_LIMITS } from '../limits.ts'
import type { Elements } from './elements.ts'
import { Splitter } from './split.ts'

/** The cells to solve on, and how they came from the file's elements. */
export interface Simplices {
  /** Without groups. */
  readonly mesh: Mesh
  /** Element e became the cells pieces[firstPiece[e]] up to pieces[firstPiece[e + 1]]. */
  readonly firstPiece: Uint32Array
  readonly pieces: Uint32Array
  /** For each cell, the first element that gave it. */
  readonly parents: Uint32Array
  /** NONE for a node of no cell. Vertices keep the order of the nodes. */
  readonly vertexOfNode: Int32Array
  /** The elements that were split, and those left out because their corners repeat. */
  readonly splitCount: number
  readonly collapsed: number[]
}

/** Splits the elements of the mesh's own dimension, and drops repeated cells and unused nodes. */
export function buildSimplices(elements: Elements): Simplices {
  const { dim, dims, starts, corners } = elements
  const width = dim + 1
  const splitter = new Splitter(elements)
  const firstPiece = new Uint32Array(dims.length + 1)
  const collapsed = []
  let nodes = new Uint32Array(corners.length)
  let filled = 0
  let splitCount = 0
  for (let element = 0; element < dims.length; element++) {
    if (dims[element] === dim) {
      const start = starts[element] | 0
      if (starts[element + 1] - start > width) {
        const split = splitter.split(element).flat()
        checkLimit((filled + split.length) / width, MESH_LIMITS.cells, 'cells')
        const needed = filled + split.length + corners.length - start
        if (needed > nodes.length) nodes = grown(nodes, 2 * needed)
        nodes.set(split, filled)
        filled += split.length
        splitCount++
      } else if (!hasRepeat(corners, start, width)) {
        for (let corner = 0; corner < width; corner++) nodes[filled++] = corners[start + corner]
      }
      if (filled === firstPiece[element] * width) collapsed.push(element)
    }
    firstPiece[element + 1] = filled / width
  }
  if (filled === 0) throw new InputError('Every cell is degenerate: its corners repeat.')

  const { cells, pieces } = dropRepeats(sortSimplices(nodes.subarray(0, filled), width), width)
  const parents = new Uint32Array(cells.length / width)
  for (let element = dims.length - 1; element >= 0; element--)
    for (let piece = firstPiece[element]; piece < firstPiece[element + 1]; piece++) parents[pieces[piece]] = element
  const { coordinates, vertexOfNode } = dropUnusedNodes(elements, splitter.addedPoints, cells)
  const mesh = { dim, coordinates, cells, boundaries: [], regions: [] }
  return { mesh, firstPiece, pieces, parents, vertexOfNode, splitCount, collapsed }
}

function hasRepeat(nodes: Uint32Array, start: number, count: number): boolean {
  for (let a = start + 1; a < start + count; a++) for (let b = start; b < a; b++) if (nodes[a] === nodes[b]) return true
  return false
}

/** The distinct simplices in their first order, and which of them each given one is. Overwrites `nodes`. */
function dropRepeats(nodes: Uint32Array, width: number): { cells: Uint32Array; pieces: Uint32Array } {
  const pieces = new Uint32Array(nodes.length / width)
  const bits = Math.ceil(Math.log2(2 * pieces.length))
  const slots = new Int32Array(2 ** bits).fill(NONE)
  let count = 0
  for (let piece = 0; piece < pieces.length; piece++) {
    let hash = 0
    for (let corner = 0; corner < width; corner++) {
      nodes[count * width + corner] = nodes[piece * width + corner]
      hash = Math.imul(hash ^ (hash >>> 15) ^ nodes[count * width + corner], 0x9e3779b1)
    }
    let slot = hash >>> (32 - bits)
    for (; slots[slot] !== NONE; slot = (slot + 1) & (slots.length - 1)) {
      let same = 0
      while (same < width && nodes[slots[slot] * width + same] === nodes[count * width + same]) same++
      if (same === width) break
    }
    if (slots[slot] === NONE) slots[slot] = count++
    pieces[piece] = slots[slot]
  }
  return { cells: nodes.slice(0, count * width), pieces }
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
  for (let corner = 0; corner < cells.length; corner++) cells[corner] = vertexOfNode[cells[corner]]
  return { coordinates: coordinates.slice(0, dim * count), vertexOfNode }
}
