// The examples with smooth solutions, on meshes that halve h.
import type { StepFigures } from '../../../solver/study/results.ts'
import { scientific } from '../../terminal/text.ts'
import type { Recorder, Study } from '../recorder.ts'
import { checkSmoothRates, checkUnderResolved, halvingSeries } from '../rates.ts'
import { NORMS, type Series } from '../report.ts'
import { relative } from '../tables.ts'
import { centredBox, GIBIBYTE, halvings } from './settings.ts'

const SQUARES = {
  1: { example: 'paper-1-plane-wave', file: 'meshes/square.msh' },
  2: { example: 'paper-2-radial-wave', file: 'meshes/centred-square.msh' },
}

async function refineSquare(recorder: Recorder, number: 1 | 2, k: number, m: number, times: number): Promise<Series> {
  const { example, file } = SQUARES[number]
  const changes = { mesh: { file }, wavenumber: k, order: m, adapt: halvings(times) }
  const steps = await recorder.solve({ label: `k = ${k}, m = ${m}`, example, changes })
  const series = halvingSeries(number, k, m, 5, steps)
  recorder.series.push(series)
  return series
}

/** A rate does not see a wrong factor. The paper's meshes are unpublished, so its digits are out of reach. */
function checkNearPaper(recorder: Recorder): void {
  const levels = recorder.series.flatMap((series) => series.levels)
  const worst = Math.max(...levels.flatMap(({ errors, paper }) => NORMS.map((n) => errors![n] / paper!.errors[n]!)))
  recorder.check("no error is over 1.5 times the paper's", worst <= 1.5, `at most ${worst.toFixed(2)} times`)
}

export const planeWave: Study = {
  name: 'example-1',
  title: 'Example 1: a plane wave in a square',
  async run(recorder, full) {
    for (const k of [1, 2, 8]) {
      for (const m of [1, 2, 3, 4]) {
        const isPaperStalled = k === 1 && m === 4
        const series = await refineSquare(recorder, 1, k, m, full || isPaperStalled ? 3 : 2)
        if (k === 8 && m === 1) checkUnderResolved(recorder, series)
        else checkSmoothRates(recorder, series, { isDamped: k === 8 })
        if (!isPaperStalled) continue
        const energy = series.levels[3]?.errors?.energy ?? NaN
        recorder.check(
          `${series.label}, h = 1/40: the energy error is under 8e-11`,
          energy < 8e-11,
          scientific(energy)!,
        )
      }
    }
    checkNearPaper(recorder)
  },
}

export const radialWave: Study = {
  name: 'example-2',
  title: 'Example 2: a radial source in a square',
  async run(recorder, full) {
    for (const m of [1, 2, 3]) checkSmoothRates(recorder, await refineSquare(recorder, 2, 1, m, full ? 3 : 2))
    checkNearPaper(recorder)
  },
}

export const cube: Study = {
  name: 'example-3',
  title: 'Example 3: a plane wave in a cube',
  async run(recorder, full) {
    for (const m of [1, 2, 3]) {
      const finest = m === 1 ? (full ? 32 : 8) : full ? 16 : 4
      const coarsest = full ? 4 : 2
      const steps: StepFigures[] = []
      for (let n = coarsest; n <= finest; n *= 2) {
        const [step] = await recorder.solve({
          label: `m = ${m}, h = 1/${n}`,
          example: 'paper-3-cube',
          changes: { mesh: centredBox(3, 2, 2 * n), wavenumber: 1, order: m },
          isLarge: full && n >= 8,
          budget: n >= 16 ? 14 * GIBIBYTE : undefined,
        })
        if (!step) break
        steps.push(step)
      }
      const series = halvingSeries(3, 1, m, coarsest, steps)
      recorder.series.push(series)
      checkSmoothRates(recorder, series, { isDamped: true })
    }
  },
}

export const cylinder: Study = {
  name: 'example-5',
  title: 'Example 5: waves round a cylinder',
  async run(recorder, full) {
    const example = 'paper-5-cylinder'
    const label = 'k = π, m = 1'
    // The paper's mesh has 8,908 cells, and this one 8,635.
    const mesh = { shape: 'annulus', cells: 23 } as const
    const [level] = await recorder.record({ label, example, changes: { mesh, wavenumber: Math.PI, order: 1 } })
    const error = level?.relativeError ?? NaN
    recorder.check(`${label}: the error of u is under 3%`, error < 0.03, relative(error))

    for (const m of [2, 3]) {
      const trial = { label: `k = π, m = ${m}`, example, changes: { order: m, adapt: halvings(full ? 2 : 1) } }
      const series = { ...halvingSeries(5, Math.PI, m, 5, await recorder.solve(trial)), label: trial.label }
      recorder.series.push(series)
      checkSmoothRates(recorder, series, { isDamped: true })
    }
  },
}
