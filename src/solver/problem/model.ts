import { complex, I, over, scaled, times } from '../complex.ts'
import type { Dimension } from '../mesh/mesh.ts'
import type { Case, Condition, Value } from './case.ts'
import { constant, derived, isReal, type Coefficient } from './coefficient.ts'
import { conditionsOf } from './conditions.ts'
import { ExactSolution } from './exact.ts'
import { compileExpression, type Constants } from './expression/index.ts'
import { impedanceOf } from './impedance.ts'
import { compileMedium, mainMedium, nonZero, timesNumber, type MainMedium, type Medium } from './media.ts'

/** A case at one of its frequencies. Plain data, from which each thread compiles its own Model. */
export interface Setting {
  readonly problem: Case
  readonly frequency: number
  readonly wavenumber: number
  readonly dim: Dimension
}

/** u = data, or n·p + factor · u = data, where the factor is iβ and the data g/k. */
export interface Wall {
  readonly kind: 'dirichlet' | 'robin'
  readonly factor: Coefficient
  readonly data: Coefficient
}

/** The equations in one medium: ∇·p + kKappa · u = data and ∇u + minusKRho · p = 0. */
export interface Material {
  readonly medium: Medium
  readonly kKappa: Coefficient
  readonly minusKRho: Coefficient
  /** −f/k */
  readonly data: Coefficient
  /** By index into `conditionsOf(problem)`. */
  readonly walls: readonly Wall[]
  readonly exact: ExactSolution | undefined
  readonly isReal: boolean
}

const ZERO = constant(0)

/** A setting's expressions, compiled into the coefficients of the first-order system. */
export class Model {
  readonly k: number
  readonly main: MainMedium
  /** By `Assignment.mediumOfCell`. */
  readonly materials: readonly Material[]
  private readonly constants: Constants
  private readonly setting: Setting

  constructor(setting: Setting) {
    const { problem, frequency, wavenumber } = setting
    this.setting = setting
    this.k = wavenumber
    this.constants = { k: wavenumber, freq: frequency, omega: 2 * Math.PI * frequency }
    this.main = mainMedium(problem, this.constants)
    const regions = Object.entries(problem.regions ?? {})
    this.materials = [
      compileMedium({}, this.main, this.constants, 'medium'),
      ...regions.map(([name, given]) => compileMedium(given, this.main, this.constants, `regions.${name}`)),
    ].map((medium) => this.materialOf(medium))
  }

  private compile(value: Value, place: string) {
    return compileExpression(value, this.constants, place)
  }

  private materialOf(medium: Medium): Material {
    const { k } = this
    const { problem, dim } = this.setting
    const exact =
      problem.exact === undefined ? undefined : new ExactSolution(this.compile(problem.exact, 'exact'), medium, k, dim)
    const given = problem.source === undefined ? undefined : timesNumber(-1 / k, this.compile(problem.source, 'source'))
    return {
      medium,
      kKappa: timesNumber(k, medium.kappa),
      minusKRho: timesNumber(-k, medium.rho),
      data: given ?? exact?.sourceData() ?? ZERO,
      walls: conditionsOf(problem).map(([name, condition]) =>
        this.wallOf(condition, `boundaries.${name}`, medium, exact),
      ),
      exact,
      isReal: isReal(medium.rho) && isReal(medium.kappa),
    }
  }

  private wallOf(condition: Condition, place: string, medium: Medium, exact: ExactSolution | undefined): Wall {
    const rhoC = this.main.density * this.main.speed
    const compiled = (value: Value | undefined, key: string): Coefficient | undefined =>
      value === undefined ? undefined : this.compile(value, `${place}.${key}`)
    /** Data that are left out come from the exact solution, if there is one. */
    const robin = (beta: Coefficient, data: Coefficient | undefined): Wall => {
      const factor = derived([constant(I), beta], times)
      return { kind: 'robin', factor, data: data ?? exact?.robinData(factor) ?? ZERO }
    }
    switch (condition.type) {
      case 'hard':
        return robin(ZERO, ZERO)
      case 'pressure': {
        const data = compiled(condition.value, 'value') ?? exact?.u ?? ZERO
        return { kind: 'dirichlet', factor: constant(1), data }
      }
      case 'absorbing': {
        const g = compiled(condition.value, 'value')
        return robin(compiled(condition.admittance, 'admittance') ?? medium.admittance, g && timesNumber(1 / this.k, g))
      }
      case 'velocity': {
        const velocity = compiled(condition.value, 'value')
        return robin(ZERO, velocity && derived([constant(complex(0, rhoC)), velocity], times))
      }
      case 'impedance': {
        const impedance = nonZero(impedanceOf(condition, this.constants, place), place)
        return robin(derived([constant(rhoC), impedance], over), ZERO)
      }
      case 'port': {
        const incident = compiled(condition.incident, 'incident') ?? ZERO
        const data = derived([medium.admittance, incident], (beta, amplitude) =>
          times(scaled(2, I), times(beta, amplitude)),
        )
        return robin(medium.admittance, data)
      }
    }
  }
}
