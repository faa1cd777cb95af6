import { randomFillSync } from 'node:crypto'
import { readdirSync, statSync } from 'node:fs'
import { expect, onTestFinished, test, vi } from 'vitest'
import { faultOf } from '../../../src/main/faults.ts'
import { shapeMesh } from '../../../src/main/cases/load.ts'
import { createRun } from '../../../src/main/runs/create-run.ts'
import { importArchive, writeArchive } from '../../../src/main/store/archive.ts'
import { Store, UNDO_MS } from '../../../src/main/store/store.ts'
import { PLANE_WAVE, scratch } from '../support.ts'

const source = shapeMesh(PLANE_WAVE.mesh)

function open(path: string) {
  const store = new Store(path)
  onTestFinished(() => store.close())
  return store
}

function begin(problem = PLANE_WAVE) {
  const at = scratch()
  const store = open(at('runs.db'))
  const lease = store.owners.acquire()
  const run = createRun(store, { problem, mesh: store.meshes.put(source).id }, lease.token)
  const addStep = (result: number, index: number, { values = 100, expectedError = 0.1, warnings = [] } = {}) => {
    const coefficients = new Float64Array(values)
    randomFillSync(coefficients)
    const field = { mesh: source.mesh, order: 4, coefficients }
    const step = { figures: { order: 4, expectedError, warnings }, field, indicators: new Float64Array(32).fill(index) }
    store.record(run, lease.token, { type: 'step', result, index, frequency: 100 * (result + 1), wavenumber: 1, step })
    return step
  }
  const finish = () => {
    store.runs.finish(lease.token, 'done')
    lease.release()
  }
  return { at, store, lease, run, addStep, finish }
}

const count = (store: Store, table: string) => store.db.prepare(`SELECT count(*) FROM ${table}`).pluck().get()
const isSame = (a: Float64Array, b: Float64Array) => Buffer.from(a.buffer).equals(Buffer.from(b.buffer))

test('a step of several pieces comes back bit for bit, through another connection', () => {
  const { at, run, addStep } = begin()
  const step = addStep(0, 0, { values: 1_300_001 })
  const other = open(at('runs.db'))
  const { field, figures, indicators } = other.steps.load({ run })
  expect(isSame(field.coefficients, step.field.coefficients)).toBe(true)
  expect([field.mesh, figures, indicators]).toEqual([source.mesh, step.figures, step.indicators])
  expect([...other.blobs.pieces(other.steps.find({ run }).arrays!.coefficients)]).toHaveLength(3)
})

test('an address picks a frequency and a step, the last by default, and a sweep stores its mesh once', () => {
  const { store, run, addStep } = begin()
  for (const [result, step] of [
    [0, 0],
    [0, 1],
    [0, 2],
    [1, 0],
    [1, 1],
  ])
    addStep(result, step)
  expect(store.steps.find({ run })).toMatchObject({ result: 1, step: 1 })
  expect(store.steps.find({ run, result: 0 })).toMatchObject({ result: 0, step: 2 })
  expect(store.steps.find({ run, step: 0 })).toMatchObject({ result: 1, step: 0 })
  expect(() => store.steps.find({ run, step: 2 })).toThrow('has no step 2')
  // One mesh, five fields and three different indicators.
  expect(count(store, 'blobs')).toBe(9)
})

test('a sweep shows its worst error, and says where each warning holds', () => {
  const { store, run, addStep } = begin()
  addStep(0, 0, { expectedError: 0.9, warnings: ['Mended by the next step.'] })
  addStep(0, 1, { expectedError: 0.4, warnings: ['Everywhere.', 'Too coarse.'] })
  addStep(1, 0, { expectedError: 0.01, warnings: ['Everywhere.'] })
  expect(store.run(run).warnings).toEqual(['Everywhere.', 'At 100 Hz: Too coarse.'])
  expect(store.list()).toMatchObject([{ worstExpectedError: 0.4, warningCount: 2, stepCount: 3 }])
})

test('a run that keeps only its curves has one field at a time, and says so when asked for another', () => {
  const { store, run, addStep } = begin({ ...PLANE_WAVE, keep: 'curves' })
  const [, , latest] = [addStep(0, 0), addStep(0, 1), addStep(1, 0)]
  expect([count(store, 'blobs'), store.run(run).stepCount]).toEqual([3, 3])
  expect(isSame(store.steps.load({ run }).field.coefficients, latest.field.coefficients)).toBe(true)
  expect(() => store.steps.load({ run, result: 0 })).toThrow('only the figures')
})

test('a step that does not fit on the disk leaves no trace, and those before it stay', () => {
  const { store, run, addStep } = begin()
  addStep(0, 0)
  const blobs = count(store, 'blobs')
  store.db.pragma('max_page_count = 400')
  let fault
  try {
    addStep(0, 1, { values: 1_000_000 })
  } catch (error) {
    fault = faultOf(error)
  }
  expect(fault).toMatchObject({ kind: 'failure', message: expect.stringContaining('is full') })
  expect([store.run(run).stepCount, count(store, 'blobs')]).toEqual([1, blobs])
})

test('a field with one changed byte is refused, not shown', () => {
  const { store, run, addStep } = begin()
  const bytes = Buffer.from(addStep(0, 0).field.coefficients.buffer)
  bytes[17] ^= 1
  store.db
    .prepare('UPDATE pieces SET data = ? WHERE blob = ?')
    .run(bytes, store.steps.find({ run }).arrays!.coefficients)
  expect(() => store.steps.load({ run })).toThrow('damaged')
})

test('a run is running while its lease is held; after that it is interrupted and its old owner cannot write', () => {
  const { at, store, lease, run, addStep } = begin()
  const other = open(at('runs.db'))
  other.recover()
  expect(other.run(run).status).toBe('running')
  expect(() => other.reopen(run, 'other')).toThrow('still running')
  expect(() => other.remove([run])).toThrow('still running')
  lease.release()
  other.recover()
  expect(store.run(run).status).toBe('interrupted')
  expect(() => addStep(0, 0)).toThrow('ended by another process')
})

test('a hidden run can be restored until its time is up, and then its space is freed', () => {
  const { at, store, run, addStep, finish } = begin()
  addStep(0, 0, { values: 1_000_000 })
  finish()
  store.hide(run)
  store.tidy()
  expect(store.list()).toEqual([])
  store.restore(run)
  expect(store.steps.load({ run }).field.coefficients).toHaveLength(1_000_000)
  expect(statSync(at('runs.db')).size).toBeGreaterThan(8e6)

  store.hide(run)
  vi.setSystemTime(Date.now() + UNDO_MS + 1)
  store.tidy()
  vi.useRealTimers()
  expect(() => store.restore(run)).toThrow('no run')
  expect(['meshes', 'blobs', 'pieces', 'steps'].map((table) => count(store, table))).toEqual([0, 0, 0, 0])
  expect(statSync(at('runs.db')).size).toBeLessThan(1e6)
})

test("the draft's mesh outlives the run that it came from", () => {
  const { store, run, finish } = begin()
  finish()
  const mesh = store.run(run).mesh.id
  store.preferences.saveDraft({ case: {}, mesh })
  store.remove([run])
  expect(store.meshes.mesh(mesh)).toEqual(source.mesh)
})

test('a run goes as one file into another database, whole and only once', async () => {
  const { at, store, run, addStep, finish } = begin()
  const step = addStep(0, 0)
  store.runs.saveThumbnail(run, Uint8Array.of(1, 2))
  finish()
  writeArchive(store, run, at('one.hwrun'))
  expect(readdirSync(at()).filter((name) => name.startsWith('one'))).toEqual(['one.hwrun'])

  const other = open(at('other.db'))
  expect(await importArchive(other, at('one.hwrun'))).toBe(run)
  expect(other.run(run)).toEqual(store.run(run))
  expect(isSame(other.steps.load({ run }).field.coefficients, step.field.coefficients)).toBe(true)
  await expect(importArchive(other, at('one.hwrun'))).rejects.toThrow('already in this database')
  await expect(importArchive(other, import.meta.filename)).rejects.toThrow('is not a run')
})
