import { describe, expect, test } from 'vitest'
import { planeWave, singularCorner, solve } from './support.ts'

/** Ten wavelengths long and one cell high, with hard sides, a given pressure at one end and no reflection at the other. */
const duct = (cellsPerWavelength, order) => ({
  mesh: { shape: 'box', min: [0, 0], max: [10, 1 / cellsPerWavelength], cells: [10 * cellsPerWavelength, 1] },
  order,
  wavenumber: 2 * Math.PI,
  exact: 'exp(-i*k*x)',
  boundaries: { xmin: { type: 'pressure' }, xmax: { type: 'absorbing' } },
  probes: { end: [10, 0.5 / cellsPerWavelength] },
})

// From an independent implementation, for orders 1 to 6. The true amplitude is 1.
test.each([
  [3, [0.0, 0.0, 0.085, 0.856, 0.998, 1.0]],
  [6, [0.0, 0.022, 0.854, 0.999, 1.0, 1.0]],
  [12, [0.0, 0.408, 0.997, 1.0, 1.0, 1.0]],
])('a duct at %i cells a wavelength is damped as expected, and warns when that matters', async (cells, amplitudes) => {
  for (const [index, amplitude] of amplitudes.entries()) {
    const { probes, warnings } = await solve(duct(cells, index + 1))
    expect(Math.abs(Math.hypot(probes.end.re, probes.end.im) - amplitude), `order ${index + 1}`).toBeLessThan(0.002)
    expect(warnings).toEqual(amplitude < 0.9 ? [expect.stringMatching(/under-resolved.*too quiet/)] : [])
  }
})

const nearResonance = (order) => ({
  ...planeWave(2, 6, order, 2.01 * Math.PI),
  exact: 'cos(k*x)',
  boundaries: { xmax: { type: 'velocity' } },
})

const FAMILIES = {
  'a duct': [3, 4, 5, 6].flatMap((m) => [duct(3, m), duct(6, m)]),
  'a closed box near a resonance': [2, 3, 4, 5, 6].map(nearResonance),
  'a plane wave in 2D': [1, 2, 3, 4, 5, 6].flatMap((m) => [planeWave(2, 6, m, 2), planeWave(2, 6, m, 12)]),
  'a plane wave in 3D': [1, 2, 3, 4].map((m) => planeWave(3, 2, m, 3)),
  'a singular corner': [1, 2, 3, 4].flatMap((m) => [singularCorner(m), singularCorner(m, { steps: 5 })]),
}

test.each(Object.keys(FAMILIES))('for %s the true error is 0.2 to 2 times the expected', async (name) => {
  for (const problem of FAMILIES[name]) {
    const { errors, norm, expectedError } = await solve(problem)
    const ratio = Math.min(1, errors!.l2u / norm) / expectedError
    expect(ratio, `order ${problem.order}`).toBeGreaterThan(0.2)
    expect(ratio, `order ${problem.order}`).toBeLessThan(2)
  }
})

describe.each(['direct', 'iterative'])('the %s solver', (solver) => {
  test('keeps p at the floor on cell size', async () => {
    const { errors, warnings } = await solve({ ...planeWave(3, 3, 2, 1.8e-5), solver })
    expect([errors.l2p < 1e-9, warnings]).toEqual([true, []])
  })

  test('does not call an answer good that rounding has spoiled below it', async () => {
    const { errors, expectedError, warnings } = await solve({ ...planeWave(2, 8, 3, 3.4e-6), solver })
    expect([errors.l2p > 1e-4, expectedError]).toEqual([true, 1])
    expect(warnings).toEqual([
      expect.stringMatching(/Do not use it/),
      expect.stringMatching(/k·h = 6\.0e-7, where rounding/),
    ])
  })
})

test('far below the floor, the breakdown is bad input that names its cause', async () => {
  await expect(solve(planeWave(2, 4, 3, 1e-9))).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining('small against the wavelength'),
  })
})

test('a model that nothing drives is zero, and says so', async () => {
  const { norm, warnings } = await solve({ ...planeWave(2, 2, 2, 1), exact: undefined })
  expect([norm, warnings]).toEqual([0, [expect.stringMatching(/Nothing drives/)]])
})

test('an answer whose J is all rounding is not called spoiled', async () => {
  const { errors, warnings } = await solve({ ...planeWave(2, 8, 6, 5.657e-5), solver: 'direct' })
  expect([errors.l2p < 1e-9, warnings]).toEqual([true, []])
})
