import { readdirSync, readFileSync } from 'node:fs'
import { join, relative, sep } from 'node:path'
import { unzipSync, zipSync } from 'fflate'
import { InputError } from '../../solver/input-error.ts'
import { MAX_UPLOAD_BYTES } from '../protocol/requests.ts'
import type { NamedBytes } from '../store/meshes.ts'
import { writeWhole } from '../files/disk.ts'

/** A browser downloads one file at a time. Gives the only file under `folder`, or else a zip of them, made at `zip`. */
export function asOneFile(folder: string, zip: string): string {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
  if (paths.length === 1) return paths[0]
  const entries = paths.map((path) => [relative(folder, path).replaceAll(sep, '/'), readFileSync(path)])
  writeWhole(zip, [zipSync(Object.fromEntries(entries), { level: 1 })])
  return zip
}

export function unzip({ name, bytes }: NamedBytes): NamedBytes[] {
  let total = 0
  try {
    const entries = unzipSync(bytes, {
      filter(entry) {
        total += entry.originalSize
        if (total > MAX_UPLOAD_BYTES) throw new Error(`it unpacks to more than ${MAX_UPLOAD_BYTES / 2 ** 30} GiB`)
        // Leaves out folders, and the hidden files that macOS adds.
        return !/\/$|(^|\/)\.[^/]*$/.test(entry.name)
      },
    })
    return Object.entries(entries).map(([entry, content]) => ({ name: entry, bytes: content }))
  } catch (error) {
    throw new InputError(`${name} cannot be unzipped: ${(error as Error).message}.`)
  }
}
