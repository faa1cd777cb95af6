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

  test('below it, warns or refuses, and never understates the error of u', async () => {
    const outcomes = new Set()
    for (const kh of [2e-6, 1e-6, 6e-7, 4e-7, 2e-7, 1e-7]) {
      const figures = await solve({ ...planeWave(2, 8, 3, (8 * kh) / Math.SQRT2), solver }).catch((error) => error)
      outcomes.add(figures instanceof Error ? 'refused' : figures.expectedError === 1 ? 'spoiled' : 'solved')
      if (figures instanceof Error) expect(figures.message).toMatch(/Rounding broke|did not converge/)
      else {
        expect(figures.warnings).toContainEqual(expect.stringMatching(/where rounding may affect p/))
        expect(figures.errors.l2u).toBeLessThan(Math.max(1e-14, 10 * figures.expectedError))
      }
    }
    expect([...outcomes]).toEqual(['solved', 'spoiled', 'refused'])
  })
})

/** A plane wave down a duct that is far thinner than its cells are long. */
const thinDuct = (width, order) => ({
  mesh: { shape: 'box', min: [0, 0], max: [1, width], cells: [4, 2] },
  order,
  wavenumber: 0.01,
  solver: 'direct',
  exact: 'exp(-i*k*x)',
  source: 0,
  boundaries: { xmin: { type: 'port', incident: 1 }, xmax: { type: 'port' } },
})

test('cells too thin to eliminate through their fluxes are solved the slower way', async () => {
  const { errors, norm, warnings } = await solve(thinDuct(1e-4, 7))
  expect([errors.l2u < 1e-9 * norm, warnings]).toEqual([true, []])
})

test('a cell so flat that rounding can hide its error is named', async () => {
  const { warnings } = await solve({ ...thinDuct(1e-6, 2), wavenumber: 1 })
  expect(warnings).toContainEqual(expect.stringMatching(/flattest cell is 5e\+5 times as long/))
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
