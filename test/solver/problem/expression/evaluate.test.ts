import { expect, test } from 'vitest'
import { evaluateConstant } from '../../../../src/solver/problem/expression/index.ts'
import { compile, expectNear, valueAt } from './support.ts'
import values from './values.json'

test('elementary functions agree with mpmath, on their cuts too', () => {
  for (const [name, [x, y], value] of values.elementary) expectNear(valueAt(`${name}(x + i*y)`, x, y), value, 2e-15)
})

test('Bessel and Hankel functions agree with mpmath all over the plane', () => {
  for (const [order, [x, y], ...wanted] of values.bessel) {
    for (const [index, name] of ['besselj', 'bessely', 'hankel1', 'hankel2'].entries()) {
      expectNear(valueAt(`${name}(${order}, x + i*y)`, x, y), wanted[index], 5e-14)
    }
  }
})

test.each([0, 0.4, 12])('the Wronskian of order %d holds across many octaves', (order) => {
  const points = Float64Array.from({ length: 9000 }, (_, at) => (at % 3 ? 0 : 1e-4 * 1.002 ** at))
  const product = (a, b) => `besselj(${a}, x)*bessely(${b}, x)`
  const wronskian = compile(`(${product(order + 1, order)} - ${product(order, order + 1)})*pi*x/2`).evaluate(
    points,
    3000,
  )
  for (let p = 0; p < 3000; p++) expectNear(wronskian.subarray(2 * p), [1, 0], 2e-14)
})

test('J is exact at 0 and real on the real axis', () => {
  expect([0, 1, -2, 0.5].map((order) => valueAt(`besselj(${order}, x)`)[0])).toEqual([1, 0, 0, 0])
  expect(valueAt('besselj(0, x)', 1e-320)).toEqual([1, 0])
  expect(valueAt('besselj(3, x)', -7.3)).toEqual([-valueAt('besselj(3, x)', 7.3)[0], 0])
})

test('r is spherical', () => {
  expect(valueAt('r', 2, -3, 6)).toEqual([7, 0])
})

test.each([
  [1, -1e-17, 0],
  [1e-6, -1e-17, 0],
  [-0, 0, 0],
  [-1, -0, Math.PI],
  [-1e-17, -1, 1.5 * Math.PI],
  [1, -1e-6, 2 * Math.PI - 1e-6],
])('theta at (%d, %d) is %d', (x, y, theta) => {
  expectNear(valueAt('theta', x, y), [theta, 0], 1e-15)
})

test('the side of a cut does not depend on the sign of a zero', () => {
  expect(valueAt('sqrt(conj(x))', -4)).toEqual([0, 2])
  expectNear(valueAt('x^(1/3)', -8), [1, Math.sqrt(3)], 1e-15)
  expect(valueAt('x^101', -1)).toEqual([-1, 0])
})

test('a point has the same value in any batch', () => {
  const expression = compile('sqrt(x)*besselj(0.3, k*x)/(2 + log(x)) + x^3')
  const points = Float64Array.from({ length: 3000 }, (_, at) => (at % 3 ? 0 : at / 300 - 2.001))
  const together = expression.evaluate(points, 1000).slice()
  const alone = Array.from({ length: 1000 }, (_, p) => [...expression.evaluate(points.subarray(3 * p), 1)]).flat()
  expect(together.every((part, at) => part === alone[at])).toBe(true)
  expect(expression.evaluate(points, 500).buffer).toBe(expression.evaluate(points, 1000).buffer)
  expect(expression.evaluate(points, 0)).toHaveLength(0)
})

test('constant is set only where neither position nor normal counts', () => {
  expect(compile(2.5).constant).toEqual({ re: 2.5, im: 0 })
  expect(compile('k*(1 - 2*i)').constant).toEqual({ re: 3, im: -6 })
  expect([compile('k*x').constant, compile('nx').constant]).toEqual([undefined, undefined])
  expect([...compile('k*i').evaluate(new Float64Array(6), 2)]).toEqual([0, 3, 0, 3])
})

test('each point has its own normal, which is needed', () => {
  const expression = compile('nx + 10*ny + i*nz')
  expect([...expression.evaluate([0, 0, 0, 0, 0, 0], 2, [1, 2, 3, 4, 5, 6])]).toEqual([21, 3, 54, 6])
  expect(() => expression.evaluate([0, 0, 0], 1)).toThrow(/source uses nx/)
})

test.each([
  ['1/(x - 1)', 'source is not a finite number at (x, y, z) = (1, 2, 0) m: it divides by zero there.'],
  ['2 + log(y - 2)', /\(1, 2, 0\) m: log is infinite/],
  ['hankel2(0, x - 1)', /hankel2 is infinite/],
  ['besselj(0, 1e20*(x - 5))', /besselj is infinite or too large/],
  ['max(sqrt(x - 2), 1)', /real numbers only/],
  ['0/0', 'source is not a finite number.'],
  ['1/(freq - 100)', /at 100 Hz/],
  [NaN, /not a finite number/],
])('%j is refused where it is not finite', (text, message) => {
  expect(() => compile(text).evaluate([5, 5, 0, 1, 2, 0], 2)).toThrow(message)
})

test('a constant may use only what it is given', () => {
  expect(evaluateConstant('300 + i*freq/10', { freq: 400 }, 'speed')).toEqual({ re: 300, im: 40 })
  expect(() => evaluateConstant('300 + x', { freq: 400 }, 'speed')).toThrow(/speed has "x" at column 7 .* only on freq/)
  expect(() => evaluateConstant('k', {}, 'wavenumber')).toThrow(/must be a constant/)
})
