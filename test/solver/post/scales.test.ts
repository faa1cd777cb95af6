import { expect, test } from 'vitest'
import { QUANTITIES } from '../../../src/solver/post/quantities.ts'
import { digitsFor, levelsOf, scaleOf, ticksOf } from '../../../src/solver/post/scales.ts'
import { emptySpread } from '../../../src/solver/post/spread.ts'

const { real, magnitude, phase, indicator, level } = QUANTITIES
const spread = (min, max, amplitude = max) => ({ min, max, leastPositive: min > 0 ? min : 1e-30, amplitude })

test('a signed field has zero in the middle, and room for its whole period', () => {
  expect(scaleOf(real, spread(0.1, 0.5, 2))).toEqual({ min: -2, max: 2, log: false })
})

test('a constant is not magnified into its noise', () => {
  expect(scaleOf(magnitude, spread(1 - 1e-9, 1))).toEqual({ min: 0, max: 1, log: false })
  expect(scaleOf(magnitude, spread(0.5, 1))).toEqual({ min: 0.5, max: 1, log: false })
})

test('a log scale spans all of a cell quantity, but stops above the zeros of a field', () => {
  expect(scaleOf(indicator, spread(1e-12, 1))).toEqual({ min: 1e-12, max: 1, log: true })
  expect(scaleOf(magnitude, spread(0, 1), { log: true })).toEqual({ min: 1e-6, max: 1, log: true })
  expect(scaleOf(real, spread(-1, 1), { log: true }).log).toBe(false)
})

test('a sound level spans 60 dB at most, and 6 dB at least', () => {
  expect(scaleOf(QUANTITIES.soundLevel, spread(-500, 90))).toEqual({ min: 30, max: 90, log: false })
  expect(scaleOf(QUANTITIES.soundLevel, spread(89.9, 90))).toEqual({ min: 84, max: 90, log: false })
})

test('a locked range is kept', () => {
  expect(scaleOf(real, spread(-1, 1), { range: { min: 3, max: 4 } })).toEqual({ min: 3, max: 4, log: false })
})

test('whatever the values and the settings, a scale can be drawn', () => {
  const ranges = [undefined, { min: 1, max: 1 }, { min: 2, max: 1 }, { min: -1, max: 1 }, { min: -2, max: -1 }]
  for (const quantity of Object.values(QUANTITIES))
    for (const values of [emptySpread(), { ...emptySpread(), min: 0, max: 0 }, spread(3, 3)])
      for (const range of ranges)
        for (const log of [false, true]) {
          const scale = scaleOf(quantity, values, { range, log })
          expect(scale.max - scale.min).toBeGreaterThan(0)
          expect(scale.min).toBeGreaterThan(scale.log ? 0 : -Infinity)
          expect([...levelsOf(quantity, scale, 3, values), ...ticksOf(quantity, scale)].every(Number.isFinite)).toBe(
            true,
          )
        }
})

test('levels lie evenly among the values that the field takes', () => {
  expect(levelsOf(real, { min: -4, max: 4, log: false }, 3, spread(0, 4))).toEqual([1, 2, 3])
  expect(levelsOf(magnitude, { min: 1, max: 1000, log: true }, 2)).toEqual([expect.closeTo(10), expect.closeTo(100)])
  expect(levelsOf(phase, scaleOf(phase, emptySpread()), 4)).toEqual([0, 90, -180, -90])
})

test('a legend has round ticks, and enough digits to tell its ends apart', () => {
  expect(ticksOf(indicator, { min: 3e-1, max: 2e3, log: true })).toEqual([1, 10, 100, 1000])
  expect(ticksOf(level, { min: 0, max: 2, log: false })).toEqual([0, 1, 2])
  expect((1.00004).toPrecision(digitsFor(1.00001, 1.00004))).toBe('1.000040')
})
