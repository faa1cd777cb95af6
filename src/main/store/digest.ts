import { createHash } from 'node:crypto'

/** The SHA-256 of the parts, one after another. */
export const digestOf = (parts: Uint8Array[]): Buffer =>
  parts.reduce((digest, part) => digest.update(part), createHash('sha256')).digest()
