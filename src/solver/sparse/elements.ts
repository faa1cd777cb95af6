import type { Records } from '../runtime/compiled.ts'
import { padded, planeLength } from '../dense/block.ts'
import { LONGEST_BLOCK } from './block-store.ts'

export type Elements = Records['Elements']

export const elementCount = (elements: Elements): number => elements.first.length - 1

export const nodeSize = ({ firstUnknown }: Elements, node: number): number =>
  firstUnknown[node + 1] - firstUnknown[node]

/** The padded size of an element's matrix. */
export function elementRows(elements: Elements, element: number): number {
  const { first, nodes } = elements
  let rows = 0
  for (let slot = first[element]; slot < first[element + 1]; slot++) rows += nodeSize(elements, nodes[slot])
  return padded(rows)
}

/** The most rows that an element's matrix has. */
export function largestElement(elements: Elements): number {
  let most = 0
  for (let element = 0; element < elementCount(elements); element++)
    most = Math.max(most, elementRows(elements, element))
  if (2 * planeLength(most, most, true) > LONGEST_BLOCK)
    throw new RangeError(`An element of ${most} rows is too large to store as one block.`)
  return most
}

/** Refuses a pattern that would lead compiled code astray, since that checks no index. */
export function checkElements(elements: Elements): void {
  const { nodeCount, firstUnknown, first, nodes } = elements
  if (firstUnknown.length !== nodeCount + 1)
    throw new RangeError(`${nodeCount} nodes need ${nodeCount + 1} offsets, not ${firstUnknown.length}.`)
  const lastElement = new Int32Array(nodeCount).fill(-1)
  for (let element = 0; element < elementCount(elements); element++) {
    for (let slot = first[element]; slot < first[element + 1]; slot++) {
      const node = nodes[slot]
      if (!(node >= 0 && node < nodeCount)) throw new RangeError(`Element ${element} has the unknown node ${node}.`)
      if (lastElement[node] === element) throw new RangeError(`Element ${element} has node ${node} twice.`)
      lastElement[node] = element
    }
  }
  for (let node = 0; node < nodeCount; node++)
    if (lastElement[node] < 0 && nodeSize(elements, node) > 0)
      throw new RangeError(`Node ${node} has unknowns but lies in no element, so the matrix is singular.`)
}
