import { expect, onTestFinished, test, vi } from 'vitest'
import { InputError } from '../../../src/solver/input-error.ts'
import { Thread } from '../../../src/solver/threads/thread.ts'
import { difference, planeWave, singularCorner, solve, study } from './support.ts'

const CASES = { '2D': planeWave(2, 16, 3, 8), '3D': planeWave(3, 3, 2, 3) }
const stepOf = async (problem, options?) => (await study(problem, options)).steps[0]

test.each([
  ['2D', 'direct', 2],
  ['3D', 'direct', 3],
  ['3D', 'iterative', 2],
])('in %s the %s solver gives on %i threads what it gives on one', async (name, solver, threads) => {
  const problem = { ...CASES[name], solver }
  const [one, several] = [await stepOf(problem), await stepOf(problem, { threads })]
  expect(several.figures.solver).toMatchObject({ method: solver, threads, iterations: one.figures.solver.iterations })
  expect(difference(one, several)).toBeLessThan(1e-10)
  expect(several.figures.estimate / one.figures.estimate).toBeCloseTo(1, 10)
  expect(several.figures.expectedError / one.figures.expectedError).toBeCloseTo(1, 8)
})

test.each(Object.keys(CASES))(
  'in %s the iterative answer differs from the direct by a trace of the error',
  async (name) => {
    const direct = await stepOf({ ...CASES[name], solver: 'direct' })
    const iterative = await stepOf({ ...CASES[name], solver: 'iterative' })
    expect([direct, iterative].map(({ figures }) => figures.solver.method)).toEqual(['direct', 'iterative'])
    expect(difference(direct, iterative)).toBeLessThan(1e-3 * direct.figures.expectedError)
    expect(iterative.figures.functional / direct.figures.functional).toBeCloseTo(1, 7)
    expect(iterative.figures.expectedError / direct.figures.expectedError).toBeCloseTo(1, 2)
  },
)

// The solver asks for more digits as J falls. A source with a jump keeps J up, and so the digits alike.
test.each([
  [2, 3, [8, 16, 32]],
  [3, 2, [3, 6, 9]],
])('in %iD at order %i the iterations stay flat under refinement', async (dim, order, sizes) => {
  const counts: number[] = []
  for (const cellsPerSide of sizes) {
    const { mesh, boundaries } = planeWave(dim, cellsPerSide, order, 1)
    const problem = { mesh, boundaries, order, wavenumber: 1, source: 'step(x + y - 0.7)', solver: 'iterative' }
    counts.push((await solve(problem)).solver.iterations)
  }
  expect(Math.max(...counts), `${counts}`).toBeLessThan(Math.min(45, 1.3 * counts[0]))
})

test('an adaptive step starts from the one before, and takes fewer iterations to the same answer', async () => {
  const problem = { ...singularCorner(3, { steps: 6 }), solver: 'iterative' }
  const warm = (await study(problem)).steps.at(-1)!
  const cold = await stepOf({ ...problem, adapt: undefined }, { mesh: warm.field.mesh })
  expect(warm.figures.solver.iterations).toBeLessThan(0.85 * cold.figures.solver.iterations)
  expect(difference(cold, warm)).toBeLessThan(1e-5)
})

test('a value that is not a number on a worker thread arrives as an InputError that names it', async () => {
  // The spy lives on this thread only, so it leaves every residual to the worker.
  const { work } = Thread.prototype
  const spy = vi.spyOn(Thread.prototype, 'work').mockImplementation(function (this: Thread, job, ...rest) {
    if (job.method !== 'descend') work.call(this, job, ...rest)
  })
  onTestFinished(() => spy.mockRestore())
  const problem = { ...planeWave(2, 24, 3, 1), source: 'step(0.9 - x)/step(0.9 - x)' }
  const error = await study(problem, { threads: 2 }).catch((thrown) => thrown)
  expect(spy.mock.calls.at(-1)![0].method).toBe('descend')
  expect(error).toBeInstanceOf(InputError)
  expect(error.message).toMatch(/^source.*0\.9/)
})
