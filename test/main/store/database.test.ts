import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import Sqlite from 'better-sqlite3'
import { expect, test } from 'vitest'
import { openDatabase, whenFree } from '../../../src/main/store/database.ts'
import { MIGRATIONS } from '../../../src/main/store/migrations.ts'
import { scratch } from '../support.ts'

const NEWEST = MIGRATIONS.length
const formatOf = (db) => db.pragma('user_version', { simple: true })

function databaseWithSetting(path: string) {
  openDatabase(path).exec(`INSERT INTO settings VALUES ('theme', '"dark"')`).close()
  return path
}

test('a new database is made in its folder, with a write-ahead log and a format', () => {
  const db = openDatabase(scratch()('new', 'folder', 'runs.db'))
  expect([db.pragma('journal_mode', { simple: true }), formatOf(db)]).toEqual(['wal', NEWEST])
  db.close()
})

test('a migration keeps the data and leaves a backup in the old format', () => {
  const at = scratch()
  const migrations = [...MIGRATIONS, 'ALTER TABLE settings ADD COLUMN added INTEGER DEFAULT 7']
  const db = openDatabase(databaseWithSetting(at('runs.db')), { migrations })
  expect(formatOf(db)).toBe(NEWEST + 1)
  expect(db.prepare('SELECT * FROM settings').all()).toEqual([{ key: 'theme', value: '"dark"', added: 7 }])
  db.close()

  const backup = openDatabase(at(readdirSync(at()).find((name) => name.endsWith('.backup'))!))
  expect(backup.prepare('SELECT * FROM settings').all()).toEqual([{ key: 'theme', value: '"dark"' }])
  backup.close()
})

test('a migration that fails part way changes nothing', () => {
  const path = databaseWithSetting(scratch()('runs.db'))
  const migrations = [...MIGRATIONS, 'DELETE FROM settings', 'ALTER TABLE nowhere ADD COLUMN x']
  expect(() => openDatabase(path, { migrations })).toThrow('no such table')
  const db = openDatabase(path)
  expect([formatOf(db), db.prepare('SELECT count(*) FROM settings').pluck().get()]).toEqual([NEWEST, 1])
  db.close()
})

test.each([
  ['newer', (path) => openDatabase(path).exec('PRAGMA user_version = 999').close(), /format 999, from a newer/],
  ['foreign', (path) => new Sqlite(path).exec('CREATE TABLE invoices (x)').close(), /another program/],
  ['no database', (path) => writeFileSync(path, 'name: Muffler\n'.repeat(100)), /damaged, or is not a database/],
  ['damaged', (path) => writeFileSync(path, readFileSync(databaseWithSetting(path)).fill(0xff, 100, 4000)), /damaged/],
])('a file that is %s is refused by name and left as it was', (_, make, message) => {
  const path = scratch()('runs.db')
  make(path)
  const before = readFileSync(path)
  expect(() => openDatabase(path)).toThrow(message)
  expect(() => openDatabase(path)).toThrow(path)
  expect(readFileSync(path).equals(before)).toBe(true)
})

test('a write waits for another writer without blocking its thread', async () => {
  const path = databaseWithSetting(scratch()('runs.db'))
  const [other, db] = [openDatabase(path), openDatabase(path, { neverWait: true })]
  other.exec('BEGIN IMMEDIATE')
  // This timer shares the thread, so a write that blocked would never be let in.
  setTimeout(() => other.exec('COMMIT'), 200)
  expect((await whenFree(() => db.prepare('DELETE FROM settings').run())).changes).toBe(1)
  other.close()
  db.close()
})
