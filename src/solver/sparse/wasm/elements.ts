import { Far } from '../../runtime/wasm/far'
import { Flags, Ints } from '../../runtime/wasm/span'
import { padded } from '../../dense/wasm/block'
import { ENTRY } from '../../dense/wasm/vector'

/**
 * The pattern of a Hermitian matrix that is a sum of small dense ones. Its unknowns come in nodes, each of any size
 * from 0 up, and each element couples all of its own nodes.
 */
@unmanaged
export class Elements {
  nodeCount: i32
  /** Node n has the unknowns from firstUnknown[n] up to firstUnknown[n + 1]. */
  firstUnknown: Ints
  /** Element e has nodes[first[e]] up to nodes[first[e + 1]], in the order of its matrix's rows. */
  first: Ints
  nodes: Ints
  isComplex: Flags

  @inline
  sizeOf(node: i32): i32 {
    return this.firstUnknown[node + 1] - this.firstUnknown[node]
  }

  /** A node's part of a vector of the whole system. */
  @inline
  partOf(vector: Far, node: i32): Far {
    return vector + <f64>ENTRY * this.firstUnknown[node]
  }

  /** The padded size of an element's matrix. */
  rowsOf(element: i32): i32 {
    let rows = 0
    for (let slot = this.first[element]; slot < this.first[element + 1]; slot++) rows += this.sizeOf(this.nodes[slot])
    return padded(rows)
  }
}
