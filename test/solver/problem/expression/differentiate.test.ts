import { expect, test } from 'vitest'
import { compile, expectNear, k, valueAt } from './support.ts'
import values from './values.json'

const jetAt = (text, [x, y, z = 0], dim = 2) => compile(text).differentiate([x, y, z], 1, dim)

test.each(values.fields)('%s at %j agrees with mpmath', (text, point, value, gradient, laplacian) => {
  const jet = jetAt(text, point, point.length)
  const scale = Math.hypot(...value, ...gradient.flat(), ...laplacian)
  expectNear(jet.value, value, 1e-14)
  expect(jet.gradient).toHaveLength(point.length)
  gradient.forEach((slope, axis) => expectNear(jet.gradient[axis], slope, 1e-14, scale))
  expectNear(jet.laplacian, laplacian, 1e-14, scale)
})

test('both derivatives of every elementary function agree with mpmath, on the cuts too', () => {
  for (const [name, [x, y], , first, second] of values.elementary) {
    const jet = jetAt(`${name}(x + i*${y})`, [x, 0])
    expectNear(jet.gradient[0], first, 2e-14)
    expectNear(jet.laplacian, second, 2e-14)
  }
})

test.each([1, 1e-3, 1e-6])('the corner singularity keeps its digits at r = %d', (r) => {
  const theta = 4
  const point = [r * Math.cos(theta), r * Math.sin(theta)]
  const harmonic = jetAt('r^(2/3)*sin(2*theta/3)', point)
  const slope = (2 / 3) * r ** (-1 / 3)
  expectNear(harmonic.gradient[0], [-slope * Math.sin(theta / 3), 0], 1e-14, slope)
  expectNear(harmonic.gradient[1], [slope * Math.cos(theta / 3), 0], 1e-14, slope)
  // The Laplacian is a sum of terms of this size.
  const term = slope / r
  expectNear(harmonic.laplacian, [0, 0], 1e-14, term)
  const wave = jetAt('besselj(2/3, k*r)*sin(2*theta/3)', point)
  expectNear(wave.laplacian, [-k * k * wave.value[0], 0], 1e-14, term)
})

test.each([1e-3, 1e-9, 1e-17, 0])('J₀(kr) solves the Helmholtz equation at r = %d', (r) => {
  const { value, gradient, laplacian } = jetAt('besselj(0, k*r)', [0.6 * r, 0.8 * r])
  expectNear(laplacian, [-k * k * value[0], 0], 1e-14)
  expectNear(gradient[0], [-0.6 * k * valueAt('besselj(1, k*x)', r)[0], 0], 1e-14, r || 1e-20)
})

test('smooth functions have derivatives where their parts vanish', () => {
  expectNear(jetAt('cos(k*r)', [0, 0, 0], 3).laplacian, [-3 * k * k, 0], 1e-14)
  expectNear(jetAt('besselj(1, k*x)', [0, 1]).gradient[0], [k / 2, 0], 1e-15)
  expectNear(jetAt('x^2 + x^2.5', [0, 1]).laplacian, [2, 0], 0)
})

test.each(['r', 'r^(2/3)', 'theta', 'r^2*theta', 'sqrt(x)'])('%s has no derivatives at the origin', (text) => {
  expect(() => jetAt(text, [0, 0])).toThrow('source has no finite derivatives at (x, y, z) = (0, 0, 0) m.')
})

test('a value that is not finite is refused as such', () => {
  expect(() => jetAt('1/r', [0, 0])).toThrow(/not a finite number .* divides by zero/)
})

test('the limit at the origin leaves the rest of its batch alone', () => {
  const { laplacian } = compile('r^4 + r^2').differentiate([1, 0, 0, 0, 0, 0, 0, 2, 0], 3, 2)
  for (const [p, wanted] of [20, 4, 68].entries()) expectNear(laplacian.subarray(2 * p), [wanted, 0], 1e-15)
})
