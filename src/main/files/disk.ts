import {
  accessSync,
  closeSync,
  constants,
  fsyncSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { dirname } from 'node:path'
import { InputError } from '../../solver/input-error.ts'
import { codeOf, Failure } from '../faults.ts'
import { partialBeside } from './partial.ts'

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENAMETOOLONG: 'the name is too long',
  ERR_INVALID_ARG_VALUE: 'the name is not valid',
}
const DISK_FULL = ['ENOSPC', 'EDQUOT', 'EFBIG']

function explained(error: unknown, verb: string, path: string): unknown {
  const code = codeOf(error)
  if (DISK_FULL.includes(code)) return new Failure(`Cannot ${verb} ${path}: the disk is full.`)
  return code in CAUSES ? new InputError(`Cannot ${verb} ${path}: ${CAUSES[code]}.`) : error
}

export const isFile = (path: string): boolean => {
  try {
    return statSync(path).isFile()
  } catch {
    return false
  }
}

export function readUserFile(path: string, maxBytes: number): Uint8Array {
  try {
    const stats = statSync(path)
    // A device or a pipe might never end.
    if (!stats.isFile() && !stats.isDirectory()) throw new InputError(`Cannot read ${path}: it is not a plain file.`)
    if (stats.size > maxBytes)
      throw new InputError(`Cannot read ${path}: it is larger than the limit of ${maxBytes / 2 ** 20} MiB.`)
    return readFileSync(path)
  } catch (error) {
    throw explained(error, 'read', path)
  }
}

/** For a file that is too large to read at once. The caller closes it. */
export function openUserFile(path: string): number {
  try {
    if (!statSync(path).isFile()) throw new InputError(`Cannot read ${path}: it is not a plain file.`)
    return openSync(path, 'r')
  } catch (error) {
    throw explained(error, 'read', path)
  }
}

/** For refusing a destination before the work that would fill it. */
export function checkWritable(path: string): void {
  try {
    accessSync(dirname(path), constants.W_OK)
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw { code: 'EISDIR' }
  } catch (error) {
    throw explained(error, 'write', path)
  }
}

/** Lets `fill` write a file beside `path`, then renames it, so that `path` is written whole or not at all. */
export function replaceFile(path: string, fill: (temporary: string) => void): void {
  checkWritable(path)
  const temporary = partialBeside(path)
  try {
    fill(temporary)
    renameSync(temporary, path)
  } catch (error) {
    throw explained(error, 'write', path)
  } finally {
    rmSync(temporary, { force: true })
  }
}

function writeThrough(path: string, flags: 'wx' | 'a', parts: Iterable<Uint8Array | string>): void {
  const file = openSync(path, flags)
  try {
    for (const part of parts) writeFileSync(file, part)
    fsyncSync(file)
  } finally {
    closeSync(file)
  }
}

export function writeWhole(path: string, parts: Iterable<Uint8Array | string>): void {
  replaceFile(path, (temporary) => writeThrough(temporary, 'wx', parts))
}

export function appendTo(path: string, parts: Iterable<Uint8Array>): void {
  try {
    writeThrough(path, 'a', parts)
  } catch (error) {
    throw explained(error, 'write', path)
  }
}
