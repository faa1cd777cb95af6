import assert from 'node:assert'
import { expect, onTestFinished, test, vi } from 'vitest'
import { cellCount } from '../../../src/solver/mesh/mesh.ts'
import { quarterRing } from '../../solver/mesh/curved.ts'
import { reshaped } from '../store/fields.ts'
import { openStore } from '../store/frozen.ts'
import { PLANE_WAVE } from '../support.ts'
import { startApplication } from './application.ts'

/** The numbers for u in a triangle at m = 3, and so many cells that the last stored piece holds only part of one p. */
const [PER_CELL, CELLS] = [20, 26_215]

/** A saved step whose coefficients count up from 0. */
async function countingStep() {
  const { at, api, solve } = await startApplication()
  const { run, results } = await solve({ ...PLANE_WAVE, order: 3 })
  const store = openStore(at('runs.db'))
  const solved = store.steps.load({ run })
  const field = { ...solved.field, coefficients: new Float64Array(CELLS * 3 * PER_CELL).map((_, slot) => slot) }
  store.steps.record(
    run,
    {
      ...results[0],
      type: 'step',
      result: 0,
      index: 1,
      step: { ...solved, figures: { ...solved.figures, cells: CELLS }, field },
    },
    true,
  )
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

test('a curved mesh, an order by cell, and a step without p or indicators reach the page as they were saved', async () => {
  const { at, api, solve } = await startApplication()
  const { run, results } = await solve(PLANE_WAVE)
  const store = openStore(at('runs.db'))
  // With mixed orders and p, its field takes two stored pieces.
  const mesh = quarterRing(2, 60, 2)
  const cells = cellCount(mesh)
  const full = { mesh, order: 6, coefficients: new Float64Array(cells * 3 * 56).map((_, slot) => slot) }
  const mixed = Array.from({ length: cells }, (_, cell) => 2 + (((cell * cell) % 11) % 5))
  const figures = { ...results[0].steps[0], cells, order: 6 }
  const kinds = [
    { orders: mixed, withP: true },
    { orders: mixed, withP: false },
    { orders: undefined, withP: false },
  ]
  for (const [before, kind] of kinds.entries()) {
    const saved = { figures, field: reshaped(full, kind), indicators: new Float64Array(kind.withP ? cells : 0).fill(2) }
    store.steps.record(run, { ...results[0], type: 'step', result: 0, index: before + 1, step: saved }, true)
    const step = await api.step({ run })
    assert.deepStrictEqual(store.steps.load({ run }), saved)
    assert.deepStrictEqual({ figures: step.figures, field: await step.field(true), indicators: step.indicators }, saved)
    assert.deepStrictEqual(await step.field(false), reshaped(full, { ...kind, withP: false }))
    expect([...store.blobs.pieces(store.steps.find({ run }).arrays.coefficients)]).toHaveLength(kind.withP ? 2 : 1)
  }
})
