import type { Database } from 'better-sqlite3'
import type { Dimension, Mesh } from '../../solver/mesh/mesh.ts'
import { offsetsOf } from '../../solver/space/space.ts'
import type { Step, StepFigures, StopReason, StudyEvent } from '../../solver/study/results.ts'
import { Failure, MissingError } from '../faults.ts'
import { bytesOf, pack, unpack } from '../protocol/packing.ts'
import type { SavedResult, StepAddress, StepArrays, StepRecord } from '../protocol/records.ts'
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
  coefficients: string | null
  indicators: string | null
}

const BYTES_PER_COEFFICIENT = 2 * Float64Array.BYTES_PER_ELEMENT

const OF_STEP = 'run = :run AND result = :result AND step = :step'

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
    const figures = JSON.stringify(step.figures)
    const insert = this.db.prepare('INSERT INTO steps VALUES (?, ?, ?, ?, ?, ?, ?)')
    if (!keepField) return void insert.run(run, result, index, figures, null, null, null)
    const { field, indicators } = step
    const put = (array: ArrayBufferView): string => this.blobs.put([bytesOf(array)])
    const mesh = this.blobs.put(pack(field.mesh))
    insert.run(
      run,
      result,
      index,
      figures,
      mesh,
      put(field.coefficients),
      indicators.length > 0 ? put(indicators) : null,
    )
    if (field.orders)
      this.db
        .prepare(`INSERT INTO step_arrays VALUES (?, ?, ?, 'orders', ?)`)
        .run(run, result, index, put(field.orders))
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
    const { run, result, step, figures } = row
    return { run, result, step, figures: JSON.parse(figures), arrays: this.arraysOf(row) }
  }

  /** A step that has no indicators gets an empty array. */
  load(address: StepAddress): Step {
    const { figures, arrays } = this.findField(address)
    const mesh = unpack<Mesh>(this.blobs.read(arrays.mesh))
    const coefficients = new Float64Array(this.blobs.read(arrays.coefficients))
    const indicators = new Float64Array(arrays.indicators ? this.blobs.read(arrays.indicators) : new ArrayBuffer(0))
    return { figures, field: { mesh, order: figures.order, ...this.ordersOf(arrays), coefficients }, indicators }
  }

  /** The coefficients of u without those of p, which are two or three times as many. The mesh is not read. */
  coefficientsOfU(address: StepAddress, dim: Dimension): { bytes: number; pieces: Iterator<Uint8Array> } {
    const { figures, arrays } = this.findField(address)
    const offsetOf = offsetsOf({ mesh: { dim }, order: figures.order, ...this.ordersOf(arrays) })
    const bytes = BYTES_PER_COEFFICIENT * offsetOf(figures.cells)
    const components = this.blobs.size(arrays.coefficients) / bytes
    if (components !== 1 && components !== dim + 1)
      throw new Failure('Stored data are damaged: a field does not fit its mesh. Restore a backup, or solve again.')
    const startOf = (cell: number): number => BYTES_PER_COEFFICIENT * components * offsetOf(cell)
    return { bytes, pieces: this.blobs.thinned(arrays.coefficients, startOf, components) }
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
      .prepare<[string], Omit<StepRow, 'figures'>>(
        `SELECT run, result, step, mesh, coefficients, indicators FROM steps WHERE run = ? AND mesh NOT NULL
         ORDER BY result DESC, step DESC LIMIT -1 OFFSET 1`,
      )
      .all(run)
    for (const { mesh, coefficients, indicators, ...address } of earlier) {
      this.db
        .prepare(`UPDATE steps SET mesh = NULL, coefficients = NULL, indicators = NULL WHERE ${OF_STEP}`)
        .run(address)
      const others = this.db.prepare<[object], string>(`DELETE FROM step_arrays WHERE ${OF_STEP} RETURNING blob`)
      this.blobs.removeUnused(
        [mesh, coefficients, indicators, ...others.pluck().all(address)].filter((id) => id !== null),
      )
    }
  }

  private arraysOf({ run, result, step, mesh, coefficients, indicators }: StepRow): StepArrays | undefined {
    if (mesh === null) return undefined
    if (coefficients === null)
      throw new Failure(`A newer Helmholtz Workbench saved the fields of run "${run}". Update to see them.`)
    const orders = this.db
      .prepare<[object], string>(`SELECT blob FROM step_arrays WHERE ${OF_STEP} AND name = 'orders'`)
      .pluck()
      .get({ run, result, step })
    return { mesh, coefficients, indicators: indicators ?? undefined, orders }
  }

  private ordersOf({ orders }: StepArrays): { orders?: Uint8Array } {
    return orders ? { orders: new Uint8Array(this.blobs.read(orders)) } : {}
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
