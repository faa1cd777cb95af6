import { absSquared, complex, over, scaled, times, type Complex } from '../complex.ts'
import { InputError } from '../input-error.ts'
import { AIR, type Case, type Value } from './case.ts'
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
  /** In kg/m³, as the case gives it. */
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
  return {
    density: positiveValue(medium?.density ?? AIR.density, constants, 'medium.density'),
    speed: positiveValue(medium?.speed ?? AIR.speed, constants, 'medium.speed'),
  }
}

/** `value`, refusing zero, which the formulas divide by. */
export function nonZero(value: Coefficient, place: string): Coefficient {
  return derived([value], (number) => {
    if (absSquared(number) === 0) throw new InputError(`${place} must not be zero.`)
    return number
  })
}

export function compileMedium(
  given: { density?: Value; speed?: Value },
  main: MainMedium,
  constants: Constants,
  place: string,
): Medium {
  const density = compileExpression(given.density ?? main.density, constants, `${place}.density`)
  const speed = compileExpression(given.speed ?? main.speed, constants, `${place}.speed`)
  const relative = (value: Coefficient, unit: number, name: string): Coefficient =>
    derived([nonZero(value, `${place}.${name}`)], ({ re, im }) => complex(re / unit, im / unit))
  const rho = relative(density, main.density, 'density')
  const slowness = derived([constant(1), relative(speed, main.speed, 'speed')], over)
  const kappa = derived([slowness, rho], (n, r) => over(times(n, n), r))
  return { density, rho, kappa, admittance: derived([slowness, rho], over), slowness }
}

export const timesNumber = (factor: number, value: Coefficient): Coefficient =>
  derived([value], (number: Complex) => scaled(factor, number))
