import type { Elements } from './elements.ts'

/** Two nodes coincide when they are nearer than both of these shares. */
const SHARE_OF_MESH = 1e-6
const SHARE_OF_SHORTEST_EDGE = 1e-2

/** A unit vector that no mesh is lined up with, so that few nodes are equally far along it. */
const SWEEP = [0.5213, 0.6547, 0.5473]

export type Cells = Pick<Elements, 'dim' | 'points' | 'size' | 'dims' | 'starts'> & { corners: ArrayLike<number> }

export interface Coincidence {
  /** For each node, the one that stands for all the nodes in its place. */
  readonly standIns: Uint32Array
  /** The nodes that another one stands for. */
  readonly spare: number[]
}

export function findCoincidentNodes(elements: Cells): Coincidence {
  const { dim, points } = elements
  const standIns = new Uint32Array(points.length / dim).map((_, node) => node)
  const along = new Float64Array(standIns.length)
  for (let index = 0; index < points.length; index++)
    along[Math.floor(index / dim)] += SWEEP[index % dim] * points[index]
  const reach = findReach(elements)
  const kept: number[] = []
  const spare: number[] = []
  for (const node of standIns.filter((used) => reach[used] < Infinity).sort((a, b) => along[a] - along[b] || a - b)) {
    for (let slot = kept.length - 1; slot >= 0 && along[node] - along[kept[slot]] <= reach[node]; slot--) {
      if (squaredDistance(points, dim, node, kept[slot]) > Math.min(reach[node], reach[kept[slot]]) ** 2) continue
      standIns[node] = kept[slot]
      break
    }
    if (standIns[node] === node) kept.push(node)
    else spare.push(node)
  }
  return { standIns, spare }
}

/** How near another node must be to each node. Infinite for a node of no cell. */
function findReach({ dim, points, size, dims, starts, corners }: Cells): Float64Array {
  const shortest = new Float64Array(points.length / dim).fill(Infinity)
  for (let element = 0; element < dims.length; element++) {
    if (dims[element] !== dim) continue
    for (let first = starts[element], end = starts[element + 1]; first < end; first++) {
      for (let second = first + 1; second < end; second++) {
        const a = corners[first]
        const b = corners[second]
        const squared = squaredDistance(points, dim, a, b)
        if (squared === 0) continue
        if (squared < shortest[a]) shortest[a] = squared
        if (squared < shortest[b]) shortest[b] = squared
      }
    }
  }
  return shortest.map((squared) =>
    squared < Infinity ? Math.min(SHARE_OF_MESH * size, SHARE_OF_SHORTEST_EDGE * Math.sqrt(squared)) : Infinity,
  )
}

function squaredDistance(points: Float64Array, dim: number, a: number, b: number): number {
  let sum = 0
  for (let axis = 0; axis < dim; axis++) sum += (points[dim * a + axis] - points[dim * b + axis]) ** 2
  return sum
}
