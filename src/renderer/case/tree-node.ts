import type { Group } from './group.ts'

export type SectionName =
  'case' | 'mesh' | 'frequency' | 'boundaries' | 'media' | 'sources' | 'space' | 'probes' | 'solver' | 'adapt'

/** A row of the model tree. */
export type TreeNode = { kind: 'section'; name: SectionName } | Group

export const isSameNode = (a: TreeNode | undefined, b: TreeNode): boolean => a?.kind === b.kind && a.name === b.name
