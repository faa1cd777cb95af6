import { expect, test } from 'vitest'
import { solve } from '../../../src/solver/study/solve.ts'

test('an exact solution that the walls contradict is pointed out', async () => {
  const problem = { mesh: { shape: 'box', min: [0, 0], max: [1, 1], cells: [4, 4] }, wavenumber: 2, exact: 'x^2' }
  const solveWith = async (type) => (await solve({ ...problem, boundaries: { '*': { type } } }, { threads: 1 }))[0]
  expect((await solveWith('pressure')).warnings).toEqual([])

  // The slope of x² at x = 1 is not that of a hard wall, so another problem is solved, and solved well.
  const { figures, warnings } = await solveWith('hard')
  expect(figures.expectedError).toBeLessThan(0.01)
  expect(warnings).toEqual([expect.stringContaining('far from the exact solution')])
})
