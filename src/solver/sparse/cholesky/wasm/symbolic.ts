// The first half of the symbolic factorisation: the fronts and their pivots. ./borders.ts does the rest.
import { Ints } from '../../../runtime/wasm/span'
import { setWorkspaceTop, workspaceTop } from '../../../runtime/wasm/workspace'
import { Elements } from '../../wasm/elements'
import { Dissection } from '../../ordering/wasm/dissector'
import { FrontTree } from './front-tree'

/** A part with no more pivots than this in all becomes one front: smaller ones cost more to add up than to factorise. */
const SMALLEST_FRONT = 32

/** The scratch arrays are as large as the pattern, so they come from the caller. */
@unmanaged
export class Symbolic {
  elements: Elements
  elementCount: i32
  dissection: Dissection
  tree: FrontTree
  /** Scratch: three arrays with a number for each node, and one with two more than there are elements. */
  nodeOfRank: Ints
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
  // An empty node may lie in no element, and then goes with the last.
  lowest.fill(count - 1, elements.nodeCount)
  highest.fill(count - 1, elements.nodeCount)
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
    const descendant = this.count
    const endPart = index + max(1, to - from - 1)
    if (to - from <= 2 || this.hasFewPivots(index, endPart)) {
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

  private hasFewPivots(firstPart: i32, endPart: i32): bool {
    const plan = this.plan
    let pivots = 0
    for (let slot = plan.firstOwned[firstPart]; slot < plan.firstOwned[endPart] && pivots <= SMALLEST_FRONT; slot++)
      pivots += plan.elements.sizeOf(plan.perNode[slot])
    return pivots <= SMALLEST_FRONT
  }

  private addLeaf(position: i32): void {
    this.addFront(this.plan.dissection.order[position], this.count, 0, 0)
  }

  private addFront(element: i32, descendant: i32, firstPart: i32, endPart: i32): void {
    const plan = this.plan
    const tree = plan.tree
    const front = this.count++
    let rank = tree.firstPivot[front]
    for (let slot = plan.firstOwned[firstPart]; slot < plan.firstOwned[endPart]; slot++, rank++) {
      const node = plan.perNode[slot]
      plan.nodeOfRank[rank] = node
      tree.unknownOfRank[rank] = plan.elements.firstUnknown[node]
      tree.rowsBeforeRank[rank + 1] = tree.rowsBeforeRank[rank] + plan.elements.sizeOf(node)
    }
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
  plan.tree.rowsBeforeRank[0] = 0
  numbering.visit(0, 0, plan.elementCount)
  setWorkspaceTop(top)
  return numbering.count
}
