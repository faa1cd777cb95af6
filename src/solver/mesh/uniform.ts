import { checkCellCount } from './limits.ts'
import { cellCount, sortSimplices, type Mesh } from './mesh.ts'
import { Midpoints } from './midpoints.ts'
import { inherit, type Refinement } from './refinement.ts'

/** A simplex's points: its vertices 0 to 3, then the midpoints 4 to 9 of these edges, as far as it has them. */
const EDGES = [[0, 1], [0, 2], [1, 2], [0, 3], [1, 3], [2, 3]] // prettier-ignore
const FIRST_MIDPOINT = 4
const HALVES = [0, 4, 4, 1]
const QUARTERS = [0, 4, 5, 1, 4, 6, 2, 5, 6, 4, 5, 6]
const TIPS = [0, 4, 5, 7, 1, 4, 6, 8, 2, 5, 6, 9, 3, 7, 8, 9]
/** Without its tips a tetrahedron is an octahedron, cut in four round the diagonal from edge d to edge 5 − d. */
const EIGHTHS = [
  [...TIPS, 4, 9, 5, 6, 4, 9, 6, 8, 4, 9, 8, 7, 4, 9, 7, 5],
  [...TIPS, 5, 8, 4, 6, 5, 8, 6, 9, 5, 8, 9, 7, 5, 8, 7, 4],
  [...TIPS, 6, 7, 4, 5, 6, 7, 5, 9, 6, 7, 9, 8, 6, 7, 8, 4],
]
/** Small enough to decide only between diagonals of about the same length, and far above rounding. */
const TIE_WEIGHT = 1e-3

/** Halves every edge: a triangle becomes four cells and a tetrahedron eight. */
export function refineUniformly(mesh: Mesh): Refinement {
  const { dim } = mesh
  const count = cellCount(mesh) * 2 ** dim
  checkCellCount(count, 'Uniform refinement')
  const midpoints = new Midpoints(mesh)
  const cells = subdivide(mesh.cells, dim + 1, midpoints)
  const boundaries = mesh.boundaries.map(({ name, facets }) => ({ name, facets: subdivide(facets, dim, midpoints) }))
  const parents = new Uint32Array(count).map((_, cell) => cell >> dim)
  return inherit(mesh, { cells, boundaries }, midpoints, parents, new Uint8Array(count).fill(dim))
}

function subdivide(simplices: Uint32Array, corners: number, midpoints: Midpoints): Uint32Array {
  const children = new Uint32Array(simplices.length * 2 ** (corners - 1))
  const points = new Uint32Array(FIRST_MIDPOINT + EDGES.length)
  const edgeCount = (corners * (corners - 1)) / 2
  for (let first = 0, filled = 0; first < simplices.length; first += corners) {
    for (let corner = 0; corner < corners; corner++) points[corner] = simplices[first + corner]
    for (let edge = 0; edge < edgeCount; edge++)
      points[FIRST_MIDPOINT + edge] = midpoints.split(points[EDGES[edge][0]], points[EDGES[edge][1]])
    const pattern = corners === 2 ? HALVES : corners === 3 ? QUARTERS : EIGHTHS[shortestDiagonal(points, midpoints)]
    for (let slot = 0; slot < pattern.length; slot++) children[filled++] = points[pattern[slot]]
  }
  return sortSimplices(children, corners)
}

/**
 * The shortest diagonal keeps shapes from degrading. It joins the opposite edges with the greatest sum of squared
 * lengths. In a Kuhn tetrahedron two pairs tie, and the more even pair gives Kuhn children.
 */
function shortestDiagonal(points: Uint32Array, midpoints: Midpoints): number {
  let best = 0
  let bestScore = -Infinity
  for (let diagonal = 0; diagonal < 3; diagonal++) {
    const edge = midpoints.distanceSq(points[EDGES[diagonal][0]], points[EDGES[diagonal][1]])
    const opposite = midpoints.distanceSq(points[EDGES[5 - diagonal][0]], points[EDGES[5 - diagonal][1]])
    const score = edge + opposite - TIE_WEIGHT * Math.max(edge, opposite)
    if (score <= bestScore) continue
    best = diagonal
    bestScore = score
  }
  return best
}
