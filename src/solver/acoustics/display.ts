/** What a picture needs to show acoustic quantities, from a stored field of total pressure. */
import type { Case } from '../problem/case.ts'
import { evaluateConstant } from '../problem/expression/index.ts'
import { constantsAt, type Tone } from '../problem/frequencies.ts'
import { mainMedium } from '../problem/media.ts'

/** ρ₀c₀ in Pa·s/m. The particle velocity is i p over this, in every medium. */
export function characteristicImpedance(problem: Case, tone: Tone): number {
  const { density, speed } = mainMedium(problem, constantsAt(tone))
  return density * speed
}

/** The incident wave as an expression in x, y and z. The scattered field is u less this. */
export function incidentExpression({ incident }: Case, tone: Tone): string | undefined {
  if (!incident) return undefined
  const { direction, amplitude = 1 } = incident
  const { re, im } = evaluateConstant(amplitude, constantsAt(tone), 'incident.amplitude')
  const distance = direction.map((part, axis) => `(${part / Math.hypot(...direction)})*${'xyz'[axis]}`).join(' + ')
  return `(${re} + (${im})*i) * exp(-i*k*(${distance}))`
}
