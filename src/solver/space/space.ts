import { basisSize } from '../element/basis.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'

/**
 * Polynomials of `Basis` in the barycentric coordinates of each cell of a mesh, with no continuity between cells.
 * Every method gives its solution in such a space. Plain data, so that it can cross threads.
 */
export interface Space {
  readonly mesh: Mesh
  /** The highest order of a cell. */
  readonly order: number
  /** The order of each cell. Absent when they all have the same. */
  readonly orders?: Uint8Array
}

export const orderOf = ({ order, orders }: Space, cell: number): number => orders?.[cell] ?? order

const knownOffsets = new WeakMap<Uint8Array, Uint32Array>()

/** Gives the number of basis functions in all the cells before a cell. */
export function offsetsOf(space: Omit<Space, 'mesh'> & { mesh: Pick<Mesh, 'dim'> }): (cell: number) => number {
  const { order, orders } = space
  const { dim } = space.mesh
  const size = basisSize(dim, order)
  if (!orders) return (cell) => cell * size
  if (!knownOffsets.has(orders)) {
    const sums = new Uint32Array(orders.length + 1)
    orders.forEach((own, cell) => (sums[cell + 1] = sums[cell] + basisSize(dim, own)))
    knownOffsets.set(orders, sums)
  }
  const offsets = knownOffsets.get(orders)!
  return (cell) => offsets[cell]
}

/** The dimension of the space: the basis functions of all its cells. */
export const functionCount = (space: Space): number => offsetsOf(space)(cellCount(space.mesh))
