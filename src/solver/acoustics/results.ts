import type { Complex } from '../complex.ts'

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

/** What a solution says about the boundaries and the sound that crosses them. These names are public. */
export interface AcousticFigures {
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
}
