import { complex, I, over, plus, scaled, times } from '../complex.ts'
import type { Condition, Value } from './case.ts'
import { constant, derived, isZero, type Coefficient } from './coefficient.ts'
import type { ExactSolution } from './exact.ts'
import { compileExpression, type Constants } from './expression/index.ts'
import { impedanceOf } from './impedance.ts'
import { nonZero, timesNumber, type Medium } from './media.ts'

/** u = data, or n·p + factor · u = data, where the factor is iβ and the data g/k. */
export interface Wall {
  readonly kind: 'dirichlet' | 'robin'
  readonly factor: Coefficient
  readonly data: Coefficient
}

export interface Surroundings {
  readonly constants: Constants
  readonly dim: number
  readonly metresPerUnit: number
  /** ρ₀c₀ */
  readonly rhoC: number
  readonly medium: Medium
  readonly exact: ExactSolution | undefined
}

const ZERO = constant(0)

/** Whether a wall stands for the open space beyond it. With an admittance of its own, it is a surface. */
export const isOpen = (condition: Condition): boolean =>
  condition.type === 'absorbing' && condition.admittance === undefined

/** A condition on the total field. Data that are left out come from the exact solution, if there is one. */
export function wallOf(condition: Condition, place: string, surroundings: Surroundings): Wall {
  const { constants, dim, metresPerUnit, rhoC, medium, exact } = surroundings
  const { k } = constants
  const compiled = (value: Value | undefined, key: string): Coefficient | undefined =>
    value === undefined ? undefined : compileExpression(value, constants, `${place}.${key}`)
  const robin = (beta: Coefficient, data: Coefficient | undefined): Wall => {
    const factor = derived([constant(I), beta], times)
    return { kind: 'robin', factor, data: data ?? exact?.robinData(factor) ?? ZERO }
  }
  switch (condition.type) {
    case 'hard':
      return robin(ZERO, ZERO)
    case 'pressure':
      return { kind: 'dirichlet', factor: constant(1), data: compiled(condition.value, 'value') ?? exact?.u ?? ZERO }
    case 'absorbing': {
      // A wave that spreads from radius R falls off at the rate (d − 1) / 2R.
      const spreading = complex(0, -(dim - 1) / (2 * k * (condition.radius ?? Infinity) * metresPerUnit))
      const plane = compiled(condition.admittance, 'admittance') ?? medium.admittance
      const g = compiled(condition.value, 'value')
      return robin(
        condition.radius ? derived([plane, medium.rho], (beta, rho) => plus(beta, over(spreading, rho))) : plane,
        g && timesNumber(1 / k, g),
      )
    }
    case 'velocity': {
      const velocity = compiled(condition.value, 'value')
      return robin(ZERO, velocity && derived([constant(complex(0, rhoC)), velocity], times))
    }
    case 'impedance':
      return robin(derived([constant(rhoC), nonZero(impedanceOf(condition, constants, place), place)], over), ZERO)
    case 'port': {
      const incident = compiled(condition.incident, 'incident') ?? ZERO
      const data = derived([medium.admittance, incident], (beta, amplitude) =>
        times(scaled(2, I), times(beta, amplitude)),
      )
      return robin(medium.admittance, data)
    }
  }
}

/** In a matched layer n·p is a flux through the stretched area. */
export function stretchedWall(wall: Wall, area: Coefficient): Wall {
  const stretched = (value: Coefficient): Coefficient => (isZero(value) ? value : derived([value, area], times))
  return wall.kind === 'dirichlet' ? wall : { ...wall, factor: stretched(wall.factor), data: stretched(wall.data) }
}
