import type { MeshDraft } from './draft.ts'
import type { MeshSource } from './input/source.ts'

/** One mesh format. */
export interface MeshReader {
  readonly format: string
  /** In lower case, without the dot. They decide only where no reader recognises the content. */
  readonly extensions: readonly string[]
  /** `head` is the start of the file, a character for each byte. */
  recognises(head: string, extension: string): boolean
  read(source: MeshSource, draft: MeshDraft): void
}
