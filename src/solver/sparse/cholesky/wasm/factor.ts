import { Store } from '../../../runtime/wasm/far'
import { Doubles } from '../../../runtime/wasm/span'
import { FrontTree } from './front-tree'

/** A factorisation, as both making it and solving with it need it. See ../schedule.ts. */
@unmanaged
export class Factor {
  tree: FrontTree
  mostRows: i32
  factorAt: Doubles
  tiles: Store
}
