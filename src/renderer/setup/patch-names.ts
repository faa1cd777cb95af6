import type { Case } from '../../solver/problem/case.ts'
import { withKeyRenamed, withValue } from '../form/paths.ts'
import { ownCondition } from './conditions.ts'

const isNumbered = (name: string): boolean => /^patch\d+$/.test(name)

/** The patches that make up a boundary: none if it is a group of the mesh's own. */
export function patchesOf({ mesh: { patches } }: Case, boundary: string): string[] {
  if (!patches) return []
  const names = patches.names ?? {}
  const renamed = Object.keys(names).filter((patch) => names[patch] === boundary)
  return isNumbered(boundary) && !(boundary in names) ? [boundary, ...renamed] : renamed
}

/** The boundary takes its condition along, unless it joins one that has a condition already. */
export function withPatchRenamed(problem: Case, from: string, to: string): Case {
  const renamed = patchesOf(problem, from).reduce(
    (next, patch) => withValue(next, ['mesh', 'patches', 'names', patch], patch === to ? undefined : to),
    problem,
  )
  if (!problem.boundaries || ownCondition(problem, to)) return withValue(renamed, ['boundaries', from], undefined)
  return { ...renamed, boundaries: withKeyRenamed(problem.boundaries, from, to) }
}

/** Other patches are numbered anew, so the names and conditions of the old ones would land on the wrong faces. */
export function withNewPatches(problem: Case, patches: Case['mesh']['patches']): Case {
  const stale = Object.keys(problem.boundaries ?? {}).filter((name) => patchesOf(problem, name).length > 0)
  const cleared = stale.reduce((next, name) => withValue(next, ['boundaries', name], undefined), problem)
  return withValue(cleared, ['mesh', 'patches'], patches)
}
