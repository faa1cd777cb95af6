import { expect } from 'vitest'
import { Store } from '../../../src/main/store/store.ts'
import { PLANE_WAVE } from '../support.ts'

const { wavenumber: _, ...WAVE } = PLANE_WAVE
export const SWEEP = { ...WAVE, order: 2, frequency: [100, 150, 200, 250, 300], adapt: { steps: 1 } }

/** All that is saved of a run, but for its id and its times. Arrays are named by their SHA-256. */
function contentOf(database: string, id: string) {
  const store = new Store(database)
  const { run: _run, created: _created, revision: _revision, ...run } = store.run(id)
  const arrays = run.results.map(({ steps }, result) =>
    steps.map((_figures, step) => store.steps.find({ run: id, result, step }).arrays),
  )
  store.close()
  return JSON.parse(JSON.stringify({ ...run, arrays }, (key, value) => (key === 'seconds' ? undefined : value)))
}

export function expectSameRun(database: string, gathered: { run: string }, local: { run: string }) {
  expect(gathered.run).not.toBe(local.run)
  expect(contentOf(database, gathered.run)).toEqual(contentOf(database, local.run))
}
