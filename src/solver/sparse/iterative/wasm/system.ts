import { Far, Store } from '../../../runtime/wasm/far'
import { Doubles, Flags, Ints } from '../../../runtime/wasm/span'
import { Elements } from '../../wasm/elements'
import { Block, padded } from '../../../dense/wasm/block'

/** The columns of a link's image: no fine node depends on more coarse ones. */
export const IMAGE_COLS: i32 = 4

/** A coarse space P, element by element. Each fine node depends on a few coarse nodes, which its elements all have. */
@unmanaged
export class CoarseSpace {
  elements: Elements
  nodesPerFine: i32
  /** nodesPerFine coarse nodes for each fine one. */
  nodesOfFine: Ints
  /** The entries of P on a fine node: the weight of its coarse node number `shape` in its `unknown`. New unknowns ascend. */
  entryCount: i32
  shapes: Ints
  unknowns: Ints
  weights: Doubles
}

/**
 * The order in which a relaxation visits the nodes, each of which lies in exactly two elements, as a face does. A node's
 * place in that order is its step. A link is the matrix's block between a step and an earlier one.
 */
@unmanaged
export class Links {
  nodeOfStep: Ints
  stepOfNode: Ints
  /** Step s has the links from firstLink[s] up to firstLink[s + 1]. */
  firstLink: Ints
  earlierStep: Ints
  /** For each element, pairsPerElement links: that of its nodes a > b is number a (a − 1) / 2 + b. */
  pairsPerElement: i32
  linkOfPair: Ints
  /** For each slot of an element: 0 if it is the first of its node, else 1. */
  sideOfSlot: Flags
  /** Running counts of planes, 2 for a complex block and 1 for a real one. A step is complex if an element of it is. */
  planesBeforeStep: Ints
  planesBeforeLink: Ints
  /** For each coarse node, its entries in a vector that has IMAGE_COLS for each step. */
  firstRestricted: Ints
  restrictedEntries: Ints
  /** A group is a range of steps that one thread relaxes, after its neighbours: those that touch a step that it touches. */
  groupCount: i32
  firstStep: Ints
  firstNeighbour: Ints
  neighbours: Ints
}

/** A matrix S, scaled to S = I + L + Lᴴ by the Cholesky factor of each node's diagonal block. */
@unmanaged
export class LinkSystem {
  elements: Elements
  coarse: CoarseSpace
  links: Links
  diagonals: Store
  /** L, and Q = L P. */
  blocks: Store
  images: Store

  /** A node's unknowns, padded. */
  get rows(): i32 {
    return padded(this.elements.nodeSize)
  }

  /** Each of these shapes a block, and gives its address. */
  diagonalIn(store: Store, block: Block, step: i32): Far {
    return this.placeIn(store, block, this.rows, true, this.links.planesBeforeStep, step)
  }

  blockOf(block: Block, link: i32): Far {
    return this.placeIn(this.blocks, block, this.rows, false, this.links.planesBeforeLink, link)
  }

  imageOf(block: Block, link: i32): Far {
    return this.placeIn(this.images, block, IMAGE_COLS, false, this.links.planesBeforeLink, link)
  }

  private placeIn(store: Store, block: Block, cols: i32, lower: bool, planesBefore: Ints, index: i32): Far {
    const plane = block.reshape(this.rows, cols, lower, planesBefore[index + 1] - planesBefore[index] === 2).plane
    return store.at(<f64>(plane >> 3) * planesBefore[index])
  }
}
