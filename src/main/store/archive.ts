import { copyFileSync } from 'node:fs'
import { join } from 'node:path'
import { InputError } from '../../solver/input-error.ts'
import { faultOf } from '../faults.ts'
import { inScratch } from '../files/scratch.ts'
import { Store } from './store.ts'

const BLOBS_OF_RUN = `
  SELECT value FROM source.steps, json_each(json_array(mesh, coefficients, indicators)) WHERE run = :id
  UNION SELECT value FROM source.meshes, json_each(json_array(arrays, files))
  WHERE meshes.id = (SELECT mesh FROM source.runs WHERE id = :id)`

/** The rows that make up a run, in an order that satisfies the foreign keys. */
const ROWS_OF_RUN = {
  blobs: `id IN (${BLOBS_OF_RUN})`,
  pieces: `blob IN (${BLOBS_OF_RUN})`,
  meshes: 'id = (SELECT mesh FROM source.runs WHERE id = :id)',
  runs: 'id = :id',
  thumbnails: 'run = :id',
  results: 'run = :id',
  steps: 'run = :id',
}

/** An archive is a database that holds one run. */
export function writeArchive(store: Store, id: string, path: string): void {
  const archive = new Store(path)
  try {
    copyRun(store.path, id, archive)
    archive.db.pragma('journal_mode = DELETE')
  } finally {
    archive.close()
  }
}

/** Adds the run of an archive to the store, and gives its id. */
export function importArchive(store: Store, path: string): Promise<string> {
  // A copy can be migrated without changing the user's file.
  return inScratch((folder) => {
    const copy = join(folder, 'archive')
    copyFileSync(path, copy)
    const id = onlyRunOf(copy, path)
    copyRun(copy, id, store)
    return id
  })
}

function onlyRunOf(copy: string, original: string): string {
  let archive: Store | undefined
  try {
    archive = new Store(copy)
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

/** Copies a run, under its own id, from the database at `source`, which must be in the current format. */
function copyRun(source: string, id: string, target: Store): void {
  const { db } = target
  db.prepare('ATTACH ? AS source').run(source)
  try {
    // Deferred, so that the source is only read and its writers go on.
    db.transaction(() => {
      db.prepare('DELETE FROM main.runs WHERE id = ? AND deleted NOT NULL').run(id)
      if (target.runs.revisions().has(id)) throw new InputError(`Run "${id}" is already in this database.`)
      for (const [table, condition] of Object.entries(ROWS_OF_RUN))
        db.prepare(`INSERT OR IGNORE INTO main.${table} SELECT * FROM source.${table} WHERE ${condition}`).run({ id })
      db.prepare(`UPDATE main.runs SET status = 'interrupted', owner = NULL WHERE id = ? AND owner NOT NULL`).run(id)
    })()
  } finally {
    db.exec('DETACH source')
  }
}
