import type { Adapt } from '../../solver/problem/case.ts'
import type { Progress, StepFigures } from '../../solver/study/results.ts'
import type { Run } from '../protocol/records.ts'

/** The first message to a study thread. */
export interface Assignment {
  database: string
  /** The token of the lease that the parent holds. */
  owner: string
  /** A run that `owner` holds, or a case file to make one from. */
  source: { run: string } | { file: string }
  threads?: number
  /** A .vtu file for the last step. */
  output?: string
}

/** The answer to each `waiting`. */
export interface Proceed {
  adapt?: Adapt
}

export type Report =
  | { type: 'started'; run: Run }
  | { type: 'progress'; progress: Progress }
  | { type: 'step'; result: number; index: number; frequency: number; figures: StepFigures }
  | { type: 'waiting' }
  | { type: 'done'; run: Run }
