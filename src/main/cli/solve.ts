import { InputError } from '../../solver/input-error.ts'
import type { Adapt } from '../../solver/problem/case.ts'
import { formatPlural } from '../../solver/text/format.ts'
import { checkWritable } from '../files/disk.ts'
import { Job, type JobSpecification } from '../jobs/job.ts'
import type { Run } from '../protocol/records.ts'
import { IN_MEMORY } from '../store/database.ts'
import type { Lease } from '../store/owners.ts'
import type { Store } from '../store/store.ts'
import { ProgressDisplay } from './progress.ts'
import { withSavedRuns, withStore } from './saved-runs.ts'
import type { ShardFlags } from './shards.ts'
import { EXIT, onStopSignal, reportFault, tell, type GlobalOptions } from '../terminal/terminal.ts'

interface JobFlags extends GlobalOptions {
  threads?: number
  output?: string
}

export async function solve(file: string, flags: JobFlags & ShardFlags & { save: boolean }): Promise<number> {
  if (flags.shard || flags.piece !== undefined) return (await import('./shards.ts')).solveShard(file, flags)
  checkOutput(flags)
  return withStore(flags.save ? flags.db : IN_MEMORY, (store) => follow(store, store.owners.acquire(), { file }, flags))
}

export function continueRun(id: string, flags: JobFlags & Adapt): Promise<number> {
  checkOutput(flags)
  return withSavedRuns(flags.db, (store) => {
    const run = store.run(store.runs.resolve(id))
    const adapt = newLimits(run, flags)
    if (run.status === 'done' && !adapt)
      throw new InputError(`Run "${run.run}" is done. To go on, give --steps, --tolerance or --max-unknowns.`)
    const lease = store.owners.acquire()
    try {
      store.reopen(run.run, lease.token, adapt)
    } catch (error) {
      lease.release()
      throw error
    }
    return follow(store, lease, { run: run.run }, flags)
  })
}

/** Limits that are given replace all the old ones, one of which would otherwise stop the run again at once. */
function newLimits({ case: { adapt } }: Run, { steps, tolerance, maxUnknowns, fraction }: Adapt): Adapt | undefined {
  if ((steps ?? tolerance ?? maxUnknowns) !== undefined)
    return { ...adapt, steps, tolerance, maxUnknowns, fraction: fraction ?? adapt?.fraction }
  return fraction === undefined ? undefined : { ...adapt, fraction }
}

function checkOutput({ output }: JobFlags): void {
  if (output === undefined) return
  if (!/\.vtu$/i.test(output))
    throw new InputError(`--output ${output}: the name must end in .vtu. For other formats, use "runs export".`)
  checkWritable(output)
}

async function follow(
  store: Store,
  lease: Lease,
  source: JobSpecification['source'],
  flags: JobFlags,
): Promise<number> {
  const isSaved = store.path !== IN_MEMORY
  const display = new ProgressDisplay()
  const job = new Job(store, lease, {
    source,
    threads: flags.threads,
    output: flags.output,
    onReport: (report) => display.show(report),
  })
  let wasSignalled = false
  onStopSignal((signal) => {
    wasSignalled = true
    void job.stop(signal === 'SIGINT' ? 'cancelled' : 'interrupted')
  })
  job.start()
  // Loaded while the solver starts, not before.
  const { printRun } = await import('./run-report.ts')
  const outcome = await job.outcome
  display.stop()

  if (outcome.status === 'done') {
    printRun(isSaved ? store.run(outcome.run.run) : outcome.run, isSaved, flags)
    return EXIT.done
  }
  const run = isSaved && job.run !== undefined ? store.run(job.run) : undefined
  const status = outcome.fault && !wasSignalled ? reportFault(outcome.fault) : EXIT.interrupted
  // A case that was refused before its first step is not worth a place in the list.
  if (run?.stepCount === 0 && status === EXIT.badInput && 'file' in source) store.remove([run.run])
  else if (run && status !== EXIT.badInput) {
    printRun(run, isSaved, flags)
    tell(
      `Run ${run.run} keeps ${formatPlural(run.stepCount, 'finished step')}. To go on: helmholtz runs continue ${run.run}`,
    )
  } else if (status === EXIT.interrupted) tell('Stopped.')
  return status
}
