import { describe, expect, test } from 'vitest'
import { InputError } from '../../../src/solver/input-error.ts'
import { forecast } from '../../../src/solver/study/forecast.ts'
import { SMALLEST_KH } from '../../../src/solver/least-squares/rounding.ts'
import { difference, meshOf, planeWave, singularCorner, study } from './support.ts'

const cellsOf = ({ figures }) => figures.map(({ cells }) => cells)

describe('the loop says why it stops', () => {
  test('without adapt, after one solve', async () => {
    const { steps, stop } = await study(singularCorner(2))
    expect([steps.length, stop.reason]).toEqual([1, 'single'])
  })

  test.each([0, 3])('after %i refinements, each of which lowers J', async (steps) => {
    const { figures, stop } = await study(singularCorner(2, { steps }))
    expect([figures.length, stop.reason, stop.warnings]).toEqual([steps + 1, 'steps', []])
    figures.slice(1).forEach(({ functional }, index) => expect(functional).toBeLessThan(figures[index].functional))
  })

  test('before the first step with too many unknowns', async () => {
    const { figures } = await study(singularCorner(2, { steps: 4 }))
    const limited = await study(singularCorner(2, { maxUnknowns: figures[3].unknowns }))
    expect([cellsOf(limited), limited.stop.reason]).toEqual([cellsOf({ figures }).slice(0, 4), 'unknowns'])
  })

  test('at the first step within the tolerance, however many that takes', async () => {
    const tolerance = 5e-5
    const { figures, stop } = await study(singularCorner(2, { tolerance }))
    expect([stop.reason, stop.warnings]).toEqual(['tolerance', []])
    expect(figures.length).toBeGreaterThan(12)
    expect(figures.findIndex(({ expectedError }) => expectedError <= tolerance)).toBe(figures.length - 1)
    expect(figures.at(-1)!.errors!.l2u / figures.at(-1)!.norm).toBeLessThan(2 * tolerance)
  })

  test('with a warning, if another limit comes before the tolerance', async () => {
    const { stop } = await study(singularCorner(2, { tolerance: 1e-6, steps: 1 }))
    expect([stop.reason, stop.warnings]).toEqual(['steps', [expect.stringMatching(/tolerance .* was not met/)]])
  })

  test('at the floor on cell size, with a sound answer', async () => {
    const { figures, stop } = await study(singularCorner(4, { steps: 100, fraction: 0.5 }))
    const { cellSize, errors, warnings } = figures.at(-1)!
    expect([stop.reason, stop.warnings, warnings]).toEqual(['floor', [expect.stringMatching(/floor on cell size/)], []])
    expect(cellSize.min / SMALLEST_KH).toBeGreaterThan(0.9)
    expect(cellSize.min / SMALLEST_KH).toBeLessThanOrEqual(2)
    expect(errors!.l2p).toBeLessThan(figures[0].errors!.l2p / 100)
  })

  test('when the next step would not fit, keeping those before', async () => {
    const problem = singularCorner(2, { marking: 'uniform', steps: 6 })
    const { steps, stop } = await study(problem, { memory: forecast(problem, meshOf(problem)).bytes + 5e6 })
    expect([stop.reason, stop.warnings]).toEqual(['memory', [expect.stringMatching(/does not fit.*need about .* GiB/)]])
    expect(steps.length).toBeGreaterThan(1)
  })

  test('and refuses a first step that would not fit', async () => {
    const refusal = study(singularCorner(2), { memory: 1e6 })
    await expect(refusal).rejects.toThrow(InputError)
    await expect(refusal).rejects.toThrow(/24 cells at order 2 .* need about .* GiB.*coarser mesh/)
  })
})

test('order: auto raises the order, not the cells, while damping is the larger error', async () => {
  // Near a resonance, which the first choice of order cannot foresee.
  const problem = { ...planeWave(2, 2, 'auto', 1.002 * Math.PI), adapt: { tolerance: 1e-3 } }
  const { figures, stop } = await study({ ...problem, boundaries: { '*': { type: 'velocity' } } })
  expect(stop.reason).toBe('tolerance')
  expect([figures[1].cells, figures[1].order]).toEqual([figures[0].cells, figures[0].order + 1])
})

describe('steering', () => {
  test.each([1, 5])('replaces the limit of 3 steps by %i', async (steps) => {
    const answers = [{ steps }]
    const steered = await study(singularCorner(1, { steps: 3 }), { steer: async () => answers.pop() })
    expect(cellsOf(steered)).toEqual(cellsOf(await study(singularCorner(1, { steps }))))
    expect(steered.steps).toHaveLength(steps + 1)
  })

  test('holds the loop for as long as it waits', async () => {
    const log: string[] = []
    await study(singularCorner(1, { steps: 1 }), {
      onProgress: ({ step, phase, fraction }) => phase === 'solving' && fraction === 0 && log.push(`solving ${step}`),
      steer: () => new Promise((resume) => setTimeout(() => resume(void log.push('resumed')), 20)),
    })
    expect(log).toEqual(['solving 0', 'resumed', 'solving 1', 'resumed'])
  })
})

describe('a continued run', () => {
  test('ends as one that was never stopped', async () => {
    const whole = await study(singularCorner(2, { steps: 5 }))
    const first = await study(singularCorner(2, { steps: 2 }))
    const from = { result: 0, steps: first.figures, last: structuredClone(first.steps.at(-1)) }
    const rest = await study(singularCorner(2, { steps: 5 }), { from })
    expect(rest.solved.map(({ index }) => index)).toEqual([3, 4, 5])
    expect([...cellsOf(first), ...cellsOf(rest)]).toEqual(cellsOf(whole))
    expect(difference(whole.steps[5], rest.steps[2])).toBeLessThan(1e-10)
  })

  test('skips the frequencies that are done', async () => {
    const sweep = { ...planeWave(2, 2, 3, undefined), frequency: [50, 60, 70] }
    const rest = await study(sweep, { from: { result: 1, steps: [] } })
    expect(rest.solved.map(({ result, frequency }) => [result, frequency])).toEqual([
      [1, 60],
      [2, 70],
    ])
    expect(difference((await study(sweep)).steps[2], rest.steps[1])).toBeLessThan(1e-12)
  })
})
