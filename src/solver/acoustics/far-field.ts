import { complex, entryOf, exp, minus, scaled, times } from '../complex.ts'
import { InputError } from '../input-error.ts'
import { vectorAt } from '../mesh/vector.ts'
import type { Case } from '../problem/case.ts'
import { FreeField } from '../problem/free-field.ts'
import type { FarField } from './results.ts'
import { rounded } from '../text/format.ts'
import { findEnclosure } from './enclosure.ts'
import { withLevel } from './levels.ts'
import { normalFlux, type SoundField } from './sound-field.ts'

type Request = NonNullable<Case['farField']>

const DEFAULT_STEP = 2

export function checkFarField({ plane = 'xy' }: Request, dim: number): void {
  if (dim === 2 && plane !== 'xy') throw new InputError(`farField.plane is ${plane}, but the mesh is 2D.`)
}

/**
 * The pattern of the outgoing field, or why there is none. Far away the Kirchhoff–Helmholtz integral becomes
 * F(d) = C ∫ (ik d·n u − ∂u/∂n) e^{ik d·y} dS, with C = 1/4π in 3D and e^{−iπ/4} / √(8πk) in 2D.
 */
export function farFieldOf(sound: SoundField, rim: readonly number[], request: Request): FarField | string {
  const { physics } = sound
  const { dim } = sound.solved.mesh
  const enclosure = findEnclosure(sound, rim)
  if (typeof enclosure === 'string') return enclosure
  const materials = new Set(enclosure.sides.map((side) => sound.materialOf(sound.cellOf(side))))
  const [{ medium, isReal }] = materials
  if (materials.size > 1 || !isReal) return 'the open boundary must lie in one medium without losses'
  if (physics.incident && medium !== physics.materials[0].medium) return 'the open boundary must lie in the main medium'
  const incident = new FreeField(physics.incident ? [physics.incident] : [], dim)
  const [k, kRho] = [physics.k * medium.slowness.constant!.re, physics.k * medium.rho.constant!.re]

  const { plane = 'xy', step = DEFAULT_STEP } = request
  const [first, second] = [...plane].map((letter) => 'xyz'.indexOf(letter))
  const angles = Array.from({ length: Math.ceil(360 / step - 1e-9) }, (_, index) => rounded(index * step, 12))
  const [cosines, sines] = [Math.cos, Math.sin].map((of) =>
    Float64Array.from(angles, (angle) => of((angle * Math.PI) / 180)),
  )
  const sums = new Float64Array(2 * angles.length)

  for (const side of enclosure.sides) {
    const { positions, normals, areas, u: total, flux } = sound.traceOn(side)
    const known = incident.evaluate(positions, areas.length)
    areas.forEach((area, point) => {
      const iku = times(complex(0, k * area), minus(total[point], entryOf(known, point * (dim + 1))))
      const slope = scaled(kRho * area, minus(flux[point], normalFlux(known, point, normals, dim)))
      const [position, normal] = [vectorAt(positions, point), vectorAt(normals, point)]
      for (const { axes, origin } of enclosure.images) {
        const along = (axis: number, vector: readonly number[]): number =>
          vector.reduce((sum, part, at) => sum + part * axes[at][axis], 0)
        const [x, y] = [first, second].map((axis) => k * (along(axis, position) + origin[axis]))
        const [nx, ny] = [along(first, normal), along(second, normal)]
        for (let angle = 0; angle < angles.length; angle++) {
          const obliquity = cosines[angle] * nx + sines[angle] * ny
          const phase = cosines[angle] * x + sines[angle] * y
          const re = obliquity * iku.re - slope.re
          const im = obliquity * iku.im - slope.im
          const cos = Math.cos(phase)
          const sin = Math.sin(phase)
          sums[2 * angle] += re * cos - im * sin
          sums[2 * angle + 1] += re * sin + im * cos
        }
      }
    })
  }
  const factor =
    dim === 3 ? complex(1 / (4 * Math.PI)) : scaled((8 * Math.PI * k) ** -0.5, exp(complex(0, -Math.PI / 4)))
  return { angles, pattern: angles.map((_, angle) => withLevel(times(factor, entryOf(sums, angle)))) }
}
