import { createHash } from 'node:crypto'
import type { Database } from 'better-sqlite3'
import { Failure, MissingError } from '../faults.ts'
import { digestOf } from './digest.ts'

/** Far below SQLite's limit of 512 MiB, and quick enough to read on a thread that must stay responsive. */
const PIECE_BYTES = 2 ** 22

/** Every column that names a blob, by table. A blob lasts for as long as one of them names it. */
export const BLOB_COLUMNS = {
  meshes: ['arrays', 'files'],
  steps: ['mesh', 'coefficients', 'indicators'],
  step_arrays: ['blob'],
  run_arrays: ['blob'],
}

const IS_UNUSED = Object.entries(BLOB_COLUMNS)
  .flatMap(([table, columns]) =>
    columns.map((column) => `NOT EXISTS (SELECT 1 FROM ${table} WHERE ${column} = blobs.id)`),
  )
  .join(' AND ')

/** Bulk data, in pieces and named by its content, so that a sweep stores its mesh once and damage is noticed. */
export class Blobs {
  private readonly db: Database

  constructor(db: Database) {
    this.db = db
  }

  /** Stores the parts as one blob. Call it inside the transaction that refers to the id. */
  put(parts: Uint8Array[]): string {
    const id = digestOf(parts).toString('hex')
    const bytes = parts.reduce((sum, part) => sum + part.length, 0)
    if (this.db.prepare('INSERT OR IGNORE INTO blobs VALUES (?, ?)').run(id, bytes).changes === 0) return id
    const insert = this.db.prepare('INSERT INTO pieces VALUES (?, ?, ?)')
    let position = 0
    for (const part of parts) {
      for (let first = 0; first < part.length; first += PIECE_BYTES)
        insert.run(id, position + first, part.subarray(first, first + PIECE_BYTES))
      position += part.length
    }
    return id
  }

  size(id: string): number {
    const bytes = this.db.prepare<[string], number>('SELECT bytes FROM blobs WHERE id = ?').pluck().get(id)
    if (bytes === undefined) throw new MissingError('These data are no longer in the database.')
    return bytes
  }

  /** Holds no statement open between pieces, so the caller may take its time. Throws at the end if they are damaged. */
  *pieces(id: string): Generator<Uint8Array> {
    const select = this.db.prepare<[string, number], Buffer>('SELECT data FROM pieces WHERE blob = ? AND position = ?')
    const hash = createHash('sha256')
    for (let position = 0, bytes = this.size(id); position < bytes;) {
      const piece = select.pluck().get(id, position)
      if (!piece?.length || position + piece.length > bytes) break
      hash.update(piece)
      position += piece.length
      yield piece
    }
    if (hash.digest('hex') !== id)
      throw new Failure('Stored data are damaged: they differ from what was saved. Restore a backup, or solve again.')
  }

  /**
   * Of a blob that is a row of blocks, the first 1 / `parts` of each. `startOf` gives a block's position. No piece is
   * empty, and the whole blob is checked as in `pieces`.
   */
  *thinned(id: string, startOf: (block: number) => number, parts: number): Generator<Uint8Array> {
    let [position, block] = [0, 0]
    for (const piece of this.pieces(id)) {
      let filled = 0
      for (; startOf(block) < position + piece.length; block++) {
        const [first, end] = [startOf(block) - position, startOf(block + 1) - position]
        const [from, to] = [Math.max(0, first), Math.min(piece.length, first + (end - first) / parts)]
        if (from < to) {
          piece.copyWithin(filled, from, to)
          filled += to - from
        }
        // The next piece begins in this block.
        if (end > piece.length) break
      }
      position += piece.length
      if (filled > 0) yield piece.subarray(0, filled)
    }
  }

  read(id: string): ArrayBuffer {
    const whole = new Uint8Array(this.size(id))
    let position = 0
    for (const piece of this.pieces(id)) {
      whole.set(piece, position)
      position += piece.length
    }
    return whole.buffer
  }

  /** Looks at all blobs, unless some are given. */
  removeUnused(ids?: string[]): void {
    const remove = `DELETE FROM blobs WHERE ${IS_UNUSED}`
    if (ids) for (const id of ids) this.db.prepare(`${remove} AND id = ?`).run(id)
    else this.db.exec(remove)
  }
}
