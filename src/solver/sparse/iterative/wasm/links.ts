import { Flags, Ints } from '../../../runtime/wasm/span'

/** The order in which a relaxation visits the nodes. A node's rank is its place in that order. */
@unmanaged
export class Relaxation {
  nodeOfRank: Ints
  rankOfNode: Ints
  /** A group is a range of ranks that one thread relaxes, after its neighbours: those that touch a rank that it touches. */
  groupCount: i32
  firstRank: Ints
  firstNeighbour: Ints
  neighbours: Ints
}

/**
 * Where a matrix's blocks lie, when no node is in more than two elements. A link is one element's block between a node
 * and one of earlier rank.
 */
@unmanaged
export class Links {
  relaxation: Relaxation
  /** Rank r has the links from firstLink[r] up to firstLink[r + 1]. */
  firstLink: Ints
  earlierRank: Ints
  /** The link of element e's nodes a > b is linkOfPair[firstPair[e] + a (a − 1) / 2 + b]. */
  firstPair: Ints
  linkOfPair: Ints
  /** For each slot of an element, whether an earlier element has its node. For each rank, whether two elements do. */
  isSecond: Flags
  isShared: Flags
  /** Running counts by rank of the nodes' unknowns and of their columns of P, each padded; and the most of each. */
  rowsBefore: Ints
  columnsBefore: Ints
  mostRows: i32
  mostColumns: i32
  /**
   * Running counts of 4 × 4 squares: by rank for the diagonal blocks, and by link for the others. A complex block has
   * twice those of its shape. A node is complex if an element of it is, and a link if either of its nodes is.
   */
  diagonalAt: Ints
  blockAt: Ints
  imageAt: Ints
  /** For each coarse unknown, its entries in a vector that is laid out by `columnsBefore`. */
  firstRestricted: Ints
  restrictedEntries: Ints

  @inline
  rowsOf(rank: i32): i32 {
    return this.rowsBefore[rank + 1] - this.rowsBefore[rank]
  }

  @inline
  columnsOf(rank: i32): i32 {
    return this.columnsBefore[rank + 1] - this.columnsBefore[rank]
  }
}
