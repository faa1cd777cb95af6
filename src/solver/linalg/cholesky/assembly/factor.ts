import { Store } from '../../../wasm/assembly/far'
import { Doubles } from '../../../wasm/assembly/span'
import { FrontTree } from './front-tree'

/** A factorisation, as both making it and solving with it need it. See ../schedule.ts. */
@unmanaged
export class Factor {
  tree: FrontTree
  mostRows: i32
  factorAt: Doubles
  tiles: Store
}
