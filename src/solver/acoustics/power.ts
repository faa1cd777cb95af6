import { absSquared, entryOf, plus } from '../complex.ts'
import { valueAt } from '../space/point-values.ts'
import { simplexRule } from '../element/quadrature.ts'
import { cellCount } from '../mesh/mesh.ts'
import { isZero } from '../problem/coefficient.ts'
import type { Monopole } from '../problem/physics.ts'
import type { PowerBalance } from './results.ts'
import type { SideSums } from './boundaries.ts'
import { intensity } from './levels.ts'
import type { SoundField } from './sound-field.ts'

/** A real power below this share of the apparent power is rounding, as in a closed room without losses. */
const ROUNDING = 1e-9

/** Undefined for a monopole in a lossy medium, which dissipates without bound round the point. */
export function powerBalance(sound: SoundField, rim: readonly SideSums[]): PowerBalance | undefined {
  const { monopoles, materials } = sound.physics
  if (monopoles.some(({ medium }) => !materials[medium].isReal)) return undefined
  const inside = volumePowers(sound)
  const fromMonopoles = monopoles.map((source) => monopolePower(sound, source))
  const sources = fromMonopoles.reduce((sum, { power }) => sum + power, inside.power)
  let [entering, leaving] = [0, 0]
  for (const { power, incidentPower } of rim) {
    entering += incidentPower + Math.max(0, -power - incidentPower)
    leaving += Math.max(0, power + incidentPower)
  }
  const apparent = [...rim, ...fromMonopoles, inside].reduce((sum, { apparentPower }) => sum + apparentPower, 0)
  const [gained, spent] = [sources + entering, leaving + inside.dissipated]
  const larger = Math.max(Math.abs(gained), Math.abs(spent))
  const imbalance = larger > ROUNDING * apparent ? (gained - spent) / larger : 0
  return { sources, entering, leaving, dissipated: inside.dissipated, imbalance }
}

type Supply = Pick<SideSums, 'power' | 'apparentPower'>

/** ½ Re(u Q̄) at the source. The part of its own field that is in phase with Q is finite there. */
function monopolePower({ physics, solved }: SoundField, { at, medium, volumeVelocity: q, share }: Monopole): Supply {
  const { free, medium: fluid } = physics.materials[medium]
  const others = plus(valueAt(solved, at)?.u ?? { re: 0, im: 0 }, entryOf(free.evaluate(Float64Array.from(at), 1), 0))
  const omegaRho = physics.k * physics.rhoC * fluid.rho.constant!.re
  const resistance = omegaRho * (at.length === 2 ? 1 / 4 : (physics.k * fluid.slowness.constant!.re) / (4 * Math.PI))
  const own = (resistance * absSquared(q)) / (2 * share)
  return {
    power: own + (others.re * q.re + others.im * q.im) / 2,
    apparentPower: own + Math.sqrt(absSquared(others) * absSquared(q)) / 2,
  }
}

/** The source supplies ½ Re(u q̄) with q = i · data / ρ₀c₀, and a medium takes −k (Im κ |u|² + Im ρ |p|²) / 2ρ₀c₀. */
function volumePowers(sound: SoundField): Supply & { dissipated: number } {
  const { mesh, order } = sound.solved
  const { k, rhoC } = sound.physics
  const sample = sound.at(simplexRule(mesh.dim, 2 * order + (mesh.curvature ? 2 : 0)))
  let [power, apparentPower, dissipated] = [0, 0, 0]
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const { medium, source: data, isReal, isLayer } = sound.materialOf(cell)
    if (isLayer || (isReal && isZero(data))) continue
    const { positions, weights, total } = sample(cell)
    const [source, kappa, rho] = [data, medium.kappa, medium.rho].map((each) =>
      each.evaluate(positions, weights.length),
    )
    weights.forEach((volume, point) => {
      const first = point * (mesh.dim + 1)
      const [u, given] = [entryOf(total, first), entryOf(source, point)]
      let fluxSquared = 0
      for (let axis = 1; axis <= mesh.dim; axis++) fluxSquared += absSquared(entryOf(total, first + axis))
      power += volume * intensity(u, given, rhoC)
      apparentPower += (volume * Math.sqrt(absSquared(u) * absSquared(given))) / (2 * rhoC)
      dissipated -=
        (volume * k * (kappa[2 * point + 1] * absSquared(u) + rho[2 * point + 1] * fluxSquared)) / (2 * rhoC)
    })
  }
  return { power, apparentPower, dissipated }
}
