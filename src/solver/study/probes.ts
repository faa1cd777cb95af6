import type { Complex } from '../complex.ts'
import { FieldSampler, type Field } from '../element/field.ts'
import { CellLocator } from '../mesh/locate.ts'
import { METRES_PER_UNIT, type Case } from '../problem/case.ts'
import type { StepFigures } from './results.ts'

const REFERENCE_PRESSURE = 20e-6

/** The sound pressure level in decibels of a peak amplitude in pascals. */
export const soundPressureLevel = ({ re, im }: Complex): number =>
  20 * Math.log10(Math.hypot(re, im) / (Math.SQRT2 * REFERENCE_PRESSURE))

/** u at each of a case's probes. One that lies outside the mesh gives a warning instead. */
export function readProbes(problem: Case, field: Field): { values: StepFigures['probes']; warnings: string[] } {
  const probes = Object.entries(problem.probes ?? {})
  const warnings: string[] = []
  if (probes.length === 0) return { values: {}, warnings }
  const [locator, sampler] = [new CellLocator(field.mesh), new FieldSampler(field)]
  const unit = problem.mesh.unit ?? 'm'
  const values = probes.flatMap(([name, point]) => {
    const found = locator.find(point.map((position) => position * METRES_PER_UNIT[unit]))
    if (!found) {
      warnings.push(`The probe "${name}" at (${point.join(', ')}) ${unit} is outside the mesh, so it has no value.`)
      return []
    }
    const u = sampler.at(found.cell, found.barycentric)
    const level = soundPressureLevel(u)
    return [[name, { ...u, spl: Number.isFinite(level) ? level : null }] as const]
  })
  return { values: Object.fromEntries(values), warnings }
}
