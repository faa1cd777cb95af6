import type { BlockStore } from '../block-store.ts'
import type { Elements } from '../elements.ts'

/**
 * A coarse space, given element by element. Each fine node's unknowns are `shapes` times the values at a few coarse
 * nodes, which its elements must all have.
 */
export interface CoarseSpace {
  readonly elements: Elements
  readonly nodesPerFine: number
  /** nodesPerFine coarse nodes for each fine one. */
  readonly nodesOfFine: Uint32Array
  /** For each of those in turn, its real weight in each unknown of the fine node. */
  readonly shapes: Float64Array
}

/** A matrix kept as its element matrices. Every node lies in exactly two elements, as a face does. */
export interface ElementSystem {
  readonly elements: Elements
  readonly matrices: BlockStore
  readonly matrixAt: Float64Array
  /** S P on each element: with it, S times a coarse correction costs a fraction of a full product. */
  readonly images: BlockStore
  readonly imageAt: Float64Array
  /** For each node, its two slots in `elements.nodes`, the lower first. */
  readonly slotsOfNode: Uint32Array
  readonly elementOfSlot: Uint32Array
  readonly coarse: CoarseSpace
}
