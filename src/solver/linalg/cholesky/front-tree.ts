import { grown } from '../../mesh/grown.ts'
import { elementCount, type Elements } from '../elements.ts'
import { halves, type Dissection, type Part } from './dissection.ts'

/** A part with no more pivots than this in all becomes one front: smaller ones cost more to add up than to factorise. */
const SMALLEST_FRONT = 32

/**
 * The symbolic factorisation. A node is eliminated in the smallest part that holds all its elements; its rank is its
 * place in that order. Fronts are numbered in postorder. The leaves are the elements, as fronts with no pivots.
 * A front's rows are its pivots and then its border, both by rank.
 */
export interface FrontTree {
  readonly nodeSize: number
  readonly nodeOfRank: Uint32Array
  /** Front f eliminates the ranks from firstPivot[f] up to firstPivot[f + 1]. */
  readonly firstPivot: Uint32Array
  /** Front f passes the ranks border[firstBorder[f]] up to border[firstBorder[f + 1]] on to its parent. */
  readonly firstBorder: Uint32Array
  readonly border: Uint32Array
  /** For each entry of `border`, its place among the parent's nodes. */
  readonly placeInParent: Uint32Array
  /** A front's subtree runs from this front up to itself; so its last child is f − 1. */
  readonly firstDescendant: Uint32Array
  /** The element that a leaf stands for; −1 for other fronts. */
  readonly element: Int32Array
  /** A front is real when every element below it is. */
  readonly isComplex: Uint8Array
}

export const frontCount = (tree: FrontTree): number => tree.element.length

export function childrenOf({ firstDescendant }: FrontTree, front: number): number[] {
  const children: number[] = []
  for (let child = front - 1; child >= firstDescendant[front]; child = firstDescendant[child] - 1) children.push(child)
  return children
}

/** For each node, the part that eliminates it. A node of one element goes to the smallest part that is cut. */
function findOwners(elements: Elements, { order, splits }: Dissection): Uint32Array {
  const lowest = new Uint32Array(elements.nodeCount).fill(order.length)
  const highest = new Uint32Array(elements.nodeCount)
  order.forEach((element, position) => {
    for (let slot = elements.first[element]; slot < elements.first[element + 1]; slot++) {
      const node = elements.nodes[slot]
      lowest[node] = Math.min(lowest[node], position)
      highest[node] = position
    }
  })
  return lowest.map((low, node) => {
    for (let index = 0, from = 0, to = order.length; ;) {
      const middle = splits[index]
      if (highest[node] < middle && middle - from > 1) {
        index++
        to = middle
      } else if (low >= middle && to - middle > 1) {
        index += middle - from
        from = middle
      } else return index
    }
  })
}

/** Numbers the fronts and ranks the nodes. */
function numberFronts(elements: Elements, dissection: Dissection) {
  const count = elementCount(elements)
  const owners = findOwners(elements, dissection)
  // Parts are in preorder, so the nodes of a whole subtree are one range of `byOwner`.
  const firstOwned = new Uint32Array(count + 1)
  for (const owner of owners) firstOwned[owner + 1]++
  for (let part = 0; part < count; part++) firstOwned[part + 1] += firstOwned[part]
  const byOwner = new Uint32Array(owners.length)
  const filled = firstOwned.slice()
  owners.forEach((owner, node) => (byOwner[filled[owner]++] = node))

  const nodeOfRank = new Uint32Array(owners.length)
  const firstPivot = new Uint32Array(2 * count + 1)
  const firstDescendant = new Uint32Array(2 * count)
  const element = new Int32Array(2 * count).fill(-1)
  let fronts = 0
  const addFront = (descendant: number, firstPart: number, endPart: number): void => {
    let rank = firstPivot[fronts]
    for (let slot = firstOwned[firstPart]; slot < firstOwned[endPart]; slot++) nodeOfRank[rank++] = byOwner[slot]
    firstDescendant[fronts] = descendant
    firstPivot[++fronts] = rank
  }
  const addLeaf = (position: number): void => {
    element[fronts] = dissection.order[position]
    addFront(fronts, 0, 0)
  }
  const visit = (part: Part): void => {
    const descendant = fronts
    const endPart = part.index + Math.max(1, part.to - part.from - 1)
    const pivots = (firstOwned[endPart] - firstOwned[part.index]) * elements.nodeSize
    if (pivots <= SMALLEST_FRONT || part.to - part.from <= 2) {
      for (let position = part.from; position < part.to; position++) addLeaf(position)
      return addFront(descendant, part.index, endPart)
    }
    for (const half of halves(dissection, part)) {
      if (half.to - half.from > 1) visit(half)
      else addLeaf(half.from)
    }
    addFront(descendant, part.index, part.index + 1)
  }
  visit({ index: 0, from: 0, to: count })
  return {
    nodeOfRank,
    firstPivot: firstPivot.subarray(0, fronts + 1),
    firstDescendant: firstDescendant.subarray(0, fronts),
    element: element.subarray(0, fronts),
  }
}

/** Sorts each element's nodes by rank, in place: its matrix must come in that order. */
export function buildFrontTree(elements: Elements, dissection: Dissection): FrontTree {
  const { nodeOfRank, firstPivot, firstDescendant, element } = numberFronts(elements, dissection)
  const rankOfNode = new Uint32Array(elements.nodeCount)
  nodeOfRank.forEach((node, rank) => (rankOfNode[node] = rank))

  const firstBorder = new Uint32Array(element.length + 1)
  const isComplex = new Uint8Array(element.length)
  let border = new Uint32Array(4 * elements.nodes.length)
  let placeInParent = new Uint32Array(border.length)
  const lastSeenIn = new Int32Array(elements.nodeCount).fill(-1)
  const placeOfRank = new Uint32Array(elements.nodeCount)

  for (let front = 0; front < element.length; front++) {
    const start = firstBorder[front]
    let end = start
    if (start + elements.nodeCount > border.length)
      [border, placeInParent] = [border, placeInParent].map((array) => grown(array, 2 * array.length))

    if (element[front] >= 0) {
      const first = elements.first[element[front]]
      for (let slot = first; slot < elements.first[element[front] + 1]; slot++) {
        const rank = rankOfNode[elements.nodes[slot]]
        let place = end++
        for (; place > start && border[place - 1] > rank; place--) border[place] = border[place - 1]
        border[place] = rank
      }
      for (let slot = start; slot < end; slot++) elements.nodes[first + slot - start] = nodeOfRank[border[slot]]
      isComplex[front] = elements.isComplex[element[front]]
      firstBorder[front + 1] = end
      continue
    }

    const [firstRank, endRank] = [firstPivot[front], firstPivot[front + 1]]
    for (let child = front - 1; child >= firstDescendant[front]; child = firstDescendant[child] - 1) {
      isComplex[front] |= isComplex[child]
      for (let slot = firstBorder[child]; slot < firstBorder[child + 1]; slot++) {
        const rank = border[slot]
        if (rank >= endRank && lastSeenIn[rank] !== front) border[end++] = rank
        lastSeenIn[rank] = front
      }
    }
    border.subarray(start, end).sort()
    firstBorder[front + 1] = end
    for (let slot = start; slot < end; slot++) placeOfRank[border[slot]] = endRank - firstRank + slot - start
    for (let child = front - 1; child >= firstDescendant[front]; child = firstDescendant[child] - 1)
      for (let slot = firstBorder[child]; slot < firstBorder[child + 1]; slot++)
        placeInParent[slot] = border[slot] < endRank ? border[slot] - firstRank : placeOfRank[border[slot]]
  }
  const used = firstBorder[element.length]
  return {
    nodeSize: elements.nodeSize,
    nodeOfRank,
    firstPivot,
    firstBorder,
    border: border.subarray(0, used),
    placeInParent: placeInParent.subarray(0, used),
    firstDescendant,
    element,
    isComplex,
  }
}
