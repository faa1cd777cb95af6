import { absSquared, complex, entryOf, plus, scaled, type Complex } from '../complex.ts'
import { findSide, NONE, type Topology } from '../mesh/topology.ts'
import { conditionsOf } from '../problem/conditions.ts'
import { compileExpression } from '../problem/expression/index.ts'
import type { BoundaryFigures } from './results.ts'
import { intensity, withLevel } from './levels.ts'
import type { SoundField } from './sound-field.ts'

/** Integrals over one side. Powers are in watts, and count outwards. */
export interface SideSums {
  readonly area: number
  readonly pressure: Complex
  readonly power: number
  /** ½ ∫ |u| |v·n| */
  readonly apparentPower: number
  /** Of the wave that a port sends in. */
  readonly incidentPower: number
}

/** Gives the integrals over any side, working each out once. */
export function sideIntegrals(sound: SoundField): (side: number) => SideSums {
  const { rhoC, constants, input } = sound.physics
  const amplitudes = conditionsOf(input.problem).map(([name, condition]) =>
    condition.type === 'port' && condition.incident !== undefined
      ? compileExpression(condition.incident, constants, `boundaries.${name}.incident`)
      : undefined,
  )
  const integrate = (side: number): SideSums => {
    const { positions, normals, areas, u, flux } = sound.traceOn(side)
    const sum = (density: (point: number) => number): number =>
      areas.reduce((total, area, point) => total + area * density(point), 0)
    const amplitude = sound.conditionOf(side) && amplitudes[sound.assignment.conditionOfSide[side]]
    const incident = amplitude?.evaluate(positions, areas.length, normals)
    const beta = incident && sound.materialOf(sound.cellOf(side)).medium.admittance.evaluate(positions, areas.length)
    return {
      area: sum(() => 1),
      pressure: complex(
        sum((point) => u[point].re),
        sum((point) => u[point].im),
      ),
      power: sum((point) => intensity(u[point], flux[point], rhoC)),
      apparentPower: sum((point) => Math.sqrt(absSquared(u[point]) * absSquared(flux[point]))) / (2 * rhoC),
      incidentPower: beta ? sum((point) => beta[2 * point] * absSquared(entryOf(incident, point))) / (2 * rhoC) : 0,
    }
  }
  const known = new Map<number, SideSums>()
  return (side) => known.get(side) ?? known.set(side, integrate(side)).get(side)!
}

export function boundaryFigures(
  sound: SoundField,
  topology: Topology,
  sumsOf: (side: number) => SideSums,
): Record<string, BoundaryFigures> {
  const { mesh } = sound.solved
  const entries = mesh.boundaries.flatMap(({ name, facets }) => {
    let [area, pressure, power, hasWall] = [0, complex(0), 0, false]
    for (let facet = 0; facet < facets.length / mesh.dim; facet++) {
      const found = findSide(mesh, topology, facets, facet)
      if (found === NONE) continue
      // A surface inside the mesh counts once, with the mean of its two sides.
      const sides = [found, topology.twins[found]].filter(
        (side) => side !== NONE && !sound.materialOf(sound.cellOf(side)).isLayer,
      )
      for (const side of sides) {
        const sums = sumsOf(side)
        area += sums.area / sides.length
        pressure = plus(pressure, scaled(1 / sides.length, sums.pressure))
        if (sides.length === 2 && !sound.conditionOf(side)) continue
        power += sums.power
        hasWall = true
      }
    }
    if (area === 0) return []
    return [[name, { area, meanPressure: withLevel(scaled(1 / area, pressure)), ...(hasWall && { power }) }] as const]
  })
  return Object.fromEntries(entries)
}
