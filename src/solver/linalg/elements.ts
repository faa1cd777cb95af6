import { padded, planeLength, type Block } from './dense/block.ts'

/**
 * The pattern of a Hermitian matrix that is a sum of small dense ones. Its unknowns come in nodes of equal size,
 * and each element couples all of its own nodes.
 */
export interface Elements {
  readonly nodeCount: number
  readonly nodeSize: number
  /** Element e has nodes[first[e]] up to nodes[first[e + 1]], in the order of its matrix's rows. */
  readonly first: Uint32Array
  readonly nodes: Uint32Array
  readonly isComplex: Uint8Array
}

export interface ElementSource {
  /** An element's matrix, as a lower block in this thread's workspace that is valid until the next call. */
  elementMatrix(element: number): Block
}

export const elementCount = (elements: Elements): number => elements.first.length - 1

/** The padded size of an element's matrix. */
export const elementRows = ({ first, nodeSize }: Elements, element: number): number =>
  padded((first[element + 1] - first[element]) * nodeSize)

/** The numbers in an element's matrix, as a lower block. */
export function elementLength(elements: Elements, element: number): number {
  const rows = elementRows(elements, element)
  return planeLength(rows, rows, true) * (1 + elements.isComplex[element])
}

/** The most rows that an element's matrix has. */
export function largestElement(elements: Elements): number {
  let most = 0
  for (let element = 0; element < elementCount(elements); element++)
    most = Math.max(most, elementRows(elements, element))
  return most
}
