import { randomBytes } from 'node:crypto'
import type { Database } from 'better-sqlite3'
import { InputError } from '../../solver/input-error.ts'
import type { Case } from '../../solver/problem/case.ts'
import { MissingError } from '../faults.ts'
import type { Run, RunStatus } from '../protocol/records.ts'

export interface NewRun {
  name: string
  case: Case
  mesh: string
  frequencyCount: number
  hasFields: boolean
  owner: string
}

type Derived =
  | 'dim'
  | 'stepCount'
  | 'last'
  | 'worstExpectedError'
  | 'worstShapeError'
  | 'warningCount'
  | 'verdict'
  | 'warnings'
  | 'results'
  | 'mesh'

/** A run without what follows from its mesh and its steps. */
export interface RunHeader extends Omit<Run, Derived> {
  mesh: string
}

/** The columns that change after a run is created. */
interface Changes {
  name?: string
  notes?: string
  status?: RunStatus
  error?: string | null
  owner?: string | null
  problem?: Case
  deleted?: number | null
}

const noSuchRun = (id: string): MissingError => new MissingError(`There is no run "${id}" in the database.`)

/** The table of runs. A deleted run is hidden until `purge` removes it. */
export class Runs {
  private readonly db: Database

  constructor(db: Database) {
    this.db = db
  }

  create(run: NewRun): string {
    // A leading letter keeps an id from being read as a number by a script or a spreadsheet.
    const id = `r${randomBytes(5).toString('hex')}`
    this.db
      .prepare(
        `INSERT INTO runs (id, name, created, status, owner, problem, mesh, frequency_count, has_fields)
         VALUES (:id, :name, :created, 'running', :owner, :case, :mesh, :frequencyCount, :hasFields)`,
      )
      .run({ ...run, id, created: new Date().toISOString(), case: JSON.stringify(run.case), hasFields: +run.hasFields })
    return id
  }

  /** The id of the one run whose id begins with `start`. */
  resolve(start: string): string {
    const ids = [...this.revisions().keys()].filter((id) => start !== '' && id.startsWith(start))
    if (ids.length === 0) throw noSuchRun(start)
    if (ids.length > 1) throw new InputError(`"${start}" begins the ids of ${ids.length} runs. Give more of it.`)
    return ids[0]
  }

  header(id: string): RunHeader {
    const row = this.db
      .prepare<[string], Record<keyof RunHeader | 'problem', never>>(
        `SELECT id AS run, name, status, error, notes, created, problem, mesh, revision,
           frequency_count AS frequencyCount, has_fields AS hasFields,
           EXISTS (SELECT 1 FROM thumbnails WHERE run = runs.id) AS hasThumbnail
         FROM runs WHERE id = ? AND deleted IS NULL`,
      )
      .get(id)
    if (!row) throw noSuchRun(id)
    const { problem, ...columns } = row
    return {
      ...columns,
      case: JSON.parse(problem),
      error: row.error ?? undefined,
      hasFields: Boolean(row.hasFields),
      hasThumbnail: Boolean(row.hasThumbnail),
    }
  }

  /** Newest first. */
  revisions(): Map<string, number> {
    const select = 'SELECT id, revision FROM runs WHERE deleted IS NULL ORDER BY created DESC, rowid DESC'
    return new Map(this.db.prepare<[], [string, number]>(select).raw().all())
  }

  /** The owner of each run that is running. */
  owners(): Map<string, string> {
    return new Map(this.db.prepare<[], [string, string]>('SELECT id, owner FROM runs WHERE owner NOT NULL').raw().all())
  }

  /** Also raises the revision, which is how other processes learn of a change. */
  update(id: string, { problem, ...rest }: Changes = {}): void {
    const changes = Object.entries({ ...rest, problem: JSON.stringify(problem) }).filter(([, to]) => to !== undefined)
    const assignments = ['revision = revision + 1', ...changes.map(([column]) => `${column} = ?`)]
    const update = this.db.prepare(`UPDATE runs SET ${assignments.join(', ')} WHERE id = ?`)
    if (update.run(...changes.map(([, to]) => to), id).changes === 0) throw noSuchRun(id)
  }

  /** Ends whichever run `owner` still holds. */
  finish(owner: string, status: Exclude<RunStatus, 'running'>, error?: string): void {
    this.db
      .prepare('UPDATE runs SET status = ?, error = ?, owner = NULL, revision = revision + 1 WHERE owner = ?')
      .run(status, error ?? null, owner)
  }

  thumbnail(id: string): Uint8Array<ArrayBuffer> {
    const png = this.db
      .prepare<[string], Buffer<ArrayBuffer>>('SELECT png FROM thumbnails WHERE run = ?')
      .pluck()
      .get(id)
    if (!png) throw new MissingError(`Run "${id}" has no thumbnail.`)
    return png
  }

  saveThumbnail(id: string, png: Uint8Array): void {
    this.db.transaction(() => {
      this.update(id)
      this.db.prepare('INSERT OR REPLACE INTO thumbnails VALUES (?, ?)').run(id, png)
    })()
  }

  /** Removes the runs deleted up to `time`, with all that they hold, and the studies that they leave empty. */
  purge(time: number): void {
    this.db.prepare('DELETE FROM runs WHERE deleted <= ?').run(time)
    this.db.exec('DELETE FROM studies WHERE id NOT IN (SELECT study FROM variants)')
  }
}
