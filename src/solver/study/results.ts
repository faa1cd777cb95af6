import type { Complex } from '../complex.ts'
import type { Field } from '../element/field.ts'

/** A peak pressure in pascals, with its level in decibels re 20 µPa, which is null where the pressure is zero. */
export interface Pressure {
  re: number
  im: number
  spl: number | null
}

export interface ProbeFigures extends Pressure {
  /** The peak particle velocity along each axis, in m/s. */
  velocity?: Complex[]
  /** The pressure less the incident wave; only with `incident`. */
  scattered?: Pressure
}

/** Of the part of a named boundary that is outside the matched layer. In 2D, all is for a depth of one metre. */
export interface BoundaryFigures {
  /** In m². */
  area: number
  meanPressure: Pressure
  /** The net power that leaves the model through it, in watts. An open surface inside the mesh has none. */
  power?: number
}

/** Time averages in watts. For the true field, sources + entering = leaving + dissipated. */
export interface PowerBalance {
  /** From monopoles and the volume source. */
  sources: number
  /** Through the walls and the inner face of the matched layer. A port's incident and outgoing waves count apart. */
  entering: number
  leaving: number
  /** In lossy media. */
  dissipated: number
  /** What is missing from the balance, as a share of its larger side. The method's damping makes it positive. */
  imbalance: number
}

/** Far away, the outgoing pressure is F e^{−ikr} / r in 3D and F e^{−ikr} / √r in 2D, with r in metres. */
export interface FarField {
  /** In degrees. With a rigid plane in the model, its mirror image is part of the pattern. */
  angles: number[]
  /** F at each angle. Its level is that of the far field referred to one metre. */
  pattern: Pressure[]
}

/** What one solve reports. These names are public: `solve --json` prints them and saved runs hold them. */
export interface StepFigures {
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
  /** By the names of the mesh's boundaries. */
  boundaries?: Record<string, BoundaryFigures>
  /** Absent with `exact`, and with a monopole in a lossy medium, whose power is not finite. */
  power?: PowerBalance
  /** In decibels; only with a port that has an incident wave and one that has none. */
  transmissionLoss?: number
  /** The lowest frequency, in hertz, of a port's first cross mode; only where this frequency is above it. */
  crossModesAbove?: number
  /** Only with the key `farField`. */
  farField?: FarField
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
