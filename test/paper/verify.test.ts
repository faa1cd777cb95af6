import { afterEach, expect, test, vi } from 'vitest'
import { TrialRunner } from '../../src/main/verify/trial-runner.ts'
import { Recorder } from '../../src/main/verify/recorder.ts'
import { runVerify } from '../../src/main/verify/run-verify.ts'
import { energyNorm } from '../../src/main/verify/studies/high-wavenumbers.ts'
import { solveTrial } from '../../src/main/verify/trial.ts'

afterEach(() => void vi.restoreAllMocks())

const solved = new Map()

/** Runs one study in this process, with each step's errors passed through `tamper`. */
async function verify(name, tamper = (errors, _figures) => errors) {
  vi.spyOn(TrialRunner.prototype, 'measure').mockImplementation(async (trial) => {
    const key = JSON.stringify(trial)
    if (!solved.has(key)) solved.set(key, await solveTrial(trial, 1))
    const measurement = solved.get(key)
    return { ...measurement, steps: measurement.steps.map((step) => ({ ...step, errors: tamper(step.errors, step) })) }
  })
  vi.spyOn(process, 'on').mockReturnThis()
  vi.spyOn(process.stderr, 'write').mockReturnValue(true)
  const write = vi.spyOn(process.stdout, 'write').mockClear().mockReturnValue(true)
  const status = await runVerify({ only: [name] })
  return { status, text: write.mock.calls.map(([text]) => text).join('') }
}

test.each(['example-2', 'example-4', 'example-6'])('%s passes', async (name) => {
  const { status, text } = await verify(name)
  expect(status, text).toBe(0)
  expect(text).toMatch(/^(\d) of \1 checks passed/m)
})

test("a row has the paper's error and rate beside ours", async () => {
  expect((await verify('example-2')).text).toMatch(/1\/20 +8\.12e-3 \(8\.47e-3\) +1\.00 \(1\.00\)/)
})

/** In 2D, takes `loss` from the rate of one norm in h, and half of that from its slope in N. */
const slowed = (norm, loss) => (errors, step) => ({
  ...errors,
  [norm]: errors[norm] * (step.cells / 2016) ** (loss / 2),
})

test.each([
  ['example-2', 'energy', 0.3],
  ['example-2', 'l2u', 0.3],
  ['example-2', 'l2p', -0.5],
  ['example-4', 'l2p', 0.1],
  ['example-6', 'l2u', 0.3],
  ['example-6', 'l2p', 0.5],
])('%s fails when the rate of %s is short by %f', async (name, norm, loss) => {
  const { status, text } = await verify(name, slowed(norm, loss))
  expect(status).toBe(1)
  expect(text).toMatch(new RegExp(`^FAILED +${name}, .*(rate|falls as)`, 'm'))
})

test('it fails when the rates are right but the errors are double', async () => {
  const { status, text } = await verify('example-2', (errors) => ({ ...errors, l2u: 2 * errors.l2u }))
  expect(status).toBe(1)
  expect(text).toMatch(/^3 of 4 checks passed.*\nFAILED .*times the paper's/m)
})

const TRIAL = { label: 'trial', example: 'paper-6-adaptive-l-shape', changes: {}, isLarge: true }
const recorderHere = () => new Recorder((trial) => solveTrial(trial, 1))

test('a case that does not fit is a missed target, with what it needs', async () => {
  const recorder = recorderHere()
  expect(await recorder.solve({ ...TRIAL, budget: 2 ** 20 })).toEqual([])
  expect(recorder.checks).toMatchObject([{ outcome: 'missed', found: expect.stringMatching(/need about [\d.]+ GiB/) }])
})

test('a case that breaks down is a failed check', async () => {
  const recorder = recorderHere()
  await recorder.solve({ ...TRIAL, changes: { source: '0/(x - x)' } })
  expect(recorder.checks).toMatchObject([{ outcome: 'failed', found: expect.stringMatching(/^source/) }])
})

test('an adaptive trial ends at its first mesh past the given cells', async () => {
  const steps = await recorderHere().solve({ ...TRIAL, changes: { adapt: { steps: 40 } }, pastCells: 200 })
  expect(steps.findIndex(({ cells }) => cells > 200)).toBe(steps.length - 1)
})

test('the energy norm of a plane wave over a unit area is 2k', () => {
  expect(energyNorm('exp(i*k*(0.6*x + 0.8*y))', 7)).toBeCloseTo(14, 9)
})
