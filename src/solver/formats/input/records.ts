import type { MeshDraft } from '../draft.ts'
import type { ElementType } from '../elements/type.ts'
import type { Numbers } from './scanner.ts'

/** Reads a node's 2 or 3 coordinates. */
export function readNode(numbers: Numbers, draft: MeshDraft, label: number, dim: number): void {
  draft.addNode(label, numbers.real(), numbers.real(), dim === 3 ? numbers.real() : 0)
}

export function readInts(numbers: Numbers, count: number): number[] {
  const values = []
  while (values.length < count) values.push(numbers.int())
  return values
}

/** Reads elements that are each their nodes and then a tag, and are numbered by their place from 1. */
export function readTaggedElements(numbers: Numbers, draft: MeshDraft, count: number, type: ElementType): void {
  for (let label = 1; label <= count; label++)
    draft.tag(draft.addElement(label, type, readInts(numbers, type.nodes)), type.dim, numbers.int())
}
