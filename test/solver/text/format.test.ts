import { expect, test } from 'vitest'
import {
  formatComplex,
  formatLength,
  formatNumber,
  formatPercent,
  parseNumber,
} from '../../../src/solver/text/format.ts'

test.each([
  [0, '0'],
  [-1234.5, '−1230'],
  [0.00099996, '0.001'],
  [1.2345e-7, '1.23e−7'],
  [999_999, '1e6'],
  [NaN, '–'],
])('%d is written %s', (value, text) => expect(formatNumber(value)).toBe(text))

test('a length that rounds up to the next unit takes that unit', () => {
  expect([0.99996, 0.25, 3e-5].map(formatLength)).toEqual(['1 m', '250 mm', '30 µm'])
})

test('shares and complex numbers', () => {
  expect(formatPercent(0.001234)).toBe('0.12%')
  expect(formatPercent(3.8e-7)).toBe('0.000038%')
  expect(formatComplex({ re: 1, im: -1e-8 })).toBe('1 + 0i')
  expect(formatComplex({ re: -0.5, im: -0.25 })).toBe('−0.5 − 0.25i')
})

test('numbers are read as people type them, but never by guessing', () => {
  expect([' 1,5 ', '−2e-3', '.5', '0,125'].map(parseNumber)).toEqual([1.5, -0.002, 0.5, 0.125])
  expect(['1,500', '', '0x10', '2*pi', '1,2,3'].map(parseNumber)).toEqual([NaN, NaN, NaN, NaN, NaN])
})
