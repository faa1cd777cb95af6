import { randomUUID } from 'node:crypto'
import { realpathSync, rmSync } from 'node:fs'
import Sqlite, { type Database } from 'better-sqlite3'
import { isBusy } from './database.ts'

/** The right to write one run. The run records the token. */
export interface Lease {
  readonly token: string
  release(): void
}

/**
 * A lease is a locked file beside the database. The system drops the lock however its process ends, which makes it
 * surer than a process id, which is reused and means nothing in another container.
 */
export class Owners {
  private readonly db: Database

  constructor(db: Database) {
    this.db = db
  }

  acquire(): Lease {
    const token = randomUUID()
    if (this.db.memory) return { token, release() {} }
    const lock = new Sqlite(this.fileOf(token))
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE')
    return {
      token,
      release: () => {
        lock.close()
        this.forget(token)
      },
    }
  }

  isAlive(token: string): boolean {
    let lock: Database | undefined
    try {
      lock = new Sqlite(this.fileOf(token), { readonly: true, timeout: 0 })
      lock.pragma('schema_version')
      return false
    } catch (error) {
      return isBusy(error)
    } finally {
      lock?.close()
    }
  }

  forget(token: string): void {
    rmSync(this.fileOf(token), { force: true })
  }

  private fileOf(token: string): string {
    return `${realpathSync(this.db.name)}-owner-${encodeURIComponent(token)}`
  }
}
