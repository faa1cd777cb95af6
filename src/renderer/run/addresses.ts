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

/** Those of the step, and those of the run that belong to no step in particular. */
export function warningsAt(run: Run, address: Required<StepAddress>): string[] {
  const ofSteps = [...new Set(run.results.flatMap(({ steps }) => steps.at(-1)?.warnings ?? []))]
  const general = run.warnings.filter((warning) => !ofSteps.some((text) => warning.endsWith(text)))
  return [...new Set([...figuresAt(run, address).warnings, ...general])]
}
