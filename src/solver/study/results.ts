import type { AcousticFigures, ProbeFigures } from '../acoustics/results.ts'
import type { Field } from '../space/field.ts'

/** What one solve reports. These names are public: `solve --json` prints them and saved runs hold them. */
export interface StepFigures extends AcousticFigures {
  cells: number
  order: number
  /** cells · (d + 1) · dim P_m, as the paper counts. */
  unknowns: number
  /** J */
  functional: number
  /** √(Σ η_K²) */
  estimate: number
  /** An estimate of the relative L² error of u, at most 1. */
  expectedError: number
  /** Its two parts: the loss of amplitude that builds up over the domain, and the error within cells. */
  errorParts: { damping: number; local: number }
  /** The shortest and the longest h_K, in metres. */
  cellSize: { min: number; max: number }
  /** Absolute errors; only with `exact`. */
  errors?: { energy: number; l2u: number; l2p: number }
  /** The L² norm of the computed u. Like the errors, it leaves out a matched layer. */
  norm: number
  /** A probe outside the mesh is left out, with a warning. */
  probes: Record<string, ProbeFigures>
  solver: { method: 'direct' | 'iterative'; iterations: number; kernels: string; threads: number }
  /** `solve` runs from the bare mesh to the coefficients; `total` adds the refinement before and the figures after. */
  seconds: { solve: number; total: number }
  /** Reasons to doubt this step, in plain sentences. */
  warnings: string[]
}

export interface Step {
  readonly figures: StepFigures
  readonly field: Field
  /** η_K² for each cell. */
  readonly indicators: Float64Array
}

/** Why the loop ended at one frequency. `single` is a case without `adapt`; `floor` is the floor on cell size. */
export type StopReason = 'single' | 'steps' | 'unknowns' | 'tolerance' | 'floor' | 'memory'

/** One frequency of a run. */
export interface Result {
  frequency: number
  wavenumber: number
  steps: StepFigures[]
  /** Absent until the loop has ended. */
  stop?: StopReason
}

export type Phase = 'refining' | 'ordering' | 'factorising' | 'solving' | 'estimating'

export interface Progress {
  /** Which frequency, and which of its steps, from 0. */
  result: number
  step: number
  phase: Phase
  /** How much of the phase is done, from 0 to 1. */
  fraction: number
}

export type StudyEvent =
  | { type: 'step'; result: number; index: number; frequency: number; wavenumber: number; step: Step }
  | { type: 'stop'; result: number; reason: StopReason; warnings: string[] }
