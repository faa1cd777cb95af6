import fc from 'fast-check'
import { expect, test } from 'vitest'
import { InputError } from '../../../../src/solver/input-error.ts'
import { compile, valueAt } from './support.ts'

test.each([
  ['1 + 2*3 - 4/8', 6.5],
  ['8/4/2', 1],
  ['8 - 4 - 2', 2],
  ['-x^2', -9],
  ['(-x)^2', 9],
  ['2^-1', 0.5],
  ['2^3^2', 512],
  ['2^-x^2', 2 ** -9],
  ['2*-x^2*3', -54],
  ['2^-1*4', 2],
  ['x**2', 9],
  ['1 - -+x', 4],
  ['1.5D2 + 1d-1 + .5E+1 + 2.', 157.1],
  ['COS(Pi) * X', -3],
  ['ln(e^2)', 2],
  ['2×π − π·2', 0],
  ['\t1 +\r\n 2\u00a0', 3],
  ['2i * 0.5j', -1],
  ['k + freq + omega/pi', 303],
])('%j is %d at x = 3', (text, expected) => {
  expect(valueAt(text, 3)[0]).toBeCloseTo(expected, 13)
})

test.each([
  ['sni(x)', 'source has an unknown function "sni" at column 1 of "sni(x)": did you mean "sin"?'],
  ['2*thta', /"thta" at column 3 .* "theta"\?/],
  ['frequency', /"freq"\?/],
  ['1 + j', /column 5 .* "i"\?/],
  ['hankel(0, r)', /"hankel1"\?/],
  ['2x', /operator missing at column 2/],
  ['k(x + 1)', /operator missing at column 2/],
  ['max(1 2)', /operator missing at column 7/],
  ['1,5', /comma at column 2 .* decimals/],
  ['(1,5)', /comma at column 3/],
  ['100 Hz', /unit "Hz" at column 5/],
  ['2*(x + 1', /never closed at column 3/],
  ['sin(x', /"\)" missing at the end/],
  ['x)', /closes nothing at column 2/],
  ['x * / 2', /missing at column 5/],
  ['x^', /missing at the end/],
  ['()', /missing at column 2/],
  ['max(1,)', /argument missing at column 7/],
  ['sin', /without brackets/],
  ['besselj(r)', /1 argument .* besselj\(order, z\)/],
  ['besselj(k*r, 0)', /order comes first/],
  ['besselj(i, r)', /real constant/],
  ['besselj(1e9, r)', /to 1000/],
  ['x > 1', /column 3 .* step/],
  ['1e999', /too large/],
  [' ', /empty/],
  ['constructor', /unknown name/],
  ['__proto__', /unknown name/],
  ['toString(1)', /unknown function/],
  ['x.constructor', /unexpected "\." at column 2/],
  ['x; 1', /unexpected ";"/],
  ['"x"', /unexpected/],
])('%j is refused', (text, message) => {
  expect(() => compile(text)).toThrow(InputError)
  expect(() => compile(text)).toThrow(message)
})

test('a long expression is quoted near its fault', () => {
  expect(() => compile(`${'x + '.repeat(500)}oops`)).toThrow(/column 2001 of "….{30}oops"/)
})

test('the longest sum is evaluated and differentiated, and a longer one refused', () => {
  const sum = `x${'+x'.repeat(9999)}`
  expect(compile(sum).differentiate([2, 0, 0], 1, 2).gradient[0][0]).toBe(10_000)
  expect(() => compile(`${sum}+x`)).toThrow(/20000 at most/)
})

test.each([
  ['(', ')'],
  ['-', ''],
  ['x^', ''],
  ['sin(', ')'],
])('nesting with %j is limited', (open, close) => {
  const nested = (depth) => `${open.repeat(depth)}x${close.repeat(depth)}`
  expect(valueAt(nested(99), 0.5)[0]).not.toBe(0)
  expect(() => compile(nested(3000))).toThrow(/100 levels of nesting/)
})

test('any run of tokens gives a finite number or a message', () => {
  const token = fc.constantFrom(...'x r i 0 2 .5 1e + - * / ^ ( ) , sin( max( hankel2( ? [ . é'.split(' '), ' ')
  const property = fc.property(fc.array(token, { maxLength: 8 }), (tokens) => {
    try {
      return valueAt(tokens.join(''), 0.3, 0.4).every(Number.isFinite)
    } catch (error) {
      return error instanceof InputError
    }
  })
  fc.assert(property, { seed: 1, numRuns: 5000 })
})
