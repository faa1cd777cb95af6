import { absSquared, complex, over, scaled, times, type Complex } from '../complex.ts'
import { InputError } from '../input-error.ts'
import { PRESETS, type Case, type Region } from './case.ts'
import { constant, derived, type Coefficient } from './coefficient.ts'
import { compileExpression, type Constants, type Expression } from './expression/index.ts'
import { positiveValue } from './frequencies.ts'

/** The main medium, in kg/m³ and m/s. */
export interface MainMedium {
  readonly density: number
  readonly speed: number
}

/** A medium relative to the main one: ∇u = k ρ p and ∇·p + k κ u = −f/k. */
export interface Medium {
  /** In kg/m³, as the case gives it: ρ is in proportion to it. */
  readonly density: Expression
  /** ρ = density / ρ₀ */
  readonly rho: Coefficient
  /** κ = ρ₀c₀² / (density · speed²) */
  readonly kappa: Coefficient
  /** ρ₀c₀ / (density · speed): the β of a wall that reflects no plane wave at normal incidence. */
  readonly admittance: Coefficient
  /** c₀ / speed */
  readonly slowness: Coefficient
}

export function mainMedium({ medium }: Case, constants: Constants): MainMedium {
  const preset = PRESETS[medium?.preset ?? 'air']
  return {
    density: positiveValue(medium?.density ?? preset.density, constants, 'medium.density'),
    speed: positiveValue(medium?.speed ?? preset.speed, constants, 'medium.speed'),
  }
}

/** `value`, refusing zero, which the formulas divide by. */
export function nonZero(value: Coefficient, place: string): Coefficient {
  return derived([value], (number) => {
    if (absSquared(number) === 0) throw new InputError(`${place} must not be zero.`)
    return number
  })
}

/** The values of frequency / flow resistivity, in SI units, that the porous model is fitted to. */
export const MIKI_RANGE = [0.01, 1] as const

/** Miki's form of the Delany–Bazley model: the impedance and the wavenumber relative to those of the fluid in the pores. */
function porous(frequency: number, flowResistivity: number): { impedance: Complex; wavenumber: Complex } {
  const [z, k] = [-0.632, -0.618].map((power) => ((1000 * frequency) / flowResistivity) ** power)
  return { impedance: complex(1 + 5.5 * z, -8.43 * z), wavenumber: complex(1 + 7.81 * k, -11.41 * k) }
}

export function compileMedium(given: Region, main: MainMedium, constants: Constants, place: string): Medium {
  const fluid = given.preset ? PRESETS[given.preset] : main
  const density = compileExpression(given.density ?? fluid.density, constants, `${place}.density`)
  const speed = compileExpression(given.speed ?? fluid.speed, constants, `${place}.speed`)
  const relative = (value: Coefficient, unit: number, name: string): Coefficient =>
    derived([nonZero(value, `${place}.${name}`)], ({ re, im }) => complex(re / unit, im / unit))
  const { impedance, wavenumber } = given.flowResistivity
    ? porous(constants.freq, given.flowResistivity)
    : { impedance: complex(1), wavenumber: complex(1) }
  const rho = derived([constant(times(impedance, wavenumber)), relative(density, main.density, 'density')], times)
  const slowness = derived([constant(wavenumber), relative(speed, main.speed, 'speed')], over)
  const kappa = derived([slowness, rho], (n, r) => over(times(n, n), r))
  return { density, rho, kappa, admittance: derived([slowness, rho], over), slowness }
}

export const timesNumber = (factor: number, value: Coefficient): Coefficient =>
  derived([value], (number: Complex) => scaled(factor, number))
