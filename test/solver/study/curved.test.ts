import { describe, expect, test } from 'vitest'
import { straightened } from '../../../src/solver/mesh/curvature.ts'
import { l2Difference } from '../../../src/solver/post/difference.ts'
import { bent, quarterRing, unitBox } from '../mesh/curved.ts'
import { difference, solve, study } from './support.ts'

/** A cylindrical wave in the quarter ring, with the outer wall's data from the true normal and hard straight walls. */
const ringWave = (order, changes = {}) => ({
  mesh: { file: 'ring' },
  wavenumber: 2,
  order,
  exact: 'hankel2(2, k*sqrt(x^2 + y^2))*cos(2*theta)',
  boundaries: {
    xmin: { type: 'pressure', value: 'hankel2(2, k)*cos(2*theta)' },
    xmax: { type: 'absorbing', value: '((1 + i*k)*hankel2(2, 2*k) - k*hankel2(3, 2*k))*cos(2*theta)' },
  },
  ...changes,
})

const relativeError = ({ errors, norm }) => errors.l2u / norm

describe.each([2, 3])('in %iD', (dim) => {
  const mesh = quarterRing(dim, [2, 4, 1].slice(0, dim), 4)

  test('curved cells are right where straight ones are not, and know their error', async () => {
    const curved = await solve(ringWave(4), { mesh })
    const straight = await solve(ringWave(4), { mesh: straightened(mesh) })
    expect(relativeError(curved)).toBeLessThan(3e-4)
    expect(relativeError(straight)).toBeGreaterThan(1e-2)
    expect(relativeError(curved) / curved.expectedError).toBeGreaterThan(0.15)
    expect(relativeError(curved) / curved.expectedError).toBeLessThan(2.5)
  })

  // A coefficient that varies sends a cell to quadrature, which shares only the terms with the quick elimination.
  test('the quick elimination agrees with quadrature, in a lossy medium', async () => {
    const all = { ...mesh, regions: [{ name: 'all', cells: mesh.regions[0].cells }] }
    const lossy = (speed) =>
      ringWave(4, { boundaries: { '*': { type: 'absorbing' } }, regions: { all: { density: '2 - i', speed } } })
    const [quick, sampled] = await Promise.all(
      ['300 + 40*i', '300 + 40*i + 1e-12*x'].map(async (speed) => (await study(lossy(speed), { mesh: all })).steps[0]),
    )
    expect(relativeError(quick.figures)).toBeLessThan(1e-3)
    expect(difference(quick, sampled)).toBeGreaterThan(1e-9)
    expect(l2Difference(quick.field, sampled.field).l2Difference).toBeLessThan(quick.figures.errors.l2u / 2)
    expect(quick.figures.estimate / sampled.figures.estimate).toBeCloseTo(1, 1)
  })

  test('both solvers and any number of threads give one answer', async () => {
    const stepOf = async (solver, threads) => (await study(ringWave(3, { solver }), { mesh, threads })).steps[0]
    const direct = await stepOf('direct', 1)
    expect(difference(direct, await stepOf('direct', 3))).toBe(0)
    expect(difference(direct, await stepOf('iterative', 1))).toBeLessThan(1e-6)
  })

  test('a sweep, which keeps the cells’ matrices, gives what single solves give', async () => {
    // The wall is hard at the first frequency, so its matrices are made only at the second.
    const boundaries = {
      xmin: { type: 'velocity', value: 1 },
      xmax: { type: 'absorbing', admittance: '(freq - 50)/100' },
    }
    const problem = { mesh: { file: 'ring' }, order: 3, solver: 'direct', boundaries }
    const { steps } = await study({ ...problem, frequency: [50, 80, 90] }, { mesh })
    for (const [index, frequency] of [50, 80, 90].entries())
      expect(difference(steps[index], (await study({ ...problem, frequency }, { mesh })).steps[0])).toBe(0)
  })
})

test('flow round a bend is not damped at a very low frequency', async () => {
  // Between ends at pressures 0 and 1, u is linear in the angle. p is a thousand times u, and has no divergence.
  const boundaries = { ymin: { type: 'pressure', value: 0 }, ymax: { type: 'pressure', value: 1 } }
  const problem = { mesh: { file: 'ring' }, wavenumber: 1e-3, order: 3, exact: '2*theta/pi', source: 0, boundaries }
  expect(relativeError(await solve(problem, { mesh: quarterRing(2, [2, 4], 4) }))).toBeLessThan(1e-4)
})

test('a map that only slides points inside a box leaves a plane wave as it is', async () => {
  const slide = (x) => x.map((own, axis) => own + 0.3 * own * (1 - own) * (x[(axis + 1) % 3] - 0.3))
  const problem = {
    mesh: { file: 'box' },
    wavenumber: 3,
    exact: 'exp(i*k*(0.48*x + 0.6*y + 0.64*z))',
    boundaries: { '*': { type: 'absorbing' } },
  }
  const mesh = bent(unitBox(3, 2), slide, 3)
  const [low, high] = [await solve({ ...problem, order: 3 }, { mesh }), await solve({ ...problem, order: 5 }, { mesh })]
  expect(high.errors.l2u).toBeLessThan(low.errors.l2u / 50)
  expect(high.errors.l2u).toBeLessThan(high.expectedError)
  expect(high.norm).toBeCloseTo(1, 4)
})

test('the automatic order allows for the shape, in which even a slow wave is no polynomial of a low order', async () => {
  // A long straight duct whose cells are curved inside it.
  const duct = bent(unitBox(2, [40, 1]), ([x, y]) => [x + 0.012 * y * (1 - y) * Math.sin(100 * x), y / 40], 4)
  const problem = {
    mesh: { file: 'duct' },
    wavenumber: 20,
    exact: 'exp(-i*k*x)',
    boundaries: { xmin: { type: 'absorbing' }, xmax: { type: 'absorbing' } },
  }
  const [straight, curved] = [await solve(problem, { mesh: straightened(duct) }), await solve(problem, { mesh: duct })]
  expect(straight.order).toBe(3)
  expect(curved.order).toBeGreaterThan(3)
  expect(relativeError(await solve({ ...problem, order: 3 }, { mesh: duct }))).toBeGreaterThan(0.003)
  expect(relativeError(curved)).toBeLessThan(0.003)
})

test('the adaptive loop converges on a curved mesh, and starts its iterations from the step before', async () => {
  const mesh = quarterRing(2, [2, 3], 6)
  const { figures, steps } = await study(ringWave(3, { solver: 'iterative', adapt: { steps: 8, fraction: 0.6 } }), {
    mesh,
  })
  expect(relativeError(figures.at(-1))).toBeLessThan(relativeError(figures[0]) / 20)
  const cold = await solve(ringWave(3, { solver: 'iterative' }), { mesh: steps.at(-1).field.mesh })
  expect(figures.at(-1).solver.iterations).toBeLessThan(0.8 * cold.solver.iterations)
})

describe('the paper’s Example 5, with boundary data from the true circles', () => {
  const radial = (order, r) => `hankel1(${order}, ${r}*k)/hankel1(4, k)`
  const example = (order, cells, curved) => ({
    mesh: { shape: 'annulus', cells, curved },
    wavenumber: Math.PI,
    order,
    exact: `${radial(4, 'r')}*cos(4*theta)`,
    boundaries: {
      inner: { type: 'pressure', value: 'cos(4*theta)' },
      outer: { type: 'absorbing', value: `((2 + i*k)*${radial(4, 2)} - k*${radial(5, 2)})*cos(4*theta)` },
    },
  })
  /** Each mesh is built anew, so its walls have more vertices too. */
  async function rates(order, curved, layers) {
    const [coarse, fine] = [
      await solve(example(order, layers, curved)),
      await solve(example(order, 2 * layers, curved)),
    ]
    const rate = (norm) =>
      Math.log(coarse.errors[norm] / fine.errors[norm]) / Math.log(Math.sqrt(fine.cells / coarse.cells))
    return { u: rate('l2u'), energy: rate('energy') }
  }

  test.each([
    [1, 16],
    [2, 6],
    [3, 4],
    [4, 4],
  ])('curved cells keep the full rates at order %i', async (order, layers) => {
    const { u, energy } = await rates(order, true, layers)
    expect(u).toBeGreaterThan(order + 1 - 0.25)
    expect(energy).toBeGreaterThan(order - 0.15)
  })

  test('straight cells stall at second order', async () => {
    expect((await rates(4, false, 4)).u).toBeCloseTo(2, 0)
  })
})
