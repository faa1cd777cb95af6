/**
 * Fields that are known in closed form: an incident wave and the monopoles. A monopole's p is not square-integrable,
 * so each cell solves for the total field less the free fields of its medium.
 */
import { complex, entryOf, exp, I, minus, over, plus, scaled, times, type Complex } from '../complex.ts'
import { pointwise, type Coefficient } from './coefficient.ts'
import { besselFunction } from './expression/bessel.ts'

/** Adds u and then each component of p at the point that starts at `points[first]`, as pairs from `out[at]` on. */
export type Wave = (points: Float64Array, first: number, out: Float64Array, at: number) => void

/** A e^{−ik d·x} in the main medium, where p = −i d u. `direction` is a unit vector. */
export function planeWave(amplitude: Complex, k: number, direction: readonly number[]): Wave {
  return (points, first, out, at) => {
    let phase = 0
    for (let axis = 0; axis < direction.length; axis++) phase -= k * direction[axis] * points[first + axis]
    const u = times(amplitude, exp(complex(0, phase)))
    out[at++] += u.re
    out[at++] += u.im
    for (const part of direction) {
      out[at++] += part * u.im
      out[at++] -= part * u.re
    }
  }
}

/** The outgoing solution G of −ΔG − k²G = δ, and its derivative, at distance r. */
function greensFunction(dim: number, k: Complex): (r: number) => [value: Complex, slope: Complex] {
  const ik = times(I, k)
  if (dim === 3)
    return (r) => {
      const value = scaled(1 / (4 * Math.PI * r), exp(scaled(-r, ik)))
      return [value, times(complex(-ik.re - 1 / r, -ik.im), value)]
    }
  const [hankel0, hankel1] = [0, 1].map((order) => besselFunction('hankel2', order))
  return (r) => {
    const [h0, h1] = [{ ...scaled(r, k) }, { ...scaled(r, k) }]
    hankel0(h0, h0)
    hankel1(h1, h1)
    return [times(complex(0, -1 / 4), h0), scaled(1 / 4, times(ik, h1))]
  }
}

/** u = strength · G about `centre`, in a medium of wavenumber `k`, where ∇u = kRho · p. */
export function monopole(centre: readonly number[], strength: Complex, k: Complex, kRho: Complex): Wave {
  const dim = centre.length
  const green = greensFunction(dim, k)
  const fluxStrength = over(strength, kRho)
  return (points, first, out, at) => {
    let squared = 0
    for (let axis = 0; axis < dim; axis++) squared += (points[first + axis] - centre[axis]) ** 2
    // Its own field is left out at the source itself, where it is infinite.
    if (squared === 0) return
    const r = Math.sqrt(squared)
    const [value, slope] = green(r)
    const [u, radial] = [times(strength, value), times(fluxStrength, slope)]
    out[at++] += u.re
    out[at++] += u.im
    for (let axis = 0; axis < dim; axis++) {
      const cosine = (points[first + axis] - centre[axis]) / r
      out[at++] += cosine * radial.re
      out[at++] += cosine * radial.im
    }
  }
}

/** A sum of waves. */
export class FreeField {
  readonly waves: readonly Wave[]
  private readonly dim: number
  private values = new Float64Array(0)

  constructor(waves: readonly Wave[], dim: number) {
    this.waves = waves
    this.dim = dim
  }

  get isZero(): boolean {
    return this.waves.length === 0
  }

  without(waves: readonly (Wave | undefined)[]): FreeField {
    return new FreeField(
      this.waves.filter((wave) => !waves.includes(wave)),
      this.dim,
    )
  }

  /** By point, then component: (re, im). The next call overwrites the result. */
  evaluate(points: Float64Array, count: number): Float64Array {
    const width = 2 * (this.dim + 1)
    if (this.values.length < width * count) this.values = new Float64Array(width * count)
    const values = this.values.fill(0, 0, width * count)
    for (const wave of this.waves)
      for (let point = 0; point < count; point++) wave(points, 3 * point, values, width * point)
    return values
  }

  /** data − (sign · n·p + factor · u): what a term on a face asks of the rest of the field. */
  takenFrom(data: Coefficient, sign: number, factor: Coefficient): Coefficient {
    if (this.isZero) return data
    const { dim } = this
    return pointwise((points, count, normals) => {
      const [given, factors] = [data.evaluate(points, count, normals), factor.evaluate(points, count, normals)]
      const values = this.evaluate(points, count)
      return (point) => {
        let sum = times(entryOf(factors, point), entryOf(values, point * (dim + 1)))
        for (let axis = 0; axis < dim; axis++)
          sum = plus(sum, scaled(sign * normals![3 * point + axis], entryOf(values, point * (dim + 1) + 1 + axis)))
        return minus(entryOf(given, point), sum)
      }
    })
  }
}
