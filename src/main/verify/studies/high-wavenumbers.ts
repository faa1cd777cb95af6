// Example 2 at high wavenumbers.
import { absSquared, entryOf } from '../../../solver/complex.ts'
import { compileExpression } from '../../../solver/problem/expression/index.ts'
import type { Study } from '../recorder.ts'
import { caseOf } from '../trial.ts'
import { relative } from '../tables.ts'
import { centredBox, GIBIBYTE } from './settings.ts'

const example = 'paper-2-radial-wave'
const POINTS_PER_SIDE = 400

/** The cell terms of the energy norm, k²‖u‖² + ‖∇u‖² + k²‖p‖² + ‖∇·p‖², over (−0.5, 0.5)² by the midpoint rule. */
export function energyNorm(exact: string | number, k: number): number {
  const u = compileExpression(exact, { k, freq: NaN, omega: NaN }, 'exact')
  const position = (index: number): number => (index + 0.5) / POINTS_PER_SIDE - 0.5
  const row = new Float64Array(3 * POINTS_PER_SIDE)
  let sum = 0
  for (let line = 0; line < POINTS_PER_SIDE; line++) {
    for (let point = 0; point < POINTS_PER_SIDE; point++) row.set([position(point), position(line)], 3 * point)
    const { value, gradient, laplacian } = u.differentiate(row, POINTS_PER_SIDE, 2)
    for (let point = 0; point < POINTS_PER_SIDE; point++) {
      const squared = (values: Float64Array): number => absSquared(entryOf(values, point))
      sum += k ** 2 * squared(value) + 2 * (squared(gradient[0]) + squared(gradient[1])) + squared(laplacian) / k ** 2
    }
  }
  return Math.sqrt(sum) / POINTS_PER_SIDE
}

export const wavenumber100: Study = {
  name: 'example-2-k100',
  title: 'Example 2 at k = 100',
  needsFull: true,
  async run(recorder) {
    const label = 'k = 100, m = 3'
    // The paper's mesh has 139,264 cells, and this one 139,392.
    const changes = { mesh: centredBox(2, 1, 264), wavenumber: 100, order: 3 }
    const [level] = await recorder.record({ label, example, changes, isLarge: true, budget: 8 * GIBIBYTE })
    if (level)
      recorder.check('the error of u is under 0.1%', level.relativeError! < 1e-3, relative(level.relativeError!))
  },
}

/** The next, 64, would take 33 million cells: more than a mesh may have. */
const WAVENUMBERS = [2, 4, 8, 16, 32]

export const pollution: Study = {
  name: 'example-2-k2h',
  title: 'Example 2 with k²h = 1',
  needsFull: true,
  async run(recorder) {
    const errors: number[] = []
    for (const k of WAVENUMBERS) {
      const changes = { mesh: centredBox(2, 1, k ** 2), wavenumber: k, order: 1 }
      const trial = { label: `k = ${k}`, example, changes, isLarge: k >= 16 }
      const [level] = await recorder.record(trial)
      if (!level) break
      level.oneOverH = k ** 2
      errors.push((level.relativeEnergyError = level.errors!.energy / energyNorm(caseOf(trial).exact!, k)))
    }
    // With kh held constant instead, each doubling would multiply the damping by four.
    const holds = errors.length > 1 && errors.slice(1).every((error, index) => error < 1.5 * errors[index])
    recorder.check(
      'doubling k adds less than half to the relative energy error',
      holds,
      errors.map(relative).join(', '),
    )
  },
}
