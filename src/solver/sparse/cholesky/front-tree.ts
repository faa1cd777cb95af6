import { HeapFull } from '../../threads/heap.ts'
import type { Team } from '../../threads/team.ts'
import type { Records } from '../../runtime/compiled.ts'
import { elementCount, type Elements } from '../elements.ts'
import type { Dissection } from '../ordering/dissection.ts'

export type FrontTree = Records['FrontTree']

export const frontCount = (tree: FrontTree): number => tree.element.length

export function childrenOf({ firstDescendant }: FrontTree, front: number): number[] {
  const children: number[] = []
  for (let child = front - 1; child >= firstDescendant[front]; child = firstDescendant[child] - 1) children.push(child)
  return children
}

/** Sorts each element's nodes by rank, in place: its matrix must come in that order. All its arrays are in the heap. */
export function buildFrontTree({ arena, wasm }: Team, elements: Elements, dissection: Dissection): FrontTree {
  const { heap } = arena
  const { nodeCount } = elements
  const count = elementCount(elements)
  const ints = (length: number): Int32Array => heap.reserve(Int32Array, length)
  const [firstPivot, firstBorder, borderRows, firstDescendant, element] = [0, 0, 0, 0, 0].map(() => ints(2 * count + 1))
  const isComplex = heap.reserve(Uint8Array, 2 * count)
  const unbordered = {
    rowsBeforeRank: ints(nodeCount + 1),
    unknownOfRank: ints(nodeCount),
    firstPivot,
    firstBorder,
    borderRows,
    firstDescendant,
    element,
    isComplex,
  }

  // The borders' length is known only once they are found, so they take the rest of the heap, and are cut back.
  const release = heap.mark()
  const room = ints(Math.max(0, Math.floor(heap.free / 4) - 4 * nodeCount - count - 1024))
  const plan = arena.pack('Symbolic', {
    elements,
    elementCount: count,
    dissection,
    tree: { ...unbordered, border: room, rowInParent: room },
    nodeOfRank: ints(nodeCount),
    perNode: ints(nodeCount),
    perNodeToo: ints(nodeCount),
    firstOwned: ints(count + 2),
  })
  const fronts = wasm.numberFronts(plan)
  const length = wasm.findBorders(plan, fronts, room.length)
  release()
  if (length < 0) throw new HeapFull()
  // The first of these is the start of `room` again, with the borders still in it.
  const [border, rowInParent] = [ints(length), ints(length)]
  const tree = {
    ...unbordered,
    element: element.subarray(0, fronts),
    isComplex: isComplex.subarray(0, fronts),
    border,
    rowInParent,
  }
  wasm.placeBorders(arena.pack('FrontTree', tree), fronts)
  return tree
}
