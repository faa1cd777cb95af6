import type { Pool } from '../../runtime/pool.ts'
import type { Records } from '../../runtime/compiled.ts'
import { nodeSize, type Elements } from '../elements.ts'
import { offsetsOf } from '../offsets.ts'

export type Relaxation = Records['Relaxation']

/** A group holds about this many matrix entries, enough to hide the cost of handing it out, but at least a few nodes. */
const [ENTRIES_PER_GROUP, FEWEST_NODES] = [2 ** 15, 8]
/** Larger groups keep more of a relaxation in the order of the elements, and this many are enough for any team. */
const MOST_GROUPS = 512
/** Roughly, for sizing the groups. */
const LINKS_PER_NODE = 3

/** Each node's place when they are listed as the ordered elements meet them, so that a range is a compact patch. */
function listNodes({ nodeCount, first, nodes }: Elements, order: Int32Array): Int32Array {
  const places = new Int32Array(nodeCount).fill(-1)
  let count = 0
  for (const element of order)
    for (let slot = first[element]; slot < first[element + 1]; slot++)
      if (places[nodes[slot]] < 0) places[nodes[slot]] = count++
  // An empty node may lie in no element.
  for (let node = 0; count < nodeCount; node++) if (places[node] < 0) places[node] = count++
  return places
}

function nodesPerGroup(elements: Elements): number {
  const { nodeCount } = elements
  let entries = 0
  for (let node = 0; node < nodeCount; node++) entries += LINKS_PER_NODE * nodeSize(elements, node) ** 2
  const perNode = entries > 0 ? entries / nodeCount : 1
  return Math.ceil(Math.max(FEWEST_NODES, ENTRIES_PER_GROUP / perNode, nodeCount / MOST_GROUPS))
}

/** For each patch, the others that reach a node that it reaches: one of its own, or of their elements. */
function findTouching({ nodeCount, first, nodes }: Elements, patchOfNode: Int32Array, count: number): number[][] {
  const touches = new Uint8Array(count * count)
  const firstElement = new Int32Array(nodeCount).fill(-1)
  const mark = (one: number, other: number): void => {
    for (let a = first[one]; a < first[one + 1]; a++)
      for (let b = first[other]; b < first[other + 1]; b++)
        touches[count * patchOfNode[nodes[a]] + patchOfNode[nodes[b]]] = 1
  }
  for (let element = 0; element + 1 < first.length; element++) {
    mark(element, element)
    for (let slot = first[element]; slot < first[element + 1]; slot++) {
      if (firstElement[nodes[slot]] < 0) firstElement[nodes[slot]] = element
      else mark(element, firstElement[nodes[slot]])
    }
  }
  const patches = Array.from({ length: count }, (_, patch) => patch)
  return patches.map((a) => patches.filter((b) => a !== b && touches[count * a + b] + touches[count * b + a] > 0))
}

/** The patches by colour, where no two of a colour touch, so that each colour can be relaxed at once. */
function byColour(touching: readonly number[][]): number[] {
  const colours: number[] = []
  for (const others of touching) {
    const taken = new Set(others.map((other) => colours[other]))
    let colour = 0
    while (taken.has(colour)) colour++
    colours.push(colour)
  }
  return [...colours.keys()].sort((a, b) => colours[a] - colours[b])
}

/** It depends on the pattern and the order of the elements alone, so any number of threads relaxes alike. */
export function orderRelaxation(heap: Pool, elements: Elements, order: Int32Array): Relaxation {
  const { nodeCount } = elements
  const places = listNodes(elements, order)
  const size = nodesPerGroup(elements)
  const patchOfNode = places.map((place) => place / size)
  const touching = findTouching(elements, patchOfNode, Math.ceil(nodeCount / size))
  const patches = byColour(touching)
  const groupOfPatch: number[] = []
  patches.forEach((patch, group) => (groupOfPatch[patch] = group))
  const firstRank = offsetsOf(patches.length, (group) => Math.min(size, nodeCount - patches[group] * size))
  const [rankOfNode, nodeOfRank] = [0, 0].map(() => heap.reserve(Int32Array, nodeCount))
  for (let node = 0; node < nodeCount; node++)
    nodeOfRank[(rankOfNode[node] = firstRank[groupOfPatch[patchOfNode[node]]] + (places[node] % size))] = node
  return {
    rankOfNode,
    nodeOfRank,
    groupCount: patches.length,
    ...heap.share({
      firstRank,
      firstNeighbour: offsetsOf(patches.length, (group) => touching[patches[group]].length),
      neighbours: Int32Array.from(patches.flatMap((patch) => touching[patch].map((other) => groupOfPatch[other]))),
    }),
  }
}
