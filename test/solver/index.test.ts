import { expect, test } from 'vitest'
import * as library from '../../src/solver/index.ts'
import { corner, DUCT, PLANE_WAVE, TWO_SQUARES_MSH } from '../main/support.ts'

const { InputError, readMesh, solve, valueAt } = library
const { mesh } = readMesh({ name: 'duct.msh', bytes: Buffer.from(TWO_SQUARES_MSH) }, { mergeNodes: true })

test('the public names are these, and none may go', () => {
  expect(Object.keys(library).sort().join(' ')).toBe(
    'InputError l2Difference parseCase readMesh solve solveSteps valueAt writeVtu',
  )
})

test("a mesh that was read is solved in the case's unit", async () => {
  const problem = { ...DUCT, mesh: { file: 'duct.msh', unit: 'cm' }, wavenumber: 50 }
  const [{ field, stop }] = await solve(problem, { mesh, threads: 1 })
  expect(stop).toBe('single')
  expect(valueAt(field, [0.007, 0.002])!.u.re).toBeCloseTo(Math.cos(0.65) / Math.cos(1), 5)
})

test('a solution is the last step of its frequency, and warns of a tolerance that was not met', async () => {
  const problem = { ...corner(0), wavenumber: undefined, frequency: [50, 60], adapt: { steps: 2, tolerance: 1e-9 } }
  const solutions = await solve(problem, { threads: 1 })
  expect(solutions).toMatchObject([50, 60].map((frequency) => ({ frequency, stop: 'steps', steps: [{}, {}, {}] })))
  for (const { steps, figures, warnings } of solutions) {
    expect(figures).toBe(steps[2])
    expect(warnings.join()).toContain('was not met')
  }
})

test.each([
  [{ ...PLANE_WAVE, ordre: 2 }, {}, 'ordre'],
  [DUCT, {}, 'pass duct.msh to readMesh'],
  [PLANE_WAVE, { mesh }, 'has mesh.shape'],
  [PLANE_WAVE, { threads: 0 }, 'threads'],
  [{ ...DUCT, boundaries: { inlet: { type: 'impedance', table: 'z.csv' } } }, { mesh }, 'z.csv as rows'],
])('bad input %# is an InputError', async (problem, options, message) => {
  const error = await solve(problem, options).catch((thrown) => thrown)
  expect(error).toBeInstanceOf(InputError)
  expect(error.message).toContain(message)
})
