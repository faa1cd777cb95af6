/**
 * A file of records, which needs no locks and so suits a network file system.
 * After the signature, each record is its length (64 bits, little-endian), its SHA-256, and its packed data.
 */
import { hash } from 'node:crypto'
import { closeSync, fstatSync, readSync } from 'node:fs'
import { InputError } from '../../solver/input-error.ts'
import { openUserFile } from '../files/disk.ts'
import { pack, unpack } from '../protocol/packing.ts'
import { digestOf } from '../store/digest.ts'

const LENGTH_BYTES = 8
const DIGEST_BYTES = 32

export type RecordKind = 'piece' | 'model'

/** Format 2 has the same records, but their meshes may be curved, which a reader of format 1 would not notice. */
const FORMATS = [1, 2]

export const signatureOf = (kind: RecordKind, format = FORMATS.at(-1)): Buffer =>
  Buffer.from(`Helmholtz ${kind} ${format}\n`)

export function recordOf(data: object): Uint8Array[] {
  const parts = pack(data)
  const length = Buffer.alloc(LENGTH_BYTES)
  length.writeBigUInt64LE(BigInt(parts.reduce((sum, part) => sum + part.length, 0)))
  return [length, digestOf(parts), ...parts]
}

export const damaged = (path: string): InputError =>
  new InputError(`${path} is damaged or cut short. Delete it and make it again.`)

/** Holds one record in memory at a time. */
export function* readRecords<Data>(path: string, kind: RecordKind): Generator<Data> {
  const file = openUserFile(path)
  try {
    let left = fstatSync(file).size
    const take = (length: number): Buffer<ArrayBuffer> => {
      if (length > left) throw damaged(path)
      const bytes = Buffer.alloc(length)
      for (let filled = 0, more; filled < length; filled += more)
        if ((more = readSync(file, bytes, filled, length - filled, null)) === 0) throw damaged(path)
      left -= length
      return bytes
    }
    const signature = take(Math.min(left, signatureOf(kind).length))
    if (!FORMATS.some((format) => signature.equals(signatureOf(kind, format))))
      throw new InputError(`${path} is not a ${kind} of a sweep that this version can read.`)
    do {
      const length = Number(take(LENGTH_BYTES).readBigUInt64LE())
      const [digest, bytes] = [take(DIGEST_BYTES), take(length)]
      if (!hash('sha256', bytes, 'buffer').equals(digest)) throw damaged(path)
      yield unpack<Data>(bytes.buffer)
    } while (left > 0)
  } finally {
    closeSync(file)
  }
}
