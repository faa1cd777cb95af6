import { Flags, Ints } from '../../runtime/wasm/span'
import { padded } from '../../dense/wasm/block'

/**
 * The pattern of a Hermitian matrix that is a sum of small dense ones. Its unknowns come in nodes of equal size,
 * and each element couples all of its own nodes.
 */
@unmanaged
export class Elements {
  nodeCount: i32
  nodeSize: i32
  /** Element e has nodes[first[e]] up to nodes[first[e + 1]], in the order of its matrix's rows. */
  first: Ints
  nodes: Ints
  isComplex: Flags

  /** The padded size of an element's matrix. */
  rowsOf(element: i32): i32 {
    return padded((this.first[element + 1] - this.first[element]) * this.nodeSize)
  }
}
