import { Store } from '../../../wasm/assembly/far'
import { Doubles, Ints } from '../../../wasm/assembly/span'
import { FrontTree } from './front-tree'

/** A factorisation, as both making it and solving with it need it. See ../schedule.ts. */
@unmanaged
export class Factor {
  tree: FrontTree
  subtrees: Ints
  mostRows: i32
  factorAt: Doubles
  tiles: Store
  /** For each band of the shared front in hand, how far its work has come. */
  progress: Ints
}
