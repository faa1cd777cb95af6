import { absSquared, entryOf } from '../complex.ts'
import { sidePoints } from '../mesh/cell-points.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { cellOfSide, NONE } from '../mesh/topology.ts'
import { conditionsOf, type Assignment } from '../problem/conditions.ts'
import type { Physics } from '../problem/physics.ts'
import type { SideSums } from './boundaries.ts'

/** The sides of each port, by its name. */
export function portsOf({ input }: Physics, { twins, conditionOfSide }: Assignment): Map<string, number[]> {
  const conditions = conditionsOf(input.problem)
  const ports = new Map(conditions.filter(([, { type }]) => type === 'port').map(([name]) => [name, [] as number[]]))
  if (ports.size > 0)
    twins.forEach((twin, side) => twin === NONE && ports.get(conditions[conditionOfSide[side]][0])?.push(side))
  return new Map([...ports].filter(([, sides]) => sides.length > 0))
}

/** The power that ports send in over the power that leaves by the ports that send none, in decibels. */
export function transmissionLoss(ports: readonly (readonly SideSums[])[]): number | undefined {
  let [incident, transmitted] = [0, 0]
  for (const sides of ports) {
    const sent = sides.reduce((sum, { incidentPower }) => sum + incidentPower, 0)
    incident += sent
    if (sent === 0) transmitted += sides.reduce((sum, { power }) => sum + power, 0)
  }
  const loss = 10 * Math.log10(incident / transmitted)
  return Number.isFinite(loss) ? loss : undefined
}

/**
 * The frequency of a port's first cross mode, from the spread σ of its section along the widest direction:
 * k = π / (√12 σ) is exact for a segment and a rectangle, and 1.5% low for a circle.
 */
export function cutOnFrequency(physics: Physics, mesh: Mesh, { mediumOfCell }: Assignment, sides: number[]): number {
  const pointsOn = sidePoints(mesh, 2 * (mesh.curvature?.order ?? 1))
  const samples: { area: number; at: number[] }[] = []
  let slowest = 0
  for (const side of sides) {
    const { positions, weights } = pointsOn(side)
    const slowness = physics.materials[mediumOfCell[cellOfSide(mesh, side)]].medium.slowness.evaluate(positions, 1)
    slowest = Math.max(slowest, Math.sqrt(absSquared(entryOf(slowness, 0))))
    weights.forEach((area, point) => samples.push({ area, at: [...positions.subarray(3 * point, 3 * point + 3)] }))
  }
  const area = samples.reduce((sum, sample) => sum + sample.area, 0)
  const mean = (of: (at: number[]) => number): number => samples.reduce((sum, s) => sum + s.area * of(s.at), 0) / area
  const centre = [0, 1, 2].map((axis) => mean((at) => at[axis]))
  const moments = centre.map((x, row) => centre.map((y, col) => mean((at) => (at[row] - x) * (at[col] - y))))
  // A flat section has two principal moments, which the traces of the matrix and of its square give.
  const trace = moments[0][0] + moments[1][1] + moments[2][2]
  const squares = moments.flat().reduce((sum, moment) => sum + moment ** 2, 0)
  const widest = (trace + Math.sqrt(Math.max(0, 2 * squares - trace ** 2))) / 2
  return physics.main.speed / slowest / (2 * Math.sqrt(12 * widest))
}
