import type { ProgressBarOptions } from 'electron'
import type { Run } from '../protocol/records.ts'
import type { JobState } from '../protocol/requests.ts'

/** The arguments of `setProgressBar`. A loop that has no limit on its steps shows each phase's own progress. */
export function taskBarProgress(
  job: JobState | undefined,
  runOf: (id: string) => Pick<Run, 'frequencyCount' | 'case'>,
): [number, ProgressBarOptions] {
  if (!job) return [-1, { mode: 'none' }]
  const { result = 0, step = 0, fraction = 0 } = job.progress ?? {}
  const run = runOf(job.run)
  const steps = run.case.adapt?.steps
  const ofResult = steps ? Math.min(1, step / (steps + 1)) : fraction
  return [(result + ofResult) / run.frequencyCount, { mode: job.state === 'paused' ? 'paused' : 'normal' }]
}
