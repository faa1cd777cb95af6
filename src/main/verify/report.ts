// What `helmholtz verify --json` prints.
import type { StepFigures } from '../../solver/study/results.ts'

export type Errors = NonNullable<StepFigures['errors']>
export type Norm = keyof Errors

export const NORMS = ['energy', 'l2u', 'l2p'] as const

/** One solve. */
export interface Level extends Pick<StepFigures, 'cells' | 'unknowns' | 'estimate' | 'expectedError' | 'errors'> {
  oneOverH?: number
  /** Against the level before, as a power of h. */
  rates?: Partial<Errors>
  paper?: { errors: Partial<Errors>; rates: Partial<Errors> }
  /** The true relative L² error of u, which `expectedError` estimates. */
  relativeError?: number
  relativeEnergyError?: number
}

/** Solves that differ only in their meshes. */
export interface Series {
  label: string
  wavenumber: number
  order: number
  levels: Level[]
}

/** `failed` is a wrong answer. `missed` is a target of time or memory that was not met on this machine. */
export interface Check {
  claim: string
  found: string
  outcome: 'passed' | 'failed' | 'missed'
}

/** What a large case took, in a process of its own. The size and the solver are those of its last step. */
export interface Cost extends Pick<StepFigures, 'cells' | 'unknowns' | 'solver'> {
  label: string
  /** Over all its steps, with the errors and the expected error. */
  seconds: number
  /** Of that, from the bare meshes to the coefficients. */
  solveSeconds: number
  peakBytes: number
}

export interface Finding {
  name: string
  title: string
  series: Series[]
  costs: Cost[]
  checks: Check[]
  seconds: number
}

export interface Report {
  /** Whether no check failed. */
  passed: boolean
  full: boolean
  machine: { processor: string; threads: number; memoryBytes: number; system: string; node: string }
  findings: Finding[]
  seconds: number
}
