import type { Database } from 'better-sqlite3'
import type { Draft } from '../protocol/records.ts'
import { inTransaction } from './database.ts'

/** What the window remembers. A browser's own storage would not do: it is lost when the port changes. */
export class Preferences {
  private readonly db: Database

  constructor(db: Database) {
    this.db = db
  }

  settings(): Record<string, unknown> {
    const rows = this.db.prepare<[], [string, string]>('SELECT key, value FROM settings').raw().all()
    return Object.fromEntries(rows.map(([key, value]) => [key, JSON.parse(value)]))
  }

  saveSettings(changes: Record<string, unknown>): void {
    const save = this.db.prepare('INSERT OR REPLACE INTO settings VALUES (?, ?)')
    inTransaction(this.db, () => Object.entries(changes).forEach(([key, to]) => save.run(key, JSON.stringify(to))))
  }

  draft(): Draft | null {
    return JSON.parse(this.db.prepare<[], string>('SELECT value FROM draft').pluck().get() ?? 'null')
  }

  saveDraft(draft: Draft | null): void {
    this.db.prepare('INSERT OR REPLACE INTO draft VALUES (1, ?)').run(JSON.stringify(draft))
  }
}
