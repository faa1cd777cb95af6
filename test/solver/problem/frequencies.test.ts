import { expect, test } from 'vitest'
import { frequenciesOf } from '../../../src/solver/problem/frequencies.ts'

const of = (keys) => frequenciesOf({ mesh: { file: 'a.msh' }, ...keys })
const hertz = (frequency) => of({ frequency }).map((entry) => entry.frequency)

test('k = ω/c₀, either way round', () => {
  expect(of({ frequency: 343.2 })[0].wavenumber).toBeCloseTo(2 * Math.PI, 14)
  const [{ frequency, wavenumber }] = of({ wavenumber: '2*pi', medium: { speed: 1500 } })
  expect(wavenumber).toBe(2 * Math.PI)
  expect(frequency).toBeCloseTo(1500, 11)
})

test('the speed may depend on the frequency', () => {
  const [low, high] = of({ frequency: [1, 4], medium: { speed: 'sqrt(freq)*2*pi' } })
  expect([low.wavenumber, high.wavenumber]).toEqual([1, 2])
})

test('a range includes its end despite rounding, and never passes it', () => {
  expect(hertz({ from: 0.1, to: 0.7, step: 0.1 })).toEqual([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7])
  expect(hertz({ from: 50, to: 75, step: 10 })).toEqual([50, 60, 70])
  expect(hertz({ from: 1, to: 2, step: 0.33333334 }).at(-1)).toBe(2)
  expect(hertz({ from: 50, to: 50, step: 10 })).toEqual([50])
  expect(hertz({ from: 1, to: 10_000, step: 1 })).toHaveLength(10_000)
})

test('a list keeps its order', () => {
  expect(hertz([300, 100, 200])).toEqual([300, 100, 200])
})

test.each([
  [{}, /frequency is missing/],
  [{ frequency: 1, wavenumber: 1 }, /both given/],
  [{ wavenumber: 0 }, 'wavenumber must be above 0, but is 0.'],
  [{ wavenumber: '1 - 2' }, /but is -1/],
  [{ wavenumber: '8 - i' }, /must be real/],
  [{ frequency: '2*k' }, /must be a constant/],
  [{ frequency: 1e308 }, /frequency .* out of range/],
  [{ frequency: { from: 9, to: 1, step: 1 } }, /frequency.to must be at least/],
  [{ frequency: { from: 1, to: 1e9, step: 1e-9 } }, /10000 at most/],
  [{ frequency: [50, 200], medium: { speed: '100 - freq' } }, /medium.speed .* -100 at 200 Hz/],
  [{ frequency: 1, medium: { speed: '340*k' } }, /only on freq and omega/],
])('%j is refused', (keys, message) => {
  expect(() => of(keys)).toThrow(message)
})
