import { setTimeout as sleep } from 'node:timers/promises'
import { listed } from '../../solver/text/phrases.ts'
import { Failure } from '../faults.ts'
import { queuedTasks, type QueuedTask } from './slurm.ts'
import type { Submission } from './submission.ts'

export interface Supervision {
  /** How often one task may be submitted again. */
  retries: number
  signal: AbortSignal
  tell(message: string): void
}

/** Slurm's controller is shared, so it is asked less often the longer the sweep takes. */
const pauseAfter = (elapsedMs: number): number => Math.min(30_000, 1000 + elapsedMs / 20)
/** Long enough for the controller to be restarted. */
const MAX_FAILED_LOOKS = 20

const named = (tasks: number[]): string =>
  `${tasks.length === 1 ? 'task' : 'tasks'} ${listed(tasks.map(String), 'and')}`

/** Submits the tasks that have no piece and are not in the queue. */
export async function submitMissing(submission: Submission, tell: Supervision['tell']): Promise<void> {
  const queue = await queuedTasks(submission.plan.job)
  const missing = submission.unfinishedTasks().filter((task) => !queue.has(task))
  if (missing.length > 0)
    tell(`Submitted ${missing.length} of ${submission.plan.tasks} tasks as job ${await submission.submit(missing)}.`)
}

function progressOf(total: number, unfinished: number[], queue: Map<number, QueuedTask>): string {
  const queued = unfinished.flatMap((task) => queue.get(task) ?? [])
  const waiting = queued.filter(({ isWaiting }) => isWaiting)
  const reasons = [...new Set(waiting.map(({ reason }) => reason))].filter((reason) => reason !== 'None')
  const why = reasons.length > 0 ? ` (${reasons.join(', ')})` : ''
  return `${total - unfinished.length} of ${total} tasks done, ${queued.length - waiting.length} running, ${waiting.length} waiting${why}`
}

/** Follows submitted tasks until each has written its piece. One that leaves the queue without it is submitted again. */
export async function supervise(submission: Submission, { retries, signal, tell }: Supervision): Promise<void> {
  const { job, tasks } = submission.plan
  const retriesOf = new Map<number, number>()
  const start = Date.now()
  let failedLooks = 0
  let shown = ''
  for (; ; await sleep(pauseAfter(Date.now() - start), undefined, { signal })) {
    // The queue first: a task that ends between the two looks must not seem lost.
    const queue = await queuedTasks(job).catch((error: Error) => {
      signal.throwIfAborted()
      if (++failedLooks > MAX_FAILED_LOOKS) throw error
      if (failedLooks === 1) tell(`${error.message}\nTrying again.`)
    })
    if (!queue) continue
    failedLooks = 0
    const unfinished = submission.unfinishedTasks()
    const progress = progressOf(tasks, unfinished, queue)
    if (progress !== shown) tell((shown = progress))

    const lost = unfinished.filter((task) => !queue.has(task))
    const again = lost.filter((task) => (retriesOf.get(task) ?? 0) < retries)
    if (again.length > 0) {
      for (const task of again) retriesOf.set(task, (retriesOf.get(task) ?? 0) + 1)
      tell(`No piece came from ${named(again)}: submitted again as job ${await submission.submit(again)}.`)
    } else if (queue.size === 0) {
      if (lost.length === 0) return
      throw new Failure(`Gave up on ${named(lost)}. ${submission.lastWordsOf(lost[0])}`)
    }
  }
}
