// A plane can meet a curved cell in any shape, even in its bulge alone. So the cell is bisected until the plane meets
// each part as it would a straight cell. Whether an edge is bisected, and before which other, depends on that edge
// alone, so two cells divide the face between them alike, and a straight face stays whole.
import { CORNERS, LEAST_SLOPE, type Heights } from './plane.ts'

/** A point of a cell, and its height above the plane. */
export interface Node {
  readonly shares: readonly number[]
  readonly height: number
  /** The edges to other nodes that have been looked at. */
  readonly edges: Map<Node, Bisection | undefined>
}

interface Bisection {
  readonly middle: Node
  readonly length: number
}

/** An edge is left whole if an end is this many times further from the plane than the edge bends towards it. */
const CLEARANCE = 9.7
/** The barycentric coordinates of nodes are multiples of the inverse of this. */
const FINEST = 1024

/** Whether a cell is curved, and so near the plane that its vertices do not tell how the two meet. */
export function isNearPlane({ mesh, ofVertices, bulges }: Heights, cell: number): boolean {
  if (!bulges?.[cell]) return false
  let [lowest, highest] = [Infinity, -Infinity]
  for (let slot = 4 * cell; slot < 4 * cell + 4; slot++) {
    lowest = Math.min(lowest, ofVertices[mesh.cells[slot]])
    highest = Math.max(highest, ofVertices[mesh.cells[slot]])
  }
  return Math.max(lowest, -highest) < CLEARANCE * bulges[cell]
}

/** The tetrahedra, by their four nodes, that the present cell of `heights` is divided into. */
export function subcellsOf(heights: Heights): Node[][] {
  const nodeAt = (shares: readonly number[], noise: number): Node => {
    const height = heights.at(shares)
    return { shares, height: Math.abs(height) < noise ? 0 : height, edges: new Map() }
  }

  function bisectionOf(a: Node, b: Node): Bisection | undefined {
    const along = (t: number): number[] => a.shares.map((share, corner) => share + t * (b.shares[corner] - share))
    const bendAt = (t: number): number => Math.abs(heights.at(along(t)) - (1 - t) * a.height - t * b.height)
    const bend = Math.max(bendAt(1 / 3), bendAt(2 / 3))
    if (Math.max(Math.abs(a.height), Math.abs(b.height)) >= CLEARANCE * bend) return undefined
    const [middle, length] = [along(1 / 2), heights.chord(a.shares, b.shares)]
    if (bend < 0.1 * LEAST_SLOPE * length || !middle.every((share) => Number.isInteger(share * FINEST)))
      return undefined
    return { middle: nodeAt(middle, 1e-12 * length), length }
  }

  const subcells: Node[][] = []
  function divide(nodes: Node[]): void {
    let first: { bisection: Bisection; ends: number[] } | undefined
    for (let one = 0; one < 3; one++) {
      for (let other = one + 1; other < 4; other++) {
        const [a, b] = [nodes[one], nodes[other]]
        if (!a.edges.has(b)) b.edges.set(a, a.edges.set(b, bisectionOf(a, b)).get(b))
        const bisection = a.edges.get(b)
        if (bisection && (!first || precedes(bisection, first.bisection))) first = { bisection, ends: [one, other] }
      }
    }
    if (!first) subcells.push(nodes)
    else for (const end of first.ends) divide(nodes.with(end, first.bisection.middle))
  }
  divide(CORNERS.map((corner) => nodeAt(corner, 0)))
  return subcells
}

/** The longer edge goes first. A cell's vertices ascend, so both cells of a face break a tie the same way. */
function precedes(a: Bisection, b: Bisection): boolean {
  if (a.length !== b.length) return a.length > b.length
  const corner = a.middle.shares.findIndex((share, slot) => share !== b.middle.shares[slot])
  return a.middle.shares[corner] > b.middle.shares[corner]
}
