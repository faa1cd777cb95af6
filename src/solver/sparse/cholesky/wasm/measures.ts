import { Doubles } from '../../../runtime/wasm/span'
import { setWorkspaceTop, workspaceTop } from '../../../runtime/wasm/workspace'
import { FrontTree, NO_CHILD } from './front-tree'
import { Tiling } from './tiling'

/** Running sums over the fronts, each from 0 and with an entry more than there are fronts. */
@unmanaged
export class Measures {
  factorAt: Doubles
  /** Where each front's right-hand side is. */
  vectorAt: Doubles
  updatesBefore: Doubles
  flopsBefore: Doubles
  leavesBefore: Doubles
}

/** Returns the most rows that a front has, or that its children's borders have together. */
export function measureFronts(tree: FrontTree, frontCount: i32, sums: Measures): i32 {
  const top = workspaceTop()
  const tiling = new Tiling(tree)
  let mostRows = 0
  for (let front = 0; front < frontCount; front++) {
    const isLeaf = tree.isLeaf(front)
    tiling.moveTo(front)
    sums.factorAt[front + 1] = sums.factorAt[front] + tiling.factorLength
    sums.vectorAt[front + 1] = sums.vectorAt[front] + (isLeaf ? 0 : 2 * tiling.rows)
    sums.updatesBefore[front + 1] = sums.updatesBefore[front] + tiling.updateLength
    sums.flopsBefore[front + 1] = sums.flopsBefore[front] + tiling.flops
    sums.leavesBefore[front + 1] = sums.leavesBefore[front] + (isLeaf ? 1 : 0)
    let rowsBelow = 0
    for (let child = tree.lastChild(front); child !== NO_CHILD; child = tree.childBefore(child, front))
      rowsBelow += tree.borderRows[child]
    mostRows = max(mostRows, max(tiling.rows, rowsBelow))
  }
  setWorkspaceTop(top)
  return mostRows
}

@unmanaged
export class Stacking {
  tree: FrontTree
  updatesBefore: Doubles
  updateAt: Doubles

  lengthOf(front: i32): f64 {
    return this.updatesBefore[front + 1] - this.updatesBefore[front]
  }

  /** `own` and `other` are what is taken at the front's end and at the other when its subtree starts. */
  placeChildren(front: i32, length: f64, own: f64, other: f64, isLow: bool): f64 {
    const tree = this.tree
    let taken = other
    for (let child = tree.lastChild(front); child !== NO_CHILD; child = tree.childBefore(child, front))
      taken += this.lengthOf(child)
    let peak = own + length + taken
    for (let child = tree.lastChild(front); child !== NO_CHILD; child = tree.childBefore(child, front)) {
      this.updateAt[child] = isLow ? -taken : taken - this.lengthOf(child)
      taken -= this.lengthOf(child)
      peak = max(peak, this.placeChildren(child, this.lengthOf(child), taken, own, !isLow))
    }
    return peak
  }
}

/**
 * Places the updates below a front on a stack with two ends, and returns its length. A front's children lie at one end
 * and it goes to the other, so no gap is ever left. Addresses at the high end are negative.
 */
export function stackBelow(stacking: Stacking, root: i32): f64 {
  return stacking.placeChildren(root, 0, 0, 0, true)
}
