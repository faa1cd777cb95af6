import { printable } from '../../text/phrases.ts'

export interface Fault {
  /** Such as `boundaries.inlet.value` or `mesh.min[0]`; empty for the case as a whole. */
  readonly path: string
  /** One sentence, which names the path. */
  readonly message: string
}

export function pathTo(parent: string, key: string | number): string {
  if (typeof key === 'number') return `${parent}[${key}]`
  return parent ? `${parent}.${printable(key)}` : printable(key)
}
