import type { AcousticFigures, ProbeFigures } from '../acoustics/results.ts'
import type { MethodFigures, SolvePhase } from '../method/results.ts'
import type { Field } from '../space/field.ts'

/** What one solve reports. These names are public: `solve --json` prints them and saved runs hold them. */
export interface StepFigures extends MethodFigures, AcousticFigures {
  /** The relative error that the shape of the walls causes, beside `expectedError`. Absent if none is known to be off. */
  shapeError?: number
  /** A probe outside the mesh is left out, with a warning. */
  probes: Record<string, ProbeFigures>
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

/**
 * Why the loop ended at one frequency. `single` is a case without `adapt`; `floor` is the floor on cell size;
 * with `facets`, flat facets cause far more error than is left to remove.
 */
export type StopReason = 'single' | 'steps' | 'unknowns' | 'tolerance' | 'floor' | 'facets' | 'memory'

/** One frequency of a run. */
export interface Result {
  frequency: number
  wavenumber: number
  steps: StepFigures[]
  /** Absent until the loop has ended. */
  stop?: StopReason
}

export type Phase = 'refining' | SolvePhase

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
