import { readdirSync } from 'node:fs'
import Sqlite from 'better-sqlite3'
import { expect, test } from 'vitest'
import { MIGRATIONS } from '../../../src/main/store/migrations.ts'
import { valueAt } from '../../../src/solver/space/point-values.ts'
import { scratch, TWO_SQUARES_MSH } from '../support.ts'
import { openStore, unpacked } from './frozen.ts'

test('a database of format 1 opens whole, and its fields still mean what they meant', () => {
  const store = openStore(unpacked('format-1.db', scratch()('runs.db')))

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

function contentOf(path: string) {
  const db = new Sqlite(path)
  const names = db.prepare(`SELECT name FROM sqlite_schema WHERE type = 'table'`).pluck().all()
  const tables = Object.fromEntries(names.map((name) => [name, db.prepare(`SELECT * FROM ${name}`).all()]))
  const format = db.pragma('user_version', { simple: true })
  db.close()
  return { format, tables }
}

test('its migration changes no row, and leaves one backup in format 1', () => {
  const at = scratch()
  const before = contentOf(unpacked('format-1.db', at('runs.db')))
  for (let opening = 0; opening < 2; opening++) openStore(at('runs.db')).close()
  expect(contentOf(at('runs.db'))).toMatchObject({ format: MIGRATIONS.length, tables: before.tables })
  const others = readdirSync(at()).filter((name) => name !== 'runs.db')
  expect(others).toEqual([expect.stringMatching(/^runs.db.format-1.\d+.backup$/)])
  expect(contentOf(at(others[0]))).toEqual(before)
})
