// What a field leaves over of the weak form when the walls move to their true places, to first order in the gaps.
import { absSquared, complex, entryOf, minus, over, plus, scaled, times, type Complex } from '../../complex.ts'
import type { Location } from '../../mesh/locate.ts'
import type { Vector } from '../../mesh/vector.ts'
import type { Coefficient } from '../../problem/coefficient.ts'
import { conditionsOf } from '../../problem/conditions.ts'
import type { FreeField } from '../../problem/free-field.ts'
import type { Physics } from '../../problem/physics.ts'
import { isOpen } from '../../problem/walls.ts'
import type { CellValues } from '../../space/cell-values.ts'
import type { WallSample } from './samples.ts'

/** A function at a point, and then the components of its gradient. */
export type Jet = readonly Complex[]

/** One sample's part of the residual r(v) = Σ weights · (the jet of v). */
export interface Term {
  readonly sample: WallSample
  readonly weights: Jet
  /** The total field there. */
  readonly field: Jet
  /** k·|n·p|, on a wall through which the case drives the model or measures it. Elsewhere 0. */
  readonly flux: number
  /** The size of the wall's data: the load on a function of size 1. */
  readonly load: number
}

export const abs = (value: Complex): number => Math.sqrt(absSquared(value))

export const jetProduct = (a: Jet, b: Jet): Complex =>
  a.reduce((sum, part, at) => plus(sum, times(part, b[at])), complex(0))

const alongNormal = (jet: Jet, normal: Vector): Complex =>
  jet.reduce((sum, part, at) => (at === 0 ? sum : plus(sum, scaled(normal[at - 1], part))), complex(0))

/** Gives the jet of the solved field plus some free fields, whose ∇u is kρp. */
export function jetAt(values: CellValues, free: FreeField, position: Float64Array, kRho: Complex): Jet {
  const [known, gradient] = [free.evaluate(position, 1), values.gradientOfU()]
  const slopes = Array.from({ length: values.map.dim }, (_, axis) =>
    plus(entryOf(gradient, axis), times(kRho, entryOf(known, 1 + axis))),
  )
  return [plus(entryOf(values.u(), 0), entryOf(known, 0)), ...slopes]
}

/**
 * With g the gap, δA the lost area, q = (1/ρ) ∂u/∂n and ∇ along the wall, r(v) is the integral of
 * - on a Robin wall: g (∇u·∇v/ρ − k²κ u v + k·factor·∂u/∂n v) − δA q v
 * - on a wall of given pressure: −g q ∂v/∂n
 * - on an interface: g ([1/ρ] ∇u·∇v − k² [κ] u v − [ρ] q ∂v/∂n / ρ), where [·] is this side's less the other's.
 */
export function termsOf(
  physics: Physics,
  samples: readonly { sample: WallSample; location: Location }[],
  valuesAt: (location: Location) => CellValues,
): Term[] {
  const { k, materials, incident } = physics
  const conditions = conditionsOf(physics.input.problem)
  const position = new Float64Array(3)
  return samples.map(({ sample, location }) => {
    const { normal, lostVolume, lostArea, beyond } = sample
    position.set(sample.position)
    const here = (value: Coefficient): Complex => value.constant ?? entryOf(value.evaluate(position, 1, normal), 0)
    const { medium, free, walls } = materials[sample.medium]
    const [rho, kappa] = [here(medium.rho), here(medium.kappa)]
    const inverse = over(complex(1), rho)
    const values = valuesAt(location)
    const field = jetAt(values, free, position, scaled(k, rho))
    const weightsOf = (jet: Jet, ofValue: Complex, along: Complex, across: Complex): Jet => {
      const normalPart = times(minus(across, along), alongNormal(jet, normal))
      return [
        ofValue,
        ...jet
          .slice(1)
          .map((slope, axis) => scaled(lostVolume, plus(times(along, slope), scaled(normal[axis], normalPart)))),
      ]
    }
    const massOf = (jet: Jet, factor: Complex): Complex => scaled(-k * k * lostVolume, times(factor, jet[0]))

    if ('medium' in beyond) {
      const other = materials[beyond.medium].medium
      const along = minus(inverse, over(complex(1), here(other.rho)))
      const across = times(minus(here(other.rho), rho), times(inverse, inverse))
      const weights = weightsOf(field, massOf(field, minus(kappa, here(other.kappa))), along, across)
      return { sample, weights, field, flux: 0, load: 0 }
    }
    const [wall, condition] = [walls[beyond.condition], conditions[beyond.condition][1]]
    const isMeasured = ['velocity', 'port', 'pressure'].includes(condition.type)
    const [data, factor] = [here(wall.data), here(wall.factor)]
    const slope = alongNormal(field, normal)
    const knownU = minus(field[0], entryOf(values.u(), 0))
    if (wall.kind === 'dirichlet') {
      const weights = weightsOf(field, complex(0), complex(0), scaled(-1, inverse))
      const load = k * abs(times(inverse, plus(data, knownU))) * sample.area
      return { sample, weights, field, flux: load > 0 ? abs(times(inverse, slope)) : 0, load }
    }
    // An incident wave passes through an open wall wherever that is.
    const seen =
      incident && isOpen(condition) ? jetAt(values, free.without([incident]), position, scaled(k, rho)) : field
    // The wall's data are written for the solved field. With the free fields put back they are the case's own.
    const solved = free.isZero ? field : jetAt(values, free.without(free.waves), position, rho)
    const knownFlux = times(inverse, minus(alongNormal(seen, normal), alongNormal(solved, normal)))
    const q = plus(scaled(k, minus(data, times(factor, solved[0]))), knownFlux)
    const absorbed = scaled(k * lostVolume, times(times(factor, rho), q))
    const weights = weightsOf(
      seen,
      minus(plus(massOf(seen, kappa), absorbed), scaled(lostArea, q)),
      inverse,
      complex(0),
    )
    const load = abs(plus(q, scaled(k, times(factor, seen[0])))) * sample.area
    return { sample, weights, field, flux: isMeasured ? abs(q) : 0, load }
  })
}
