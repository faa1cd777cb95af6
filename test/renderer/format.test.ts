import { expect, test } from 'vitest'
import { toCsv } from '../../src/solver/report/csv.ts'
import { logLabels, logRange, logTicks } from '../../src/solver/report/log-axis.ts'
import { formatComplex, formatLength, formatNumber, formatPercent, parseNumber } from '../../src/solver/text/format.ts'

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

test('a name stays plain text in a spreadsheet, and a negative number stays a number', () => {
  expect(toCsv([['=1+1', 'a "b", c', -1.5, NaN, undefined]])).toBe(`'=1+1,"a ""b"", c",-1.5,,\r\n`)
})

test.each([
  [1e-14, 3],
  [2100, 2400],
  [7, 7],
  [11, 900],
])('a logarithmic axis from %d to %d holds its data and a few labelled ticks', (min, max) => {
  const [low, high] = logRange(min, max)
  expect(low).toBeLessThan(min)
  expect(high).toBeGreaterThan(max)
  const labels = logLabels(logTicks(low, high))
  expect(labels.length).toBeGreaterThanOrEqual(1)
  expect(labels.length).toBeLessThanOrEqual(7)
  expect(new Set(labels).size).toBe(labels.length)
})
