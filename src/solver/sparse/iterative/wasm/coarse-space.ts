import { Doubles, Ints } from '../../../runtime/wasm/span'
import { Elements } from '../../wasm/elements'

/**
 * A coarse space, and the real matrix P that takes its unknowns to the fine ones. Each fine node depends on a few
 * coarse unknowns, its columns of P, which the coarse element must have wherever the fine one has that node.
 */
@unmanaged
export class CoarseSpace {
  /** One for each fine element, and complex where that is. */
  elements: Elements
  /** Fine node n depends on the coarse unknowns columns[firstColumn[n]] up to columns[firstColumn[n + 1]]. */
  firstColumn: Ints
  columns: Ints
  /** A stencil is the block of P on one fine node's rows and columns. Any number of nodes may share one. */
  stencilOfNode: Ints
  /** Stencil s has the entries from firstEntry[s] up to firstEntry[s + 1], whose rows and columns count within it. */
  firstEntry: Ints
  entryRows: Ints
  entryColumns: Ints
  weights: Doubles
}
