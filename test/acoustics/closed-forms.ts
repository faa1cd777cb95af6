/** Textbook solutions for the time factor e^{+iωt}, written without the solver's media, walls or free fields. */
import { complex, exp, I, minus, over, plus, scaled, times, type Complex } from '../../src/solver/complex.ts'
import { besselFunction } from '../../src/solver/problem/expression/bessel.ts'
import type { Truth } from './support.ts'

export const RHO_C = 1.204 * 343.2
const ONE = complex(1)

/** e^{−ikx} */
export const travelling = (k: Complex | number, x: number): Complex =>
  exp(times(complex(0, -x), typeof k === 'number' ? complex(k) : k))

export const reflection = (z: Complex, from = complex(RHO_C)): Complex => over(minus(z, from), plus(z, from))

/** A unit wave and its reflection from x = length. */
export const standing =
  (k: Complex | number, length: number, r: Complex): Truth =>
  ([x]) =>
    plus(travelling(k, x), times(r, travelling(k, 2 * length - x)))

/** Air up to x = 0.6, then a medium of wavenumber `inside` and impedance z, whose end at x = 1 reflects `end`. */
export function twoMedia(k: number, inside: Complex, z: Complex, end: number): { u: Truth; r: Complex } {
  const back = scaled(end, travelling(inside, 0.8))
  const r = reflection(times(z, over(plus(ONE, back), minus(ONE, back))))
  const [before, after] = [standing(k, 0.6, r), standing(inside, 0.4, complex(end))]
  const amplitude = over(before([0.6]), after([0]))
  return { r, u: ([x]) => (x < 0.6 ? before([x]) : times(amplitude, after([x - 0.6]))) }
}

export function miki(k: number, frequency: number, sigma: number): { k: Complex; z: Complex } {
  const [a, b] = [-0.632, -0.618].map((power) => ((1000 * frequency) / sigma) ** power)
  return { z: scaled(RHO_C, complex(1 + 5.5 * a, -8.43 * a)), k: scaled(k, complex(1 + 7.81 * b, -11.41 * b)) }
}

const HANKEL = [0, 1].map((order) => besselFunction('hankel2', order))

/** The outgoing cylindrical or spherical Hankel functions of orders 0 to `count`. */
function hankels(dim: number, x: number, count: number): Complex[] {
  const first = times(complex(0, 1 / x), travelling(1, x))
  const values =
    dim === 3
      ? [first, times(first, complex(1 / x, 1))]
      : HANKEL.map((apply) => {
          const z = { re: x, im: 0 }
          apply(z, z)
          return z
        })
  for (let n = 1; n < count; n++) values.push(minus(scaled((2 * n + dim - 2) / x, values[n]), values[n - 1]))
  return values
}

/** A unit plane wave along `axis` on a hard cylinder or sphere of radius a: the total field, and the pattern by cosine. */
export function hardScatterer(
  dim: number,
  k: number,
  a: number,
  axis: number,
): { u: Truth; pattern(cosine: number): Complex } {
  const count = Math.ceil(k * a) + 9
  const onSurface = hankels(dim, k * a, count)
  const phases = [ONE, complex(0, -1), complex(-1), I]
  const weights = Array.from({ length: count }, (_, n) => {
    const slope = minus(scaled(n / (k * a), onSurface[n]), onSurface[n + 1])
    return scaled(dim === 3 ? -(2 * n + 1) : -Math.min(n + 1, 2), times(phases[n % 4], over(complex(slope.re), slope)))
  })
  const series = (cosine: number, radial: (n: number) => Complex): Complex => {
    // Chebyshev's polynomials in 2D, Legendre's in 3D.
    const angular = [1, cosine]
    for (let n = 1; n < count; n++)
      angular.push(
        dim === 2
          ? 2 * cosine * angular[n] - angular[n - 1]
          : ((2 * n + 1) * cosine * angular[n] - n * angular[n - 1]) / (n + 1),
      )
    return weights.reduce((sum, weight, n) => plus(sum, scaled(angular[n], times(weight, radial(n)))), complex(0))
  }
  const far = dim === 3 ? complex(0, 1 / k) : scaled(Math.sqrt(2 / (Math.PI * k)), exp(complex(0, Math.PI / 4)))
  return {
    u(point) {
      const r = Math.hypot(...point)
      const radial = hankels(dim, k * r, count)
      return plus(
        travelling(k, point[axis]),
        series(point[axis] / r, (n) => radial[n]),
      )
    },
    pattern: (cosine) => series(cosine, (n) => over(far, phases[n % 4])),
  }
}

/** Point or line sources in air, each of volume velocity q. */
export const monopoles =
  (k: number, q: number, places: number[][]): Truth =>
  (point) =>
    places.reduce((sum, place) => {
      const dim = place.length
      const [h] = hankels(dim, k * Math.hypot(...place.map((position, axis) => point[axis] - position)), 1)
      return plus(sum, scaled(k * RHO_C * q * (dim === 2 ? 1 / 4 : k / (4 * Math.PI)), h))
    }, complex(0))

/** F of a sphere of radius a whose surface moves at speed v: u = F e^{−ikr} / r. */
export const pulsating = (k: number, a: number, v: number): Complex =>
  times(scaled(RHO_C * v * a, over(complex(0, k * a), complex(1, k * a))), travelling(k, -a))

/** The box of 1 by 0.7 by 0.6 m, whose wall x = 0 moves at 1 mm/s in the shape of the first cross modes. */
export function drivenBox(k: number): Truth {
  const [ky, kz] = [Math.PI / 0.7, Math.PI / 0.6]
  const kx = Math.sqrt(k ** 2 - ky ** 2 - kz ** 2)
  const amplitude = (-k * RHO_C * 0.001) / (kx * Math.sin(kx))
  return ([x, y, z]) => complex(0, amplitude * Math.cos(kx * (1 - x)) * Math.cos(ky * y) * Math.cos(kz * z))
}
