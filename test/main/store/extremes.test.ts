import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, statSync } from 'node:fs'
import Sqlite from 'better-sqlite3'
import { expect, onTestFinished, test } from 'vitest'
import { MIGRATIONS } from '../../../src/main/store/migrations.ts'
import { Store } from '../../../src/main/store/store.ts'
import { eventually, scratch } from '../support.ts'
import { openStore, unpacked } from './frozen.ts'

test("an array above SQLite's limit of 512 MiB comes back whole, and its space is freed", () => {
  const path = scratch()('runs.db')
  const store = new Store(path)
  onTestFinished(() => store.close())
  store.db.pragma('synchronous = OFF')
  const bytes = Buffer.alloc(2 ** 29 + 8, 'a period of 23 letters.')
  const id = store.transaction(() => store.blobs.put([bytes]))
  expect(bytes.equals(new Uint8Array(store.blobs.read(id)))).toBe(true)
  store.tidy()
  expect(statSync(path).size).toBeLessThan(2 ** 21)
})

test('a migration that is killed part way leaves the old format, with its data', async () => {
  const path = scratch()('runs.db')
  unpacked('format-1.db', path)
  // Its rows overflow the page cache into the log, and then it counts for ever.
  const migration = `DELETE FROM settings; CREATE TABLE filler AS SELECT zeroblob(40000000);
    WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers) SELECT count(*) FROM numbers`
  const module = new URL('../../../src/main/store/database.ts', import.meta.url)
  const args = JSON.stringify([path, { migrations: [...MIGRATIONS, migration] }])
  const child = spawn(process.execPath, [
    '-e',
    `import(${JSON.stringify(module)}).then((m) => m.openDatabase(...${args}))`,
  ])
  onTestFinished(() => void child.kill('SIGKILL'))
  await eventually(() => existsSync(`${path}-wal`) && statSync(`${path}-wal`).size > 2 ** 20).toBe(true)
  child.kill('SIGKILL')
  await once(child, 'exit')

  const db = new Sqlite(path)
  expect(db.pragma('user_version', { simple: true })).toBe(1)
  db.close()
  const store = openStore(path)
  expect([store.preferences.settings(), store.list()]).toMatchObject([{ theme: 'dark' }, [{ stepCount: 4 }]])
})
