import { Flags, Ints } from '../../../runtime/wasm/span'

/**
 * The symbolic factorisation. A node is eliminated in the smallest part that holds all its elements; its rank is its
 * place in that order. Fronts are numbered in postorder. The leaves are the elements, as fronts with no pivots.
 * A front's rows are its pivots and then its border, both by rank.
 */
@unmanaged
export class FrontTree {
  /** The running count of unknowns by rank, and each rank's first unknown in a vector of the whole system. */
  rowsBeforeRank: Ints
  unknownOfRank: Ints
  /** Front f eliminates the ranks from firstPivot[f] up to firstPivot[f + 1]. */
  firstPivot: Ints
  /** Front f passes the ranks border[firstBorder[f]] up to border[firstBorder[f + 1]] on to its parent. */
  firstBorder: Ints
  border: Ints
  /** For each front, the unknowns of its border. */
  borderRows: Ints
  /** For each entry of `border`, its first row in the parent, whose pivots are padded. */
  rowInParent: Ints
  /** A front's subtree runs from this front up to itself; so its last child is f − 1. */
  firstDescendant: Ints
  /** The element that a leaf stands for; −1 for other fronts. */
  element: Ints
  /** A front is real when every element below it is. */
  isComplex: Flags

  @inline
  sizeOf(rank: i32): i32 {
    return this.rowsBeforeRank[rank + 1] - this.rowsBeforeRank[rank]
  }

  @inline
  pivotRows(front: i32): i32 {
    return this.rowsBeforeRank[this.firstPivot[front + 1]] - this.rowsBeforeRank[this.firstPivot[front]]
  }

  // A front's children are visited from the last to the first, until there is NO_CHILD.
  @inline
  lastChild(front: i32): i32 {
    return this.firstDescendant[front] < front ? front - 1 : NO_CHILD
  }

  @inline
  childBefore(child: i32, front: i32): i32 {
    return this.firstDescendant[child] > this.firstDescendant[front] ? this.firstDescendant[child] - 1 : NO_CHILD
  }

  @inline
  isLeaf(front: i32): bool {
    return this.element[front] >= 0
  }
}

export const NO_CHILD = -1
