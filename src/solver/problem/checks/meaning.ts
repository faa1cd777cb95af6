/** What can be wrong with a case that fits the schema, as far as it can be told without the mesh. */
import type { Case, Value } from '../case.ts'
import { checkExpression, type Constants } from '../expression/index.ts'
import type { Scope } from '../expression/lower.ts'
import { ValueError } from '../expression/value-error.ts'
import { constantsAt, extremeFrequenciesOf, positiveValue } from '../frequencies.ts'
import { checkImpedance } from '../impedance.ts'
import { pathTo, type Fault } from './fault.ts'
import { checkShape } from './shape.ts'

type Check = () => unknown

export function faultsOfMeaning(problem: Case): Fault[] {
  const faults = new Map<string, Fault>()
  const attempt = (check: Check) => {
    try {
      check()
    } catch (error) {
      if (!(error instanceof ValueError)) throw error
      if (!faults.has(error.place)) faults.set(error.place, { path: error.place, message: error.message })
    }
  }

  const { mesh } = problem
  if ('shape' in mesh) attempt(() => checkShape(mesh))
  // Without a sound frequency any will do, so that a form can still show the faults of its other fields.
  let ends = [{ frequency: 1000, wavenumber: 18.3 }]
  attempt(() => (ends = extremeFrequenciesOf(problem)))
  for (const tone of ends) {
    for (const check of valueChecks(problem, constantsAt(tone))) attempt(check)
  }
  return [...faults.values()]
}

function* valueChecks(problem: Case, constants: Constants): Generator<Check> {
  const sound = (value: Value, varies: Scope['varies'], place: string) =>
    checkExpression(value, { constants, varies }, place)
  const notZero = (value: Value, varies: Scope['varies'], place: string, advice = '') => {
    const constant = sound(value, varies, place)
    if (constant?.re === 0 && constant.im === 0) throw new ValueError(place, `must not be 0${advice}.`)
  }

  const density = problem.medium?.density
  if (density !== undefined) yield () => positiveValue(density, constants, 'medium.density')
  for (const [name, medium] of Object.entries(problem.regions ?? {})) {
    for (const key of ['density', 'speed'] as const) {
      const value = medium[key]
      if (value !== undefined) yield () => notZero(value, 'in space', pathTo(pathTo('regions', name), key))
    }
  }
  for (const [name, condition] of Object.entries(problem.boundaries ?? {})) {
    const { type, ...values } = condition
    if (condition.type === 'impedance')
      yield () => checkImpedance(condition, constants.freq, pathTo('boundaries', name))
    for (const [key, value] of Object.entries(values)) {
      if (key === 'table' || Array.isArray(value)) continue
      const place = pathTo(pathTo('boundaries', name), key)
      if (type !== 'impedance') yield () => sound(value, 'on a boundary', place)
      else yield () => notZero(value, 'on a boundary', place, ': for a soft surface, use the type pressure')
    }
  }
  for (const [name, { volumeVelocity }] of Object.entries(problem.monopoles ?? {}))
    yield () => sound(volumeVelocity, 'nowhere', `${pathTo('monopoles', name)}.volumeVelocity`)
  const { incident } = problem
  if (incident) yield () => sound(incident.amplitude ?? 1, 'nowhere', 'incident.amplitude')
  yield () => {
    if (incident?.direction.every((part) => part === 0)) throw new ValueError('incident.direction', 'must not be zero.')
  }
  for (const key of ['source', 'exact'] as const) {
    const value = problem[key]
    if (value !== undefined) yield () => sound(value, 'in space', key)
  }
}
