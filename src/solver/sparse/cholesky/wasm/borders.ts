// The second half of the symbolic factorisation: what each front passes on to its parent.
import { Ints } from '../../../runtime/wasm/span'
import { padded } from '../../../dense/wasm/block'
import { FrontTree, NO_CHILD } from './front-tree'
import { Symbolic } from './symbolic'

/** An element's border is its nodes, which are sorted by rank in the element too: its matrix must come in that order. */
function sortLeaf(plan: Symbolic, front: i32, rankOfNode: Ints): i32 {
  const elements = plan.elements
  const tree = plan.tree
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
  for (let slot = start; slot < end; slot++) elements.nodes[first + slot - start] = plan.nodeOfRank[border[slot]]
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
  for (let rank = 0; rank < plan.elements.nodeCount; rank++) rankOfNode[plan.nodeOfRank[rank]] = rank
  let end = 0
  tree.firstBorder[0] = 0
  for (let front = 0; front < frontCount; front++) {
    if (end + plan.elements.nodeCount > capacity) return -1
    tree.isComplex[front] = 0
    if (tree.isLeaf(front)) end = sortLeaf(plan, front, rankOfNode)
    for (let child = tree.lastChild(front); child !== NO_CHILD; child = tree.childBefore(child, front)) {
      tree.isComplex[front] |= tree.isComplex[child]
      end = mergeBorder(tree, front, end, child, plan.perNodeToo)
    }
    tree.firstBorder[front + 1] = end
  }
  return end
}

/** Counts each border's rows, and finds where they fall in the parent. */
export function placeBorders(tree: FrontTree, frontCount: i32): void {
  for (let front = 0; front < frontCount; front++) {
    const firstRank = tree.firstPivot[front]
    const endRank = tree.firstPivot[front + 1]
    const start = tree.firstBorder[front]
    let rows = 0
    for (let slot = start; slot < tree.firstBorder[front + 1]; slot++) rows += tree.sizeOf(tree.border[slot])
    tree.borderRows[front] = rows
    for (let child = tree.lastChild(front); child !== NO_CHILD; child = tree.childBefore(child, front)) {
      let row = padded(tree.pivotRows(front))
      for (let slot = tree.firstBorder[child], own = start; slot < tree.firstBorder[child + 1]; slot++) {
        const rank = tree.border[slot]
        const isPivot = rank < endRank
        while (!isPivot && tree.border[own] < rank) row += tree.sizeOf(tree.border[own++])
        tree.rowInParent[slot] = isPivot ? tree.rowsBeforeRank[rank] - tree.rowsBeforeRank[firstRank] : row
      }
    }
  }
}
