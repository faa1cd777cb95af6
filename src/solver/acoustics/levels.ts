import type { Complex } from '../complex.ts'
import type { Pressure } from './results.ts'

/** The peak amplitude of 0 dB: 20 µPa RMS, in any medium. */
const REFERENCE_AMPLITUDE = Math.SQRT2 * 20e-6

/** The sound pressure level in decibels of a peak amplitude in pascals. */
export const levelOfAmplitude = (amplitude: number): number => 20 * Math.log10(amplitude / REFERENCE_AMPLITUDE)

export function withLevel({ re, im }: Complex): Pressure {
  const level = levelOfAmplitude(Math.hypot(re, im))
  return { re, im, spl: Number.isFinite(level) ? level : null }
}

/** The particle velocity in m/s: v = i p / ρ₀c₀ in every medium. */
export const particleVelocity = ({ re, im }: Complex, rhoC: number): Complex => ({ re: -im / rhoC, im: re / rhoC })

/** ½ Re(u v̄) in W/m², for a component of p. */
export const intensity = (u: Complex, p: Complex, rhoC: number): number => (u.im * p.re - u.re * p.im) / (2 * rhoC)
