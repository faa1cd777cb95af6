import type { RunStatus } from '../../main/protocol/records.ts'
import type { JobState } from '../../main/protocol/requests.ts'
import type { Phase } from '../../solver/study/results.ts'
import type { Tone } from '../theme/theme.ts'

export const STATUSES: Record<RunStatus | JobState['state'], { label: string; tone: Tone }> = {
  queued: { label: 'Waiting', tone: 'plain' },
  running: { label: 'Running', tone: 'info' },
  pausing: { label: 'Pausing', tone: 'info' },
  paused: { label: 'Paused', tone: 'info' },
  // Not green: that a run has ended says nothing of its accuracy.
  done: { label: 'Done', tone: 'plain' },
  cancelled: { label: 'Cancelled', tone: 'warn' },
  interrupted: { label: 'Interrupted', tone: 'warn' },
  failed: { label: 'Failed', tone: 'bad' },
}

/** In the order of a step. */
export const PHASES: Phase[] = ['refining', 'ordering', 'factorising', 'solving', 'estimating']

export function describeJob({ state, progress }: JobState): string {
  if (state === 'queued') return 'Waiting for the runs before it'
  if (state === 'paused') return 'Paused between steps'
  const work = progress ? `Step ${progress.step}: ${progress.phase}` : 'Starting'
  return state === 'pausing' ? `${work}, then pausing` : work
}
