import type { Result, StopReason } from '../study/results.ts'

export const STOP_REASONS: Record<StopReason, string> = {
  single: 'Solved once, without refinement.',
  steps: 'Stopped at the limit on steps.',
  unknowns: 'Stopped at the limit on unknowns.',
  tolerance: 'Stopped on reaching the tolerance.',
  floor: 'Stopped at the smallest cell size that can be solved on.',
  facets: 'Stopped because the flat facets of the walls cause more error than refinement can remove.',
  memory: 'Stopped because the next step would not fit in memory.',
}

/** Each reason for which some frequency's loop ended, once. */
export const stopsOf = (results: Result[]): string[] => [
  ...new Set(results.flatMap(({ stop }) => (stop ? STOP_REASONS[stop] : []))),
]
