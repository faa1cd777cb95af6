import { expect, onTestFinished, test, vi } from 'vitest'
import { Store } from '../../../src/main/store/store.ts'
import { PLANE_WAVE } from '../support.ts'
import { startApplication } from './application.ts'

/** The numbers for u in a triangle at m = 3, and so many cells that the last stored piece holds only part of one p. */
const [PER_CELL, CELLS] = [20, 26_215]

/** A saved step whose coefficients count up from 0. */
async function countingStep() {
  const { at, api, solve } = await startApplication()
  const { run, results } = await solve({ ...PLANE_WAVE, order: 3 })
  const store = new Store(at('runs.db'))
  onTestFinished(() => store.close())
  const solved = store.steps.load({ run })
  const field = { ...solved.field, coefficients: new Float64Array(CELLS * 3 * PER_CELL).map((_, slot) => slot) }
  store.steps.record(run, { ...results[0], type: 'step', result: 0, index: 1, step: { ...solved, field } }, true)
  return { store, open: () => api.step({ run }), blob: store.steps.find({ run }).arrays.coefficients }
}

test('u comes alone, or with p, whatever the pieces that it is stored in', async () => {
  const step = await (await countingStep()).open()
  const [u, whole] = [(await step.field(false)).coefficients, (await step.field(true)).coefficients]
  expect([u.length, whole.length]).toEqual([CELLS * PER_CELL, 3 * CELLS * PER_CELL])
  expect(u.findIndex((value, slot) => value !== slot + 2 * PER_CELL * Math.floor(slot / PER_CELL))).toBe(-1)
  expect(whole.findIndex((value, slot) => value !== slot)).toBe(-1)
  expect((await step.field(false)).coefficients.buffer, 'Each caller may give its own away.').not.toBe(u.buffer)
})

test('u is refused if its field is damaged, even after the last byte of u', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => logged.mockRestore())
  const { store, open, blob } = await countingStep()
  const { changes } = store.db
    .prepare('UPDATE pieces SET data = zeroblob(length(data)) WHERE blob = ? AND length(data) < ?')
    .run(blob, 2 * PER_CELL * 8)
  expect(changes).toBe(1)
  const step = await open()
  for (const withP of [false, true]) await expect(step.field(withP)).rejects.toThrow('damaged')
})
