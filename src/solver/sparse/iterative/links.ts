import type { Pool } from '../../runtime/pool.ts'
import { constants, type Records } from '../../runtime/compiled.ts'
import { elementCount, type Elements } from '../elements.ts'

export type CoarseSpace = Records['CoarseSpace']
export type Links = Records['Links']

/** A group holds about this many matrix entries, enough to hide the cost of handing it out, but at least a few nodes. */
const [ENTRIES_PER_GROUP, FEWEST_NODES] = [2 ** 15, 8]
/** Larger groups keep more of a relaxation in the order of the mesh, and this many are enough for any team. */
const MOST_GROUPS = 512

/** Calls `visit` on each pair of nodes that share an element, in the order of `Links.linkOfPair`. */
function forEachPair(
  elements: Elements,
  visit: (one: number, other: number, element: number, pair: number) => void,
): void {
  const { first, nodes } = elements
  for (let element = 0; element < elementCount(elements); element++)
    for (let a = first[element], pair = 0; a < first[element + 1]; a++)
      for (let b = first[element]; b < a; b++) visit(nodes[a], nodes[b], element, pair++)
}

/** Each node's place when they are listed as the ordered elements meet them, so that a range is a compact patch. */
function listNodes({ nodeCount, first, nodes }: Elements, order: Int32Array, sideOfSlot: Uint8Array): Int32Array {
  const places = new Int32Array(nodeCount).fill(-1)
  let count = 0
  for (const element of order) {
    for (let slot = first[element]; slot < first[element + 1]; slot++) {
      sideOfSlot[slot] = places[nodes[slot]] < 0 ? 0 : 1
      if (places[nodes[slot]] < 0) places[nodes[slot]] = count++
    }
  }
  return places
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

/** Turns counts that start at index 1 into the running sums before each. */
function accumulate(counts: Int32Array): Int32Array {
  for (let at = 1; at < counts.length; at++) counts[at] += counts[at - 1]
  return counts
}

function orderRelaxation(heap: Pool, elements: Elements, order: Int32Array) {
  const { nodeCount, nodeSize } = elements
  const sideOfSlot = heap.reserve(Uint8Array, elements.nodes.length)
  const places = listNodes(elements, order, sideOfSlot)
  const size = Math.ceil(Math.max(FEWEST_NODES, ENTRIES_PER_GROUP / (3 * nodeSize ** 2), nodeCount / MOST_GROUPS))
  const patchOfNode = places.map((place) => place / size)
  const touching = findTouching(elements, patchOfNode, Math.ceil(nodeCount / size))
  const patches = byColour(touching)
  const groupOfPatch: number[] = []
  patches.forEach((patch, group) => (groupOfPatch[patch] = group))
  const firstStep = accumulate(Int32Array.of(0, ...patches.map((patch) => Math.min(size, nodeCount - patch * size))))
  const [stepOfNode, nodeOfStep] = [0, 0].map(() => heap.reserve(Int32Array, nodeCount))
  for (let node = 0; node < nodeCount; node++)
    nodeOfStep[(stepOfNode[node] = firstStep[groupOfPatch[patchOfNode[node]]] + (places[node] % size))] = node
  return {
    sideOfSlot,
    stepOfNode,
    nodeOfStep,
    groupCount: patches.length,
    ...heap.share({
      firstStep,
      firstNeighbour: accumulate(Int32Array.of(0, ...patches.map((patch) => touching[patch].length))),
      neighbours: Int32Array.from(patches.flatMap((patch) => touching[patch].map((other) => groupOfPatch[other]))),
    }),
  }
}

function listRestricted(heap: Pool, { elements, nodesOfFine, nodesPerFine }: CoarseSpace, stepOfNode: Int32Array) {
  const firstRestricted = heap.zeros(Int32Array, elements.nodeCount + 1)
  for (let at = 0; at < nodesOfFine.length; at++) firstRestricted[nodesOfFine[at] + 1]++
  const next = accumulate(firstRestricted).slice()
  const restrictedEntries = heap.reserve(Int32Array, nodesOfFine.length)
  for (let node = 0, at = 0; node < stepOfNode.length; node++)
    for (let shape = 0; shape < nodesPerFine; shape++)
      restrictedEntries[next[nodesOfFine[at++]]++] = constants.IMAGE_COLS * stepOfNode[node] + shape
  return { firstRestricted, restrictedEntries }
}

/** It depends on the pattern and the order of the elements alone, so any number of threads relaxes alike. */
export function linkNodes(
  heap: Pool,
  elements: Elements,
  coarse: CoarseSpace,
  order: Int32Array,
  nodesPerElement: number,
): Links {
  const { nodeCount, first, nodes } = elements
  const relaxation = orderRelaxation(heap, elements, order)
  const { stepOfNode } = relaxation
  const counters = (length: number): Int32Array => heap.zeros(Int32Array, length + 1)

  const isComplex = new Uint8Array(nodeCount)
  for (let element = 0; element < elementCount(elements); element++)
    for (let slot = first[element]; slot < first[element + 1]; slot++)
      isComplex[stepOfNode[nodes[slot]]] |= elements.isComplex[element]
  const planesBeforeStep = counters(nodeCount)
  isComplex.forEach((flag, step) => (planesBeforeStep[step + 1] = 1 + flag))

  const firstLink = counters(nodeCount)
  forEachPair(elements, (one, other) => void firstLink[Math.max(stepOfNode[one], stepOfNode[other]) + 1]++)
  const nextLink = accumulate(firstLink).slice()
  const [earlierStep, planesBeforeLink] = [0, 0].map(() => counters(firstLink[nodeCount]))
  const pairsPerElement = (nodesPerElement * (nodesPerElement - 1)) / 2
  const linkOfPair = heap.reserve(Int32Array, pairsPerElement * elementCount(elements))
  forEachPair(elements, (one, other, element, pair) => {
    const earlier = Math.min(stepOfNode[one], stepOfNode[other])
    const later = Math.max(stepOfNode[one], stepOfNode[other])
    const link = (linkOfPair[pairsPerElement * element + pair] = nextLink[later]++)
    earlierStep[link] = earlier
    planesBeforeLink[link + 1] = 1 + (isComplex[earlier] | isComplex[later])
  })
  accumulate(planesBeforeStep)
  accumulate(planesBeforeLink)
  const pattern = { firstLink, earlierStep, pairsPerElement, linkOfPair }
  return {
    ...relaxation,
    ...pattern,
    ...listRestricted(heap, coarse, stepOfNode),
    planesBeforeStep,
    planesBeforeLink,
  }
}
