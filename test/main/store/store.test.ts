import { randomFillSync } from 'node:crypto'
import { readdirSync, statSync } from 'node:fs'
import { expect, test, vi } from 'vitest'
import { faultOf } from '../../../src/main/faults.ts'
import { shapeMesh } from '../../../src/main/cases/load.ts'
import { createRun } from '../../../src/main/runs/create-run.ts'
import { importArchive, writeArchive } from '../../../src/main/store/archive.ts'
import { BLOB_COLUMNS } from '../../../src/main/store/blobs.ts'
import { UNDO_MS, type Store } from '../../../src/main/store/store.ts'
import { PLANE_WAVE, scratch } from '../support.ts'
import { openStore } from './frozen.ts'

const source = shapeMesh(PLANE_WAVE.mesh)

function begin(problem = PLANE_WAVE) {
  const at = scratch()
  const store = openStore(at('runs.db'))
  const lease = store.owners.acquire()
  const run = createRun(store, { problem, mesh: store.meshes.put(source).id }, lease.token)
  const addStep = (
    result: number,
    index: number,
    { values = 100, expectedError = 0.1, warnings = [], orders = undefined } = {},
  ) => {
    const coefficients = new Float64Array(values)
    randomFillSync(coefficients)
    const field = { mesh: source.mesh, order: 4, orders, coefficients }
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
  const other = openStore(at('runs.db'))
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
  const [, , latest] = [addStep(0, 0), addStep(0, 1, { orders: Uint8Array.of(3, 4) }), addStep(1, 0)]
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
  const other = openStore(at('runs.db'))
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

  const other = openStore(at('other.db'))
  expect(await importArchive(other, at('one.hwrun'))).toBe(run)
  expect(other.run(run)).toEqual(store.run(run))
  expect(isSame(other.steps.load({ run }).field.coefficients, step.field.coefficients)).toBe(true)
  await expect(importArchive(other, at('one.hwrun'))).rejects.toThrow('already in this database')
  await expect(importArchive(other, import.meta.filename)).rejects.toThrow('is not a run')
})

const tablesOf = ({ db }: Store) => db.prepare(`SELECT name FROM sqlite_schema WHERE type = 'table'`).pluck().all()
const runTablesOf = (store: Store) => tablesOf(store).filter((name) => name !== 'settings' && name !== 'draft')

const rowsOf = (store: Store) =>
  Object.fromEntries(
    runTablesOf(store).map((name) => [name, store.db.prepare(`SELECT * FROM ${name} ORDER BY 1, 2`).all()]),
  )

test('every column that names a blob keeps it', () => {
  const { store } = begin()
  const naming = tablesOf(store).flatMap((table) =>
    store.db
      .pragma(`foreign_key_list(${table})`)
      .filter((key) => key.table === 'blobs' && table !== 'pieces')
      .map((key) => `${table}.${key.from}`),
  )
  const known = Object.entries(BLOB_COLUMNS).flatMap(([table, columns]) => columns.map((name) => `${table}.${name}`))
  expect(known.sort()).toEqual(naming.sort())
})

test('a run with a row in every table is exported whole and alone, and deleted without a trace', async () => {
  const { at, store, run, addStep, finish } = begin()
  addStep(0, 0, { orders: Uint8Array.of(3, 4) })
  addStep(1, 0)
  addStep(2, 0)
  store.runs.saveThumbnail(run, Uint8Array.of(1, 2))
  finish()
  const blob = (text: string) => store.blobs.put([Buffer.from(text)])
  const studyMesh = store.meshes.put({
    ...shapeMesh({ shape: 'lshape' }),
    files: [{ name: 'a.geo', bytes: Uint8Array.of(1) }],
  })
  store.db.exec(`
    UPDATE steps SET coefficients = NULL, indicators = NULL WHERE result > 0;
    INSERT INTO step_arrays VALUES
      ('${run}', 1, 0, 'basis', '${blob('V')}'), ('${run}', 1, 0, 'weights', '${blob('w1')}'),
      ('${run}', 2, 0, 'basis', '${blob('V')}'), ('${run}', 2, 0, 'weights', '${blob('w2')}');
    INSERT INTO run_arrays VALUES ('${run}', 'reduced', '${blob('VᵀAV')}');
    INSERT INTO modes VALUES ('${run}', 0, '{}');
    INSERT INTO studies VALUES ('s', 'Lengths', '', '2026', '{}', '${studyMesh.id}');
    INSERT INTO variants VALUES ('${run}', 's', '{"length":1}');
    INSERT INTO views VALUES ('${run}', '', '{}'), ('${run}', 'Outlet', '{}')`)
  store.tidy()
  const alone = rowsOf(store)
  expect(Object.keys(alone).filter((table) => alone[table].length === 0)).toEqual([])
  expect(alone.meshes).toHaveLength(2)
  expect(() => store.steps.load({ run, result: 1 })).toThrow('A newer Helmholtz Workbench saved')

  const sibling = createRun(
    store,
    { problem: PLANE_WAVE, mesh: store.meshes.put(shapeMesh({ shape: 'fichera' })).id },
    'x',
  )
  store.runs.finish('x', 'done')
  store.db.exec(`INSERT INTO variants VALUES ('${sibling}', 's', '{"length":2}');
    INSERT INTO run_arrays VALUES ('${sibling}', 'reduced', '${blob('other')}')`)
  for (const id of [run, sibling]) writeArchive(store, id, at(`${id}.hwrun`))
  const other = openStore(at('other.db'))
  await importArchive(other, at(`${run}.hwrun`))
  expect(rowsOf(other)).toEqual(alone)
  await importArchive(other, at(`${sibling}.hwrun`))
  expect(rowsOf(other)).toEqual(rowsOf(store))

  store.remove([sibling])
  expect(rowsOf(store)).toEqual(alone)
  store.remove([run])
  expect(Object.values(rowsOf(store)).flat()).toEqual([])
})
