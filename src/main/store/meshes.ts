import { hash } from 'node:crypto'
import type { Database } from 'better-sqlite3'
import type { Mesh } from '../../solver/mesh/mesh.ts'
import { MissingError } from '../faults.ts'
import { pack, unpack } from '../protocol/packing.ts'
import type { MeshRecord } from '../protocol/records.ts'
import type { Blobs } from './blobs.ts'
import { inTransaction } from './database.ts'

export interface NamedBytes {
  name: string
  bytes: Uint8Array
}

/** A mesh with all that is kept of it. */
export interface SourceMesh extends Omit<MeshRecord, 'id'> {
  mesh: Mesh
  /** The file it was read from, then its companions under the names that it calls them. None for a shape. */
  files: NamedBytes[]
}

interface Row {
  record: string
  arrays: string
  files: string | null
}

/** Format 1 kept only the corners of a curved mesh, and said so in these words. Its files still have the rest. */
export const hasLostCurvature = ({ warnings }: MeshRecord): boolean =>
  warnings.some((warning) => warning.includes('Only their corner nodes are used'))

/** The meshes that cases start from. Their files are kept too, so that a case can be saved with its mesh unchanged. */
export class Meshes {
  private readonly db: Database
  private readonly blobs: Blobs

  constructor(db: Database, blobs: Blobs) {
    this.db = db
    this.blobs = blobs
  }

  /** Unless a run or the draft uses it, the mesh may be removed after `keepMs`. */
  put({ mesh, files, ...description }: SourceMesh, keepMs = 0): MeshRecord {
    return inTransaction(this.db, () => {
      const row = {
        record: JSON.stringify(description),
        arrays: this.blobs.put(pack(mesh)),
        files: files.length > 0 ? this.blobs.put(pack(files)) : null,
      }
      const id = hash('sha256', JSON.stringify(row))
      this.db
        .prepare(
          `INSERT INTO meshes VALUES (:id, :record, :arrays, :files, :until)
           ON CONFLICT DO UPDATE SET keep_until = max(keep_until, :until)`,
        )
        .run({ ...row, id, until: keepMs && Date.now() + keepMs })
      return { id, ...description }
    })
  }

  record(id: string): MeshRecord {
    return { id, ...JSON.parse(this.row(id).record) }
  }

  /** The id of the blob that holds the packed mesh. */
  arrays(id: string): string {
    return this.row(id).arrays
  }

  mesh(id: string): Mesh {
    return unpack(this.blobs.read(this.arrays(id)))
  }

  files(id: string): NamedBytes[] {
    const { files } = this.row(id)
    return files ? unpack(this.blobs.read(files)) : []
  }

  removeUnused(): void {
    this.db
      .prepare(
        `DELETE FROM meshes WHERE keep_until < ? AND id NOT IN (SELECT mesh FROM runs UNION SELECT mesh FROM studies)
         AND NOT EXISTS (SELECT 1 FROM draft WHERE value ->> 'mesh' = meshes.id)`,
      )
      .run(Date.now())
  }

  private row(id: string): Row {
    const row = this.db.prepare<[string], Row>('SELECT record, arrays, files FROM meshes WHERE id = ?').get(id)
    if (!row) throw new MissingError('That mesh is no longer in the database. Import it again.')
    return row
  }
}
