import type { StepFigures } from '../../solver/study/results.ts'
import { formatGibibytes } from '../../solver/text/format.ts'
import { faultOf } from '../faults.ts'
import type { Check, Cost, Level, Series } from './report.ts'
import type { Measurement, Trial } from './trial.ts'

export interface Study {
  /** For `--only`. */
  readonly name: string
  readonly title: string
  readonly needsFull?: boolean
  run(recorder: Recorder, full: boolean): Promise<void>
}

export const totalSeconds = (steps: StepFigures[], kind: keyof StepFigures['seconds']): number =>
  steps.reduce((sum, { seconds }) => sum + seconds[kind], 0)

export function levelOf({ cells, unknowns, estimate, expectedError, errors, norm }: StepFigures): Level {
  return { cells, unknowns, estimate, expectedError, errors, relativeError: errors && errors.l2u / norm }
}

/** Solves the trials of one study, and records their errors, their costs and its checks. */
export class Recorder {
  readonly series: Series[] = []
  readonly costs: Cost[] = []
  readonly checks: Check[] = []
  private readonly measure: (trial: Trial) => Promise<Measurement>

  constructor(measure: (trial: Trial) => Promise<Measurement>) {
    this.measure = measure
  }

  /** The steps that were solved. A trial that breaks down or does not fit is noted, and the study goes on. */
  async solve(trial: Trial): Promise<StepFigures[]> {
    const { label, isLarge, budget } = trial
    let measurement: Measurement
    try {
      measurement = await this.measure(trial)
    } catch (error) {
      this.check(`${label}: is solved`, false, faultOf(error).message)
      return []
    }
    const { steps, peakBytes, shortfall } = measurement
    const fits = `${label}: fits in ${budget ? formatGibibytes(budget) : 'memory'}`
    if (shortfall) this.target(fits, false, shortfall)
    else if (budget) this.target(fits, peakBytes < budget, `${formatGibibytes(peakBytes)} at its peak`)
    if (isLarge && steps.length > 0) {
      const { cells, unknowns, solver } = steps.at(-1)!
      const [seconds, solveSeconds] = [totalSeconds(steps, 'total'), totalSeconds(steps, 'solve')]
      this.costs.push({ label, cells, unknowns, solver, seconds, solveSeconds, peakBytes })
    }
    return steps
  }

  /** Solves a trial, and keeps its steps as a series. */
  async record(trial: Trial & { changes: { wavenumber: number; order: number } }): Promise<Level[]> {
    const levels = (await this.solve(trial)).map(levelOf)
    const { wavenumber, order } = trial.changes
    this.series.push({ label: trial.label, wavenumber, order, levels })
    return levels
  }

  check(claim: string, holds: boolean, found: string): void {
    this.checks.push({ claim, found, outcome: holds ? 'passed' : 'failed' })
  }

  /** A check of time or memory, which depends on the machine. */
  target(claim: string, holds: boolean, found: string): void {
    this.checks.push({ claim, found, outcome: holds ? 'passed' : 'missed' })
  }
}
