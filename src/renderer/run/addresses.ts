import type { Run, StepAddress } from '../../main/protocol/records.ts'
import type { StepFigures } from '../../solver/study/results.ts'

export type Place = Omit<StepAddress, 'run'>

/** The saved step nearest to a place; what the place leaves out is the latest. Undefined before the first step. */
export function addressIn({ run, results }: Run, place: Place): Required<StepAddress> | undefined {
  const latest = results.findLastIndex(({ steps }) => steps.length > 0)
  if (latest < 0) return undefined
  const result = Math.min(place.result ?? latest, latest)
  return { run, result, step: Math.min(place.step ?? Infinity, results[result].steps.length - 1) }
}

export const figuresAt = (run: Run, { result, step }: Required<StepAddress>): StepFigures =>
  run.results[result].steps[step]
