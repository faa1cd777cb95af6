import type { Boundary, Dimension, Mesh } from './mesh.ts'
import { buildTopology, NONE, sideVertex } from './topology.ts'

/** Squares or cubes between given lines, some of which may be left out. */
export interface Grid {
  /** The ascending coordinates of the grid lines along each axis. */
  readonly lines: readonly Float64Array[]
  /** Whether the block with this lowest corner is left out. */
  readonly isHole?: (corner: readonly number[]) => boolean
  readonly boundaryNames: readonly string[]
  /** The name of an outer facet that lies where coordinate `axis` equals `position`. */
  readonly boundaryAt: (axis: number, position: number) => string
}

/** Kuhn's split has one simplex for each order of the axes: the walk from a block's lowest corner to its highest. */
const WALKS = {
  2: [[0, 1], [1, 0]],
  3: [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]],
} // prettier-ignore

export const simplicesPerBlock = (dim: Dimension): number => WALKS[dim].length

export function splitGrid(grid: Grid): Mesh {
  const { lines, isHole } = grid
  const dim = lines.length as Dimension
  const strides = [1, lines[0].length, lines[0].length * lines[1].length]
  const nodeCount = strides[dim - 1] * lines[dim - 1].length
  const lineOf = (node: number, axis: number): number => Math.floor(node / strides[axis]) % lines[axis].length

  const blockCount = lines.reduce((product, line) => product * (line.length - 1), 1)
  const nodes = new Uint32Array(blockCount * simplicesPerBlock(dim) * (dim + 1))
  const corner = lines.map(() => 0)
  let filled = 0
  for (let lowest = 0; lowest < nodeCount; lowest++) {
    let isBlock = true
    for (let axis = 0; axis < dim; axis++) {
      const line = lineOf(lowest, axis)
      corner[axis] = lines[axis][line]
      isBlock &&= line < lines[axis].length - 1
    }
    if (!isBlock || isHole?.(corner)) continue
    for (const walk of WALKS[dim]) {
      let node = (nodes[filled++] = lowest)
      for (const axis of walk) nodes[filled++] = node += strides[axis]
    }
  }

  // Nodes inside a hole get no number. The rest keep their order, so each cell's vertices still ascend.
  const cells = nodes.slice(0, filled)
  const vertexOf = new Int32Array(nodeCount).fill(NONE)
  for (let slot = 0; slot < filled; slot++) vertexOf[cells[slot]] = 0
  const coordinates = new Float64Array(nodeCount * dim)
  let vertices = 0
  for (let node = 0; node < nodeCount; node++) {
    if (vertexOf[node] === NONE) continue
    for (let axis = 0; axis < dim; axis++) coordinates[vertices * dim + axis] = lines[axis][lineOf(node, axis)]
    vertexOf[node] = vertices++
  }
  for (let slot = 0; slot < filled; slot++) cells[slot] = vertexOf[cells[slot]]

  const mesh = { dim, coordinates: coordinates.slice(0, vertices * dim), cells, boundaries: [], regions: [] }
  return { ...mesh, boundaries: nameOuterFacets(mesh, grid) }
}

function nameOuterFacets(mesh: Mesh, { boundaryNames, boundaryAt }: Grid): Boundary[] {
  const { dim, coordinates } = mesh
  const { twins } = buildTopology(mesh)
  const facets = new Map(boundaryNames.map((name) => [name, [] as number[]]))
  for (let side = twins.indexOf(NONE); side >= 0; side = twins.indexOf(NONE, side + 1)) {
    // A facet's first and last vertex are opposite corners of its block's face, so they agree on one axis only.
    const first = sideVertex(mesh, side, 0) * dim
    const last = sideVertex(mesh, side, dim - 1) * dim
    let axis = 0
    while (coordinates[first + axis] !== coordinates[last + axis]) axis++
    const group = facets.get(boundaryAt(axis, coordinates[first + axis]))!
    for (let corner = 0; corner < dim; corner++) group.push(sideVertex(mesh, side, corner))
  }
  return Array.from(facets, ([name, vertices]) => ({ name, facets: Uint32Array.from(vertices) }))
}
