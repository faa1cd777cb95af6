import type { Pool } from '../../runtime/pool.ts'
import { constants, type Records } from '../../runtime/compiled.ts'
import { childrenOf, type FrontTree } from './front-tree.ts'
import type { Schedule, SharedFront } from './schedule.ts'

const { FIRST_BAND_FLAG, GATHER, NO_FLAGS, WHOLE_SUBTREE } = constants

export type SubstitutionPlan = Pick<Records['SubstitutionWorkerPlan'], 'forward' | 'backward' | 'flags'>

interface Task {
  readonly front: number
  readonly band: number
}

/**
 * Each triangular solve is one list of tasks, with no pause between fronts. The shared fronts go level by level and
 * take turns within a level, because the bands of one front mostly wait for each other.
 */
export function planSubstitutions(heap: Pool, tree: FrontTree, { subtrees, sharedFronts }: Schedule): SubstitutionPlan {
  const flagsOf = new Map<number, number>()
  const parentOf = new Map<number, number>()
  const depthOf = new Map<number, number>()
  let flagCount = 0
  for (const { front, bands } of sharedFronts.toReversed()) {
    flagsOf.set(front, flagCount)
    flagCount += FIRST_BAND_FLAG + bands
    for (const child of childrenOf(tree, front)) {
      parentOf.set(child, front)
      depthOf.set(child, (depthOf.get(front) ?? 0) + 1)
    }
  }

  const byLevel = (downwards: number, bandsOf: (front: SharedFront) => number[]): Task[] =>
    sharedFronts
      .flatMap((shared) => [GATHER, ...bandsOf(shared)].map((band, turn) => ({ front: shared.front, band, turn })))
      .sort((a, b) => downwards * ((depthOf.get(a.front) ?? 0) - (depthOf.get(b.front) ?? 0)) || a.turn - b.turn)
  const upTo = (count: number): number[] => Array.from({ length: count }, (_, band) => band)
  const wholes = Array.from(subtrees, (front) => ({ front, band: WHOLE_SUBTREE }))

  const tabulate = (tasks: Task[]): Records['SubstitutionTasks'] => {
    const tasksBelow = Map.groupBy(tasks, ({ front }) => parentOf.get(front))
    const column = (entry: (task: Task) => number): Int32Array => heap.copyOf(Int32Array.from(tasks, entry))
    return {
      fronts: column(({ front }) => front),
      bands: column(({ band }) => band),
      ownFlags: column(({ front }) => flagsOf.get(front) ?? NO_FLAGS),
      parentFlags: column(({ front }) => flagsOf.get(parentOf.get(front) ?? -1) ?? NO_FLAGS),
      awaited: column(({ front }) => tasksBelow.get(front)?.length ?? 0),
    }
  }
  return {
    forward: tabulate([...wholes, ...byLevel(-1, ({ bands }) => upTo(bands))]),
    backward: tabulate([...byLevel(1, ({ pivotBands }) => upTo(pivotBands).reverse()), ...wholes]),
    flags: heap.reserve(Int32Array, flagCount),
  }
}
