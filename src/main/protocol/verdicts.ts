// How far to trust a saved run or one of its steps: the same for JSON, the terminal, the window and the report.
import { omissionsOf, verdictOf, type Verdict } from '../../solver/study/verdict.ts'
import type { Run, StepAddress } from './records.ts'

type Place = Required<Omit<StepAddress, 'run'>>
type Progress = Pick<Run, 'status' | 'results' | 'frequencyCount'>

/** A run is still `running` for a moment after its last loop has ended. */
const isFinished = ({ status, results, frequencyCount }: Progress): boolean =>
  (status === 'done' || status === 'running') && results.length >= frequencyCount && results.every(({ stop }) => stop)

/** Judged by the worst frequency, and by the warnings of all. */
export const runVerdict = (
  run: Progress & Pick<Run, 'case' | 'worstExpectedError' | 'worstShapeError' | 'warnings'>,
): Verdict =>
  verdictOf(run.case, {
    expectedError: run.worstExpectedError,
    shapeError: run.worstShapeError,
    warnings: run.warnings,
    isFinished: isFinished(run),
  })

/** The warnings of a step, of the way that its loop ended if it is the last, and of the mesh. */
export function warningsAt({ results, mesh }: Run, { result, step }: Place): string[] {
  const { steps, warnings: closing } = results[result]
  return [...new Set([...steps[step].warnings, ...(step === steps.length - 1 ? closing : []), ...mesh.warnings])]
}

/** A frequency's last step is the run's answer there, so it is not called accurate until the run is finished. */
export function stepVerdict(run: Run, place: Place): Verdict {
  const { steps } = run.results[place.result]
  return verdictOf(run.case, {
    expectedError: steps[place.step].expectedError,
    shapeError: steps[place.step].shapeError,
    warnings: warningsAt(run, place),
    isFinished: place.step < steps.length - 1 || isFinished(run),
  })
}

export const omissionsIn = ({ case: problem, mesh }: Run): string[] => [...omissionsOf(problem, mesh.info)]
