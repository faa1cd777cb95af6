import type { Database } from 'better-sqlite3'
import { basisSize } from '../../solver/element/basis.ts'
import type { Mesh } from '../../solver/mesh/mesh.ts'
import type { Step, StepFigures, StopReason, StudyEvent } from '../../solver/study/results.ts'
import { MissingError } from '../faults.ts'
import { bytesOf, pack, unpack } from '../protocol/packing.ts'
import type { SavedResult, StepAddress, StepRecord } from '../protocol/records.ts'
import type { Blobs } from './blobs.ts'

interface ResultRow {
  frequency: number
  wavenumber: number
  stop: StopReason | null
  warnings: string
}

interface StepRow extends Required<StepAddress> {
  figures: string
  mesh: string | null
  coefficients: string
  indicators: string
}

/** The results of runs, one a frequency, and their steps. The caller makes the transactions. */
export class Steps {
  private readonly db: Database
  private readonly blobs: Blobs

  constructor(db: Database, blobs: Blobs) {
    this.db = db
    this.blobs = blobs
  }

  record(run: string, event: StudyEvent, keepField: boolean): void {
    if (event.type === 'stop') {
      this.db
        .prepare('UPDATE results SET stop = ?, warnings = ? WHERE run = ? AND result = ?')
        .run(event.reason, JSON.stringify(event.warnings), run, event.result)
      return
    }
    const { result, index, frequency, wavenumber, step } = event
    this.db
      .prepare('INSERT OR IGNORE INTO results (run, result, frequency, wavenumber) VALUES (?, ?, ?, ?)')
      .run(run, result, frequency, wavenumber)
    const arrays = keepField
      ? [pack(step.field.mesh), [bytesOf(step.field.coefficients)], [bytesOf(step.indicators)]].map((parts) =>
          this.blobs.put(parts),
        )
      : [null, null, null]
    this.db
      .prepare('INSERT INTO steps VALUES (?, ?, ?, ?, ?, ?, ?)')
      .run(run, result, index, JSON.stringify(step.figures), ...arrays)
  }

  results(run: string): SavedResult[] {
    const figures = this.db.prepare<[string, number], string>(
      'SELECT figures FROM steps WHERE run = ? AND result = ? ORDER BY step',
    )
    return this.db
      .prepare<[string], ResultRow>('SELECT * FROM results WHERE run = ? ORDER BY result')
      .all(run)
      .map(({ frequency, wavenumber, stop, warnings }, result) => ({
        frequency,
        wavenumber,
        steps: figures
          .pluck()
          .all(run, result)
          .map((json) => JSON.parse(json)),
        stop: stop ?? undefined,
        warnings: JSON.parse(warnings),
      }))
  }

  find(address: StepAddress): StepRecord {
    const row = this.db
      .prepare<[object], StepRow>(
        `SELECT * FROM steps WHERE run = :run AND step = coalesce(:step, step)
         AND result = coalesce(:result, (SELECT max(result) FROM results WHERE run = :run))
         ORDER BY step DESC LIMIT 1`,
      )
      .get({ run: address.run, result: address.result ?? null, step: address.step ?? null })
    if (!row) throw noSuchStep(address)
    const { run, result, step, figures, mesh, coefficients, indicators } = row
    const arrays = mesh === null ? undefined : { mesh, coefficients, indicators }
    return { run, result, step, figures: JSON.parse(figures), arrays }
  }

  load(address: StepAddress): Step {
    const { figures, arrays } = this.findField(address)
    const mesh = unpack<Mesh>(this.blobs.read(arrays.mesh))
    const field = { mesh, order: figures.order, coefficients: new Float64Array(this.blobs.read(arrays.coefficients)) }
    return { figures, field, indicators: new Float64Array(this.blobs.read(arrays.indicators)) }
  }

  /** The coefficients of u without those of p, which are two or three times as many. */
  coefficientsOfU(address: StepAddress, dim: number): { bytes: number; pieces: Iterator<Uint8Array> } {
    const { figures, arrays } = this.findField(address)
    const perCell = 2 * basisSize(dim, figures.order) * Float64Array.BYTES_PER_ELEMENT
    return {
      bytes: this.blobs.size(arrays.coefficients) / (dim + 1),
      pieces: this.blobs.thinned(arrays.coefficients, (dim + 1) * perCell, perCell),
    }
  }

  saveFigures({ run, result, step }: Required<StepAddress>, figures: StepFigures): void {
    this.db
      .prepare('UPDATE steps SET figures = ? WHERE run = ? AND result = ? AND step = ?')
      .run(JSON.stringify(figures), run, result, step)
  }

  /** Lets the loop go on at every frequency that has a field to go on from. */
  clearStops(run: string): void {
    this.db
      .prepare(
        `UPDATE results SET stop = NULL, warnings = '[]'
         WHERE run = :run AND result IN (SELECT result FROM steps WHERE run = :run AND mesh NOT NULL)`,
      )
      .run({ run })
  }

  /** Leaves a field to the latest step, and figures to the others. */
  dropEarlierFields(run: string): void {
    const earlier = this.db
      .prepare<[string], [number, ...string[]]>(
        `SELECT rowid, mesh, coefficients, indicators FROM steps WHERE run = ? AND mesh NOT NULL
         ORDER BY result DESC, step DESC LIMIT -1 OFFSET 1`,
      )
      .raw()
      .all(run)
    for (const [row, ...blobs] of earlier) {
      this.db.prepare('UPDATE steps SET mesh = NULL, coefficients = NULL, indicators = NULL WHERE rowid = ?').run(row)
      this.blobs.removeUnused(blobs)
    }
  }

  private findField(address: StepAddress): Required<StepRecord> {
    const { arrays, ...record } = this.find(address)
    if (!arrays)
      throw new MissingError(
        `Run "${address.run}" kept only the figures of that step. Solve it again without "keep: curves".`,
      )
    return { ...record, arrays }
  }
}

function noSuchStep({ run, result, step }: StepAddress): MissingError {
  const what = step === undefined ? 'finished step' : `step ${step}`
  return new MissingError(`Run "${run}" has no ${what}${result === undefined ? '' : ` in result ${result}`}.`)
}
