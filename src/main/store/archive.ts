import { chmodSync, copyFileSync } from 'node:fs'
import { join } from 'node:path'
import { InputError } from '../../solver/input-error.ts'
import { faultOf } from '../faults.ts'
import { inScratch } from '../files/scratch.ts'
import { BLOB_COLUMNS } from './blobs.ts'
import { Store } from './store.ts'

/** The rows that make up run `:id`, in an order that satisfies the foreign keys. `from` prefixes their tables. */
function rowsOfRun(from: string): Record<string, string> {
  const study = `SELECT study FROM ${from}variants WHERE run = :id`
  const rows = {
    meshes: `id IN (SELECT mesh FROM ${from}runs WHERE id = :id UNION SELECT mesh FROM ${from}studies WHERE id IN (${study}))`,
    studies: `id IN (${study})`,
    runs: 'id = :id',
    variants: 'run = :id',
    thumbnails: 'run = :id',
    views: 'run = :id',
    run_arrays: 'run = :id',
    results: 'run = :id',
    modes: 'run = :id',
    steps: 'run = :id',
    step_arrays: 'run = :id',
  }
  const blobs = Object.entries(BLOB_COLUMNS)
    .flatMap(([table, columns]) =>
      columns.map(
        (column) => `SELECT ${column} FROM ${from}${table} WHERE ${rows[table as keyof typeof BLOB_COLUMNS]}`,
      ),
    )
    .join(' UNION ')
  return { blobs: `id IN (${blobs})`, pieces: `blob IN (${blobs})`, ...rows }
}

/** Copies a run under its own id. `from` and `to` prefix the tables of two databases of one connection. */
function copyRun({ db }: Store, id: string, from: string, to: string): void {
  for (const [table, condition] of Object.entries(rowsOfRun(from)))
    db.prepare(`INSERT OR IGNORE INTO ${to}${table} SELECT * FROM ${from}${table} WHERE ${condition}`).run({ id })
  db.prepare(`UPDATE ${to}runs SET status = 'interrupted', owner = NULL WHERE id = ? AND owner NOT NULL`).run(id)
}

/** Runs `copy` as one transaction, with the database at `path` as `archive`. */
function withArchive({ db }: Store, path: string, copy: () => void): void {
  db.prepare('ATTACH ? AS archive').run(path)
  try {
    // No journal is left beside an archive if we are killed.
    db.pragma('archive.journal_mode = MEMORY')
    // Deferred, so that the source is only read and its writers go on.
    db.transaction(copy)()
  } finally {
    db.exec('DETACH archive')
  }
}

/** An archive is a database that holds one run. */
export function writeArchive(store: Store, id: string, path: string): void {
  new Store(path).close()
  // With no prefix, the temporary tables of an older, read-only database are found too.
  withArchive(store, path, () => copyRun(store, id, '', 'archive.'))
}

/** Adds the run of an archive to the store, and gives its id. */
export function importArchive(store: Store, path: string): Promise<string> {
  // A copy can be migrated without changing the user's file.
  return inScratch((folder) => {
    const copy = join(folder, 'archive')
    copyFileSync(path, copy)
    // The copy of a read-only file is read-only too.
    chmodSync(copy, 0o600)
    const id = onlyRunOf(copy, path)
    withArchive(store, copy, () => {
      store.db.prepare('DELETE FROM main.runs WHERE id = ? AND deleted NOT NULL').run(id)
      if (store.runs.revisions().has(id)) throw new InputError(`Run "${id}" is already in this database.`)
      copyRun(store, id, 'archive.', 'main.')
    })
    return id
  })
}

function onlyRunOf(copy: string, original: string): string {
  let archive: Store | undefined
  try {
    archive = new Store(copy, { isCopy: true })
    const runs = archive.list()
    if (runs.length !== 1) throw new InputError(`It holds ${runs.length} runs.`)
    return runs[0].run
  } catch (error) {
    const [cause] = faultOf(error)
      .message.replace(`${copy}: `, '')
      .split(/(?<=\.) /)
    throw new InputError(`${original} is not a run from "helmholtz runs export" that can be read here. ${cause}`)
  } finally {
    archive?.close()
  }
}
