import type { Records } from '../runtime/compiled.ts'
import { padded } from '../dense/block.ts'

export type Elements = Records['Elements']

export const elementCount = (elements: Elements): number => elements.first.length - 1

/** The padded size of an element's matrix. */
export const elementRows = ({ first, nodeSize }: Elements, element: number): number =>
  padded((first[element + 1] - first[element]) * nodeSize)

/** The most rows that an element's matrix has. */
export function largestElement(elements: Elements): number {
  let most = 0
  for (let element = 0; element < elementCount(elements); element++)
    most = Math.max(most, elementRows(elements, element))
  return most
}
