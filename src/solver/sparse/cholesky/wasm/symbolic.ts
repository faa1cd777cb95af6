// Fills in a FrontTree. The scratch arrays are as large as the mesh, so they come from the caller.
import { Ints } from '../../../runtime/wasm/span'
import { setWorkspaceTop, workspaceTop } from '../../../runtime/wasm/workspace'
import { Elements } from '../../wasm/elements'
import { Dissection } from '../../ordering/wasm/dissector'
import { FrontTree, NO_CHILD } from './front-tree'

/** A part with no more pivots than this in all becomes one front: smaller ones cost more to add up than to factorise. */
const SMALLEST_FRONT = 32

@unmanaged
export class Symbolic {
  elements: Elements
  elementCount: i32
  dissection: Dissection
  tree: FrontTree
  /** Scratch: two arrays with a number for each node, and one with two more than there are elements. */
  perNode: Ints
  perNodeToo: Ints
  firstOwned: Ints
}

/** The smallest part that is cut and holds the positions from `low` to `high`. */
function partHolding(splits: Ints, count: i32, low: i32, high: i32): i32 {
  let index = 0
  for (let from = 0, to = count; to - from > 1;) {
    const middle = splits[index]
    if (high < middle && middle - from > 1) {
      index++
      to = middle
    } else if (low >= middle && to - middle > 1) {
      index += middle - from
      from = middle
    } else break
  }
  return index
}

/** Lists the nodes by the part that eliminates them. Parts are in preorder, so a whole subtree's nodes are one range. */
function listByOwner(plan: Symbolic, byOwner: Ints, owners: Ints): void {
  const elements = plan.elements
  const count = plan.elementCount
  const firstOwned = plan.firstOwned
  const lowest = owners
  const highest = byOwner
  lowest.fill(count, elements.nodeCount)
  for (let position = 0; position < count; position++) {
    const element = plan.dissection.order[position]
    for (let slot = elements.first[element]; slot < elements.first[element + 1]; slot++) {
      const node = elements.nodes[slot]
      lowest[node] = min(lowest[node], position)
      highest[node] = position
    }
  }
  // Counted two places on, and filled from one place on, so that it ends as the start of each part.
  firstOwned.fill(0, count + 2)
  for (let node = 0; node < elements.nodeCount; node++) {
    owners[node] = partHolding(plan.dissection.splits, count, lowest[node], highest[node])
    firstOwned[owners[node] + 2] += 1
  }
  for (let part = 0; part < count; part++) firstOwned[part + 2] += firstOwned[part + 1]
  for (let node = 0; node < elements.nodeCount; node++) {
    byOwner[firstOwned[owners[node] + 1]] = node
    firstOwned[owners[node] + 1] += 1
  }
}

@unmanaged
class Numbering {
  count: i32 = 0
  private readonly plan: Symbolic

  constructor(plan: Symbolic) {
    this.plan = plan
  }

  visit(index: i32, from: i32, to: i32): void {
    const firstOwned = this.plan.firstOwned
    const descendant = this.count
    const endPart = index + max(1, to - from - 1)
    const pivots = <i64>(firstOwned[endPart] - firstOwned[index]) * this.plan.elements.nodeSize
    if (pivots <= SMALLEST_FRONT || to - from <= 2) {
      for (let position = from; position < to; position++) this.addLeaf(position)
      this.addFront(-1, descendant, index, endPart)
      return
    }
    const middle = this.plan.dissection.splits[index]
    if (middle - from > 1) this.visit(index + 1, from, middle)
    else this.addLeaf(from)
    if (to - middle > 1) this.visit(index + middle - from, middle, to)
    else this.addLeaf(middle)
    this.addFront(-1, descendant, index, index + 1)
  }

  private addLeaf(position: i32): void {
    this.addFront(this.plan.dissection.order[position], this.count, 0, 0)
  }

  private addFront(element: i32, descendant: i32, firstPart: i32, endPart: i32): void {
    const plan = this.plan
    const tree = plan.tree
    const front = this.count++
    let rank = tree.firstPivot[front]
    for (let slot = plan.firstOwned[firstPart]; slot < plan.firstOwned[endPart]; slot++)
      tree.nodeOfRank[rank++] = plan.perNode[slot]
    tree.element[front] = element
    tree.firstDescendant[front] = descendant
    tree.firstPivot[front + 1] = rank
  }
}

/** Numbers the fronts and ranks the nodes. Returns how many fronts there are, at most twice the elements. */
export function numberFronts(plan: Symbolic): i32 {
  const top = workspaceTop()
  const numbering = new Numbering(plan)
  listByOwner(plan, plan.perNode, plan.perNodeToo)
  plan.tree.firstPivot[0] = 0
  numbering.visit(0, 0, plan.elementCount)
  setWorkspaceTop(top)
  return numbering.count
}

/** An element's border is its nodes, which are sorted by rank in the element too: its matrix must come in that order. */
function sortLeaf(elements: Elements, tree: FrontTree, front: i32, rankOfNode: Ints): i32 {
  const border = tree.border
  const element = tree.element[front]
  const first = elements.first[element]
  const start = tree.firstBorder[front]
  let end = start
  for (let slot = first; slot < elements.first[element + 1]; slot++) {
    const rank = rankOfNode[elements.nodes[slot]]
    let place = end++
    for (; place > start && border[place - 1] > rank; place--) border[place] = border[place - 1]
    border[place] = rank
  }
  for (let slot = start; slot < end; slot++) elements.nodes[first + slot - start] = tree.nodeOfRank[border[slot]]
  tree.isComplex[front] = elements.isComplex[element]
  return end
}

/** Adds what a front does not eliminate of a child's border to its own, which so far ends at `end`. */
function mergeBorder(tree: FrontTree, front: i32, end: i32, child: i32, merged: Ints): i32 {
  const border = tree.border
  const start = tree.firstBorder[front]
  let own = start
  let count = 0
  for (let slot = tree.firstBorder[child]; slot < tree.firstBorder[child + 1]; slot++) {
    const rank = border[slot]
    if (rank < tree.firstPivot[front + 1]) continue
    for (; own < end && border[own] <= rank; own++) if (border[own] < rank) merged[count++] = border[own]
    merged[count++] = rank
  }
  while (own < end) merged[count++] = border[own++]
  for (let index = 0; index < count; index++) border[start + index] = merged[index]
  return start + count
}

/** Returns the length of all the borders, or −1 if they might not fit in `capacity`. */
export function findBorders(plan: Symbolic, frontCount: i32, capacity: i32): i32 {
  const tree = plan.tree
  const rankOfNode = plan.perNode
  for (let rank = 0; rank < plan.elements.nodeCount; rank++) rankOfNode[tree.nodeOfRank[rank]] = rank
  let end = 0
  tree.firstBorder[0] = 0
  for (let front = 0; front < frontCount; front++) {
    if (end + plan.elements.nodeCount > capacity) return -1
    tree.isComplex[front] = 0
    if (tree.isLeaf(front)) end = sortLeaf(plan.elements, tree, front, rankOfNode)
    for (let child = tree.lastChild(front); child !== NO_CHILD; child = tree.childBefore(child, front)) {
      tree.isComplex[front] |= tree.isComplex[child]
      end = mergeBorder(tree, front, end, child, plan.perNodeToo)
    }
    tree.firstBorder[front + 1] = end
  }
  return end
}

export function placeBorders(tree: FrontTree, frontCount: i32): void {
  for (let front = 0; front < frontCount; front++) {
    const firstRank = tree.firstPivot[front]
    const pivots = tree.firstPivot[front + 1] - firstRank
    const start = tree.firstBorder[front]
    for (let child = tree.lastChild(front); child !== NO_CHILD; child = tree.childBefore(child, front)) {
      for (let slot = tree.firstBorder[child], own = start; slot < tree.firstBorder[child + 1]; slot++) {
        const rank = tree.border[slot]
        const isPivot = rank < firstRank + pivots
        while (!isPivot && tree.border[own] < rank) own++
        tree.placeInParent[slot] = isPivot ? rank - firstRank : pivots + own - start
      }
    }
  }
}
