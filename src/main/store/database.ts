import { mkdirSync, realpathSync, renameSync, rmSync } from 'node:fs'
import { dirname } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import Sqlite, { type Database } from 'better-sqlite3'
import { codeOf, Failure, faultOf } from '../faults.ts'
import { partialBeside } from '../files/partial.ts'
import { MIGRATIONS } from './migrations.ts'

export const IN_MEMORY = ':memory:'

/** "Helm" */
const APPLICATION_ID = 0x48656c6d
/** How long to wait for another writer, who may be saving gigabytes. */
const PATIENCE_MS = 300_000
const RETRY_MS = 20

export interface DatabaseOptions {
  /** Writes fail at once while another process writes; wrap them in `whenFree`. For threads that must not block. */
  neverWait?: boolean
  /** The file is a copy already, so a migration makes no backup of it. */
  isCopy?: boolean
  migrations?: readonly string[]
}

export const isBusy = (error: unknown): boolean => codeOf(error).startsWith('SQLITE_BUSY')

/** Repeats a write until no other process is writing, and lets the thread do other work meanwhile. */
export async function whenFree<Value>(write: () => Value): Promise<Value> {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(RETRY_MS)) {
    try {
      return write()
    } catch (error) {
      if (!isBusy(error) || Date.now() > deadline) throw error
    }
  }
}

/** Takes the write lock first: a transaction that reads and then writes could not wait for it. */
export const inTransaction = <Value>(db: Database, write: () => Value): Value => db.transaction(write).immediate()

/** Opens a database in the current format, creating or migrating it. One that is not ours to change is left alone. */
export function openDatabase(path: string, options: DatabaseOptions = {}): Database {
  const { neverWait = false, isCopy = false, migrations = MIGRATIONS } = options
  let db: Database | undefined
  try {
    if (path !== IN_MEMORY) mkdirSync(dirname(path), { recursive: true })
    db = new Sqlite(path, { timeout: PATIENCE_MS })
    const format = formatOf(db, migrations.length)
    // These two take effect only on an empty file.
    if (format === 0) db.exec('PRAGMA page_size = 16384; PRAGMA auto_vacuum = INCREMENTAL')
    useWriteAheadLog(db)
    if (format < migrations.length) bringUpToDate(db, format, migrations, isCopy)
    if (neverWait) db.pragma(`busy_timeout = ${RETRY_MS}`)
    return db
  } catch (error) {
    db?.close()
    const { kind, message } = faultOf(error)
    throw new Failure(`${path}: ${kind === 'bug' ? `The database cannot be opened (${message}).` : message}`)
  }
}

function formatOf(db: Database, newest: number): number {
  const { application, format, tables } = db
    .prepare<[], { application: number; format: number; tables: number }>(
      `SELECT application_id AS application, user_version AS format, (SELECT count(*) FROM sqlite_schema) AS tables
       FROM pragma_application_id, pragma_user_version`,
    )
    .get()!
  if (application !== APPLICATION_ID && (tables > 0 || format > 0))
    throw new Failure('This database belongs to another program. Choose another with --db.')
  if (format > newest)
    throw new Failure(
      `This database is in format ${format}, from a newer Helmholtz Workbench; this one reads up to format ${newest}. ` +
        'Update, or choose another database with --db.',
    )
  return format
}

function useWriteAheadLog(db: Database): void {
  // When two processes switch a new file at once, SQLite refuses one without waiting.
  for (const deadline = Date.now() + PATIENCE_MS; ;) {
    try {
      db.pragma('journal_mode = WAL')
      break
    } catch (error) {
      if (!isBusy(error) || Date.now() > deadline) throw error
    }
  }
  db.exec(`PRAGMA synchronous = FULL; PRAGMA journal_size_limit = ${2 ** 24}`)
}

function bringUpToDate(db: Database, format: number, migrations: readonly string[], isCopy: boolean): void {
  try {
    migrate(db, migrations, isCopy)
  } catch (error) {
    if (format === 0 || !codeOf(error).startsWith('SQLITE_READONLY')) throw error
    // A file that cannot be written is read as it is, with empty tables for those that it lacks. A migration that does
    // more than add tables fails here as any other write would.
    for (const migration of migrations.slice(format)) db.exec(migration.replaceAll('CREATE TABLE', 'CREATE TEMP TABLE'))
  }
}

function migrate(db: Database, migrations: readonly string[], isCopy: boolean): void {
  inTransaction(db, () => {
    // Another process may have migrated while we waited for the lock.
    const format = formatOf(db, migrations.length)
    if (format === migrations.length) return
    // Written first, so that a read-only file is found out before it is copied.
    db.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${migrations.length}`)
    if (format > 0 && !isCopy) backUp(realpathSync(db.name), format)
    for (const migration of migrations.slice(format)) db.exec(migration)
  })
}

/** Copies what was last committed. The copy gets its name only once it is whole. */
function backUp(path: string, format: number): void {
  const partial = partialBeside(path)
  const reader = new Sqlite(path, { readonly: true, timeout: PATIENCE_MS })
  try {
    reader.prepare('VACUUM INTO ?').run(partial)
    renameSync(partial, `${path}.format-${format}.${new Date().toISOString().replace(/\D/g, '')}.backup`)
  } catch (error) {
    if (!/^SQLITE_(FULL|CANTOPEN|IOERR)/.test(codeOf(error))) throw error
    throw new Failure(
      `This database is in format ${format}, and is copied before it is brought up to date. The copy could not be ` +
        'written: its folder needs room for it, and must be writable. Nothing was changed.',
    )
  } finally {
    reader.close()
    rmSync(partial, { force: true })
  }
}
