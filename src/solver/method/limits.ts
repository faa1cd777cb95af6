import { InputError } from '../input-error.ts'
import type { Case } from '../problem/case.ts'
import { formatCount, formatGibibytes } from '../text/format.ts'

export type SolverKind = 'direct' | 'iterative'

/** What a solve may use. */
export interface Limits {
  readonly solvers: readonly SolverKind[]
  /** In bytes. */
  readonly memory: number
}

/** Leaves the system and the window a little room. */
const SHARE_OF_FREE_MEMORY = 0.92

export function limitsOf({ solver = 'auto' }: Case, memory?: number): Limits {
  return {
    solvers: solver === 'auto' ? ['direct', 'iterative'] : [solver],
    memory: memory ?? SHARE_OF_FREE_MEMORY * (process.availableMemory() + process.memoryUsage.rss()),
  }
}

export class TooLarge extends InputError {
  /** `needs` holds the bytes of each way to solve, and is empty if no memory would do. */
  constructor(size: { cells: number; order: number; unknowns: number }, needs: readonly number[], limits: Limits) {
    const { cells, order, unknowns } = size
    const problem = `${formatCount(cells)} cells at order ${order} (${formatCount(unknowns)} unknowns)`
    const need =
      needs.length === 0
        ? 'are more than one solve can hold'
        : `need about ${formatGibibytes(Math.min(...needs))} of memory, and ${formatGibibytes(limits.memory)} is free`
    const isForcedDirect = !limits.solvers.includes('iterative')
    const changes = [isForcedDirect && 'set `solver: auto`', order > 1 && 'lower the order', 'use a coarser mesh']
    super(`${problem} ${need}. To make it fit, ${changes.filter(Boolean).join(', or ')}.`)
  }
}
