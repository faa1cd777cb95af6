import fc from 'fast-check'
import { expect, test } from 'vitest'
import { markBulk } from '../../../src/solver/study/marking.ts'

const mark = (indicators, fraction) => [...markBulk(Float64Array.from(indicators), fraction)]

test('the marked cells are the fewest that hold the share, worst and lowest first', () => {
  // Whole numbers and sixteenths keep every sum exact.
  const property = fc.property(fc.array(fc.nat(12), { maxLength: 40 }), fc.integer({ min: 1, max: 16 }), (etaSq, n) => {
    const worstFirst = [...etaSq.keys()].toSorted((a, b) => etaSq[b] - etaSq[a] || a - b)
    const held = (count) => worstFirst.slice(0, count).reduce((sum, cell) => sum + etaSq[cell], 0)
    let count = 0
    while (held(count) < (n / 16) * held(etaSq.length)) count++
    expect(mark(etaSq, n / 16)).toEqual(worstFirst.slice(0, count).toSorted((a, b) => a - b))
  })
  fc.assert(property, { seed: 1, numRuns: 500 })
})

test('rounding loses no cell at either end of the range', () => {
  expect(mark([1e-40, 1, 0, 1e-20], 1)).toEqual([0, 1, 3])
  expect(mark([1, 3, 2], 1e-30)).toEqual([1])
})

test.each([
  [[1], 0],
  [[1], 1.1],
  [[1], NaN],
  [[1, NaN], 0.5],
  [[1, Infinity], 0.5],
  [[2, -1], 0.5],
])('%j with fraction %d is an error', (indicators, fraction) => {
  expect(() => mark(indicators, fraction)).toThrow(RangeError)
})
