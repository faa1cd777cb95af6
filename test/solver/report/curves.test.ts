import { describe, expect, test } from 'vitest'
import { fittedSlope } from '../../../src/solver/report/convergence.ts'
import { curveRows, directivityRows, responseRows, toCsv } from '../../../src/solver/report/csv.ts'
import { polarSvg, ringLevels } from '../../../src/solver/report/directivity.ts'
import { logLabels, logRange, logTicks } from '../../../src/solver/report/log-axis.ts'
import { balanceFacts } from '../../../src/solver/report/power.ts'
import { chartsOf, responseCurve } from '../../../src/solver/report/response.ts'
import { firstCutOn } from '../../../src/solver/report/series.ts'
import { condensed } from '../../../src/solver/report/warnings.ts'

const step = (figures = {}) => ({ expectedError: 0.001, probes: {}, warnings: [], ...figures })
const at = (frequency, ...steps) => ({ frequency, steps })
const power = { sources: 0, entering: 2, leaving: 1.5, dissipated: 0, imbalance: 0.25 }

const RESULTS = [
  at(300, step({ transmissionLoss: 9, expectedError: 0.5, crossModesAbove: 250 })),
  at(100, step({ transmissionLoss: 1, expectedError: 1 }), step({ transmissionLoss: 2, probes: { mic: { spl: 80 } } })),
  at(200, step({ probes: { mic: { spl: null } }, power })),
  at(400),
]

test('a response takes the last step of each solved frequency, in rising order, with gaps and marks', () => {
  const curve = responseCurve(RESULTS, chartsOf(RESULTS)[0].quantities[0])
  expect(curve).toMatchObject({ x: [100, 200, 300], y: [2, NaN, 9], doubtful: [false, false, true] })
  expect(firstCutOn([curve])).toBe(250)
  expect(firstCutOn([responseCurve(RESULTS.slice(1), { label: '', read: () => 0 })])).toBeUndefined()
})

test('the file of a sweep has a column for each curve that there is, and says which rows to doubt', () => {
  expect(toCsv(responseRows(RESULTS)).split('\r\n')).toEqual([
    'Frequency (Hz),Transmission loss (dB),SPL at mic (dB),Power entering (W),Power leaving (W),Expected error (%),Note',
    '100,2,80,,,0.1,',
    '200,,,2,1.5,0.1,',
    '300,9,,,,50,"not reliable, cross modes"',
    '',
  ])
})

test('curves of runs with other frequencies share the rows that they can', () => {
  const series = [
    { label: 'A', x: [20, 100], y: [1, 2] },
    { label: 'B', x: [3, 20], y: [3, 4] },
  ]
  expect(toCsv(curveRows('Hz', series))).toBe('Hz,A,B\r\n3,,3\r\n20,1,4\r\n100,2,\r\n')
})

test.each([
  ['=1+1', "'=1+1"],
  ['@mic', "'@mic"],
  [' -x', "' -x"],
  ['SPL at a;=1+1', `"SPL at a;'=1+1"`],
  ['a\n+b', `"a\n'+b"`],
  ['left-hand "mic"', '"left-hand ""mic"""'],
])('the name %j stays text in a spreadsheet, and a negative number a number', (name, written) => {
  expect(toCsv([[name, -2]])).toBe(`${written},-2\r\n`)
})

test('the file of a far field has a row an angle and a column a frequency', () => {
  const farField = (...levels) => ({ angles: [0, 180], pattern: levels.map((spl) => ({ spl })) })
  const results = [
    at(200, step({ farField: farField(70, null), expectedError: 1 })),
    at(100, step({ farField: farField(60, 50) })),
  ]
  expect(directivityRows(results)).toEqual([
    ['Angle (°)', 'SPL at 1 m and 100 Hz (dB)', 'SPL at 1 m and 200 Hz, not reliable (dB)'],
    [0, 60, 70],
    [180, 50, NaN],
  ])
})

test('a polar plot runs anticlockwise from the right, with a null at the centre', () => {
  const series = [{ label: '<b>', x: [0, 90, 180, 270], y: [80, 60, NaN, -5] }]
  expect(ringLevels(series)).toEqual([40, 50, 60, 70, 80])
  const svg = polarSvg(series, 252)
  const points = /points="([^"]*)"/.exec(svg)![1].split(/[ ,]/)
  expect(points.map((text) => Number(text) + 0)).toEqual([100, 0, 0, -50, 0, 0, 0, 0])
  expect(svg).not.toContain('<b>')
  expect(ringLevels([{ label: '', x: [0, 180], y: [71.2, 70.9] }])).toEqual([68, 69, 70, 71, 72])
})

test('the balance of power lists the terms that are there', () => {
  expect(balanceFacts(power)).toEqual({ 'Power entering': '2.00e0 W', 'Power leaving': '1.50e0 W', Imbalance: '25%' })
})

test('of warnings that differ only in their figures, the worst stands for all', () => {
  const poor = (hertz, size) => `At ${hertz} Hz: Its expected error is ${size}. Refine.`
  const others = ['At 50 Hz: The wall "1" amplifies.', 'At 50 Hz: The wall "2" amplifies.', 'No source.']
  expect(condensed([poor(1, 'about 9%'), poor('2, 3', '100% or more'), ...others, poor(4, 'about 20%')])).toEqual([
    `${poor('2, 3', '100% or more')} This is the worst of 3 such warnings: see the table of frequencies.`,
    ...others,
  ])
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

describe('the fitted slope', () => {
  const unknowns = [100, 170, 400, 900, 2500, 8000]

  test('is the exponent of a power law, whatever the first steps did', () => {
    const errors = unknowns.map((n, step) => (step < 2 ? 1 : 7 * n ** -1.5))
    expect(fittedSlope(unknowns, errors)).toBeCloseTo(-1.5, 12)
  })

  test('is not given without two different points that have a logarithm', () => {
    expect(fittedSlope([100], [1])).toBeUndefined()
    expect(fittedSlope([100, 100], [1, 2])).toBeUndefined()
    expect(fittedSlope([100, 200], [0, NaN])).toBeUndefined()
  })
})
