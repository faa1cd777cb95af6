import type { Pool } from '../../runtime/pool.ts'
import { constants, type Records } from '../../runtime/compiled.ts'
import { padded, planeLength } from '../../dense/block.ts'
import { checkElements, elementCount, nodeSize, type Elements } from '../elements.ts'
import { accumulate, longestRange } from '../offsets.ts'
import { checkCoarseSpace, coarseUnknowns, columnCount, type CoarseSpace } from './coarse-space.ts'
import { orderRelaxation, type Relaxation } from './relaxation.ts'

export type Links = Records['Links']

const { SQUARE_LENGTH } = constants

const counters = (heap: Pool, length: number): Int32Array => heap.zeros(Int32Array, length + 1)

/** Calls `visit` on each pair of nodes that share an element, in the order of `Links.linkOfPair`. */
function forEachPair(elements: Elements, visit: (one: number, other: number, pair: number) => void): void {
  const { first, nodes } = elements
  for (let element = 0, pair = 0; element < elementCount(elements); element++)
    for (let a = first[element]; a < first[element + 1]; a++)
      for (let b = first[element]; b < a; b++) visit(nodes[a], nodes[b], pair++)
}

/** What each node has from its elements. `planes` is 2 for a complex node and 1 for a real one, by rank. */
function visitElements(heap: Pool, elements: Elements, { rankOfNode }: Relaxation) {
  const { nodeCount, first, nodes, isComplex } = elements
  const firstPair = counters(heap, elementCount(elements))
  const isSecond = heap.zeros(Uint8Array, nodes.length)
  const isShared = heap.zeros(Uint8Array, nodeCount)
  const planes = new Uint8Array(nodeCount)
  for (let element = 0; element < elementCount(elements); element++) {
    for (let slot = first[element]; slot < first[element + 1]; slot++) {
      const rank = rankOfNode[nodes[slot]]
      if (isShared[rank])
        throw new RangeError(`Node ${nodes[slot]} lies in more than two elements, which needs the direct solver.`)
      if (planes[rank] > 0) isShared[rank] = isSecond[slot] = 1
      planes[rank] = Math.max(planes[rank], 1 + isComplex[element])
      firstPair[element + 1] += slot - first[element]
    }
  }
  return { firstPair: accumulate(firstPair), isSecond, isShared, planes }
}

function placeNodes(heap: Pool, elements: Elements, coarse: CoarseSpace, nodeOfRank: Int32Array, planes: Uint8Array) {
  const [rowsBefore, columnsBefore, diagonalAt] = [0, 0, 0].map(() => counters(heap, elements.nodeCount))
  for (let rank = 0; rank < elements.nodeCount; rank++) {
    const rows = (rowsBefore[rank + 1] = padded(nodeSize(elements, nodeOfRank[rank])))
    columnsBefore[rank + 1] = padded(columnCount(coarse, nodeOfRank[rank]))
    diagonalAt[rank + 1] = (planes[rank] * planeLength(rows, rows, true)) / SQUARE_LENGTH
  }
  for (const lengths of [rowsBefore, columnsBefore, diagonalAt]) accumulate(lengths)
  const [mostRows, mostColumns] = [rowsBefore, columnsBefore].map(longestRange)
  return { rowsBefore, columnsBefore, mostRows, mostColumns, diagonalAt }
}

function placeLinks(
  heap: Pool,
  elements: Elements,
  rankOfNode: Int32Array,
  { rowsBefore, columnsBefore }: Pick<Links, 'rowsBefore' | 'columnsBefore'>,
  planes: Uint8Array,
) {
  const firstLink = counters(heap, elements.nodeCount)
  forEachPair(elements, (one, other) => void firstLink[Math.max(rankOfNode[one], rankOfNode[other]) + 1]++)
  const nextLink = accumulate(firstLink).slice()
  const [earlierRank, linkOfPair, blockAt, imageAt] = [0, 0, 0, 0].map(() => counters(heap, firstLink.at(-1)!))
  forEachPair(elements, (one, other, pair) => {
    const earlier = Math.min(rankOfNode[one], rankOfNode[other])
    const later = Math.max(rankOfNode[one], rankOfNode[other])
    const link = (linkOfPair[pair] = nextLink[later]++)
    const height = Math.max(planes[earlier], planes[later]) * (rowsBefore[later + 1] - rowsBefore[later])
    earlierRank[link] = earlier
    blockAt[link + 1] = (height * (rowsBefore[earlier + 1] - rowsBefore[earlier])) / SQUARE_LENGTH
    imageAt[link + 1] = (height * (columnsBefore[earlier + 1] - columnsBefore[earlier])) / SQUARE_LENGTH
  })
  return { firstLink, earlierRank, linkOfPair, blockAt: accumulate(blockAt), imageAt: accumulate(imageAt) }
}

function listRestricted(heap: Pool, coarse: CoarseSpace, rankOfNode: Int32Array, columnsBefore: Int32Array) {
  const { firstColumn, columns } = coarse
  const firstRestricted = counters(heap, coarseUnknowns(coarse))
  for (let at = 0; at < columns.length; at++) firstRestricted[columns[at] + 1]++
  const next = accumulate(firstRestricted).slice()
  const restrictedEntries = heap.reserve(Int32Array, columns.length)
  for (let node = 0; node < rankOfNode.length; node++)
    for (let at = firstColumn[node]; at < firstColumn[node + 1]; at++)
      restrictedEntries[next[columns[at]]++] = columnsBefore[rankOfNode[node]] + at - firstColumn[node]
  return { firstRestricted, restrictedEntries }
}

/**
 * Lays a matrix out for relaxing it along `order`, a list of the elements with neighbours close together.
 * No node may lie in more than two elements.
 */
export function linkNodes(heap: Pool, elements: Elements, coarse: CoarseSpace, order: Int32Array): Links {
  checkElements(elements)
  checkCoarseSpace(elements, coarse)
  const relaxation = orderRelaxation(heap, elements, order)
  const { nodeOfRank, rankOfNode } = relaxation
  const { planes, ...fromElements } = visitElements(heap, elements, relaxation)
  const nodes = placeNodes(heap, elements, coarse, nodeOfRank, planes)
  return {
    relaxation,
    ...fromElements,
    ...nodes,
    ...placeLinks(heap, elements, rankOfNode, nodes, planes),
    ...listRestricted(heap, coarse, rankOfNode, nodes.columnsBefore),
  }
}
