import { readFileSync, writeFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import { expect, onTestFinished, test } from 'vitest'
import { Store } from '../../../src/main/store/store.ts'
import { valueAt } from '../../../src/solver/space/point-values.ts'
import { scratch, TWO_SQUARES_MSH } from '../support.ts'

test('a database of format 1 opens whole, and its fields still mean what they meant', () => {
  const path = scratch()('runs.db')
  writeFileSync(path, gunzipSync(readFileSync(new URL('format-1.db.gz', import.meta.url))))
  const store = new Store(path)
  onTestFinished(() => store.close())

  const [{ run, ...summary }] = store.list()
  expect(summary).toMatchObject({
    name: 'Duct',
    status: 'done',
    notes: 'Closed at x = 2.',
    stepCount: 4,
    hasThumbnail: true,
  })
  const { mesh, results } = store.run(run)
  expect(store.meshes.mesh(mesh.id).boundaries).toMatchObject([{ name: 'inlet' }])
  expect(Buffer.from(store.meshes.files(mesh.id)[0].bytes).toString()).toBe(TWO_SQUARES_MSH)
  expect([store.preferences.settings(), store.preferences.draft()]).toEqual([
    { theme: 'dark' },
    { case: { order: 3 }, mesh: mesh.id },
  ])

  for (const [result, { wavenumber: k, steps }] of results.entries())
    for (const step of steps.keys()) {
      const { u, p } = valueAt(store.steps.load({ run, result, step }).field, [0.7, 0.2])!
      expect(u.re * Math.cos(2 * k)).toBeCloseTo(Math.cos(1.3 * k), 4)
      expect(p[0].re * Math.cos(2 * k)).toBeCloseTo(Math.sin(1.3 * k), 4)
    }
})
