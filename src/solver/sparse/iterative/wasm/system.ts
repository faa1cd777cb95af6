import { Far, Store } from '../../../runtime/wasm/far'
import { Ints } from '../../../runtime/wasm/span'
import { Elements } from '../../wasm/elements'
import { Block } from '../../../dense/wasm/block'
import { CoarseSpace } from './coarse-space'
import { Links } from './links'

/** The numbers in a 4 × 4 square. Offsets count squares, so that 32 bits reach 256 GiB. */
export const SQUARE_LENGTH: i32 = 16

/** Shapes a block as number `index` of a store, and gives its address. */
function placeIn(store: Store, offsets: Ints, index: i32, block: Block, rows: i32, cols: i32, lower: bool): Far {
  const at = offsets[index]
  block.reshape(rows, cols, lower, false)
  block.complex = <usize>(8 * SQUARE_LENGTH * (offsets[index + 1] - at)) > block.plane
  return store.at(<f64>SQUARE_LENGTH * at)
}

/** A matrix S, scaled to S = I + L + Lᴴ by the Cholesky factor of each node's diagonal block. */
@unmanaged
export class LinkSystem {
  elements: Elements
  coarse: CoarseSpace
  links: Links
  diagonals: Store
  /** L, and its image Q = L P. */
  blocks: Store
  images: Store

  /** Each of these shapes a block, and gives its address. */
  diagonalIn(store: Store, block: Block, rank: i32): Far {
    const rows = this.links.rowsOf(rank)
    return placeIn(store, this.links.diagonalAt, rank, block, rows, rows, true)
  }

  /** A link's room holds its block of L, or before that its adjoint, so the caller names the ranks of both sides. */
  blockOf(block: Block, link: i32, rowRank: i32, colRank: i32): Far {
    const links = this.links
    return placeIn(this.blocks, links.blockAt, link, block, links.rowsOf(rowRank), links.rowsOf(colRank), false)
  }

  imageOf(block: Block, link: i32, rank: i32, earlier: i32): Far {
    const links = this.links
    return placeIn(this.images, links.imageAt, link, block, links.rowsOf(rank), links.columnsOf(earlier), false)
  }
}
