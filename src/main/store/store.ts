import type { Database } from 'better-sqlite3'
import { InputError } from '../../solver/input-error.ts'
import type { Adapt } from '../../solver/problem/case.ts'
import type { StudyEvent } from '../../solver/study/results.ts'
import { Failure } from '../faults.ts'
import type { Run, RunSummary } from '../protocol/records.ts'
import { Blobs } from './blobs.ts'
import { inTransaction, openDatabase, type DatabaseOptions } from './database.ts'
import { describeRun, summarise } from './describe-run.ts'
import { Meshes } from './meshes.ts'
import { Owners } from './owners.ts'
import { Preferences } from './preferences.ts'
import { Runs, type RunHeader } from './runs.ts'
import { Steps } from './steps.ts'

/** How long a deleted run can be restored. */
export const UNDO_MS = 600_000

/** One connection to a database of runs: its tables, and the changes that span several of them. */
export class Store {
  readonly blobs: Blobs
  readonly meshes: Meshes
  readonly runs: Runs
  readonly steps: Steps
  readonly owners: Owners
  readonly preferences: Preferences
  readonly db: Database
  private summaries = new Map<string, RunSummary>()

  constructor(path: string, options?: DatabaseOptions) {
    this.db = openDatabase(path, options)
    this.blobs = new Blobs(this.db)
    this.meshes = new Meshes(this.db, this.blobs)
    this.runs = new Runs(this.db)
    this.steps = new Steps(this.db, this.blobs)
    this.owners = new Owners(this.db)
    this.preferences = new Preferences(this.db)
  }

  get path(): string {
    return this.db.name
  }

  close(): void {
    this.db.close()
  }

  transaction<Value>(write: () => Value): Value {
    return inTransaction(this.db, write)
  }

  /** Read at one instant, even while another process adds steps. */
  run(id: string): Run {
    return this.db.transaction(() => {
      const header = this.runs.header(id)
      return describeRun(header, this.meshes.record(header.mesh), this.steps.results(id))
    })()
  }

  /** Newest first. Only the runs that have changed since the last call are read again. */
  list(): RunSummary[] {
    return this.db.transaction(() => {
      const summaries = Array.from(this.runs.revisions(), ([id, revision]) => {
        const known = this.summaries.get(id)
        return known?.revision === revision ? known : summarise(this.run(id))
      })
      this.summaries = new Map(summaries.map((summary) => [summary.run, summary]))
      return summaries
    })()
  }

  /** Saves a step, or the end of a loop, whole or not at all. */
  record(id: string, owner: string, event: StudyEvent): void {
    this.transaction(() => {
      // A solver whose application has just died must not write over whoever continues the run.
      if (this.runs.owners().get(id) !== owner) throw new Failure(`Run "${id}" was ended by another process.`)
      // No one will read a field from a database that ends with its process.
      this.steps.record(id, event, !this.db.memory)
      if (!this.runs.header(id).hasFields) this.steps.dropEarlierFields(id)
      this.runs.update(id)
    })
  }

  /** Marks as interrupted each run whose owner has died. */
  recover(): void {
    for (const owner of this.runs.owners().values()) {
      if (this.owners.isAlive(owner)) continue
      this.runs.finish(owner, 'interrupted', 'The application ended before the run did.')
      this.owners.forget(owner)
    }
  }

  /** Sets a saved run running again, under new limits if they are given. */
  reopen(id: string, owner: string, adapt?: Adapt): void {
    this.recover()
    this.transaction(() => {
      const { status, hasFields, frequencyCount } = this.requireIdle(id)
      if (status === 'done' && !hasFields && frequencyCount > 1)
        throw new InputError(`Run "${id}" is done and kept no fields to refine from. Solve its case again.`)
      if (status === 'done' && !adapt) throw new InputError(`Run "${id}" is done. Give it new limits to go on.`)
      if (adapt) {
        this.steps.clearStops(id)
        this.setLimits(id, adapt)
      }
      this.runs.update(id, { status: 'running', error: null, owner })
    })
  }

  setLimits(id: string, adapt: Adapt): void {
    this.transaction(() => this.runs.update(id, { problem: { ...this.runs.header(id).case, adapt } }))
  }

  requireIdle(id: string): RunHeader {
    const header = this.runs.header(id)
    if (header.status === 'running') throw new InputError(`Run "${id}" is still running. Let it finish, or cancel it.`)
    return header
  }

  /** Hides a run, until `restore` brings it back or `tidy` removes it. */
  hide(id: string): void {
    this.recover()
    this.transaction(() => {
      this.requireIdle(id)
      this.runs.update(id, { deleted: Date.now() })
    })
  }

  restore(id: string): void {
    this.runs.update(id, { deleted: null })
  }

  /** Removes runs for good. */
  remove(ids: string[]): void {
    this.recover()
    this.transaction(() => {
      for (const id of ids) this.requireIdle(id)
      for (const id of ids) this.runs.update(id, { deleted: 0 })
    })
    this.tidy()
  }

  /** Removes what can no longer be restored or is no longer used, and gives the space back to the file system. */
  tidy(): void {
    this.transaction(() => {
      this.runs.purge(Date.now() - UNDO_MS)
      this.meshes.removeUnused()
      this.blobs.removeUnused()
    })
    // In short transactions, so that other writers get their turn.
    while (this.db.pragma('freelist_count', { simple: true })) this.db.exec('PRAGMA incremental_vacuum(4096)')
    this.db.pragma('wal_checkpoint(PASSIVE)')
  }
}
