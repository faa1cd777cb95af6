import { InputError } from '../solver/input-error.ts'

/** The user named a run, a step or a mesh that is not there. */
export class MissingError extends InputError {}

/** Neither bad input nor a bug, such as a full disk. Its message is shown as is. */
export class Failure extends Error {
  override readonly name = 'Failure'
}

/** An error as plain data, to cross between processes. */
export interface Fault {
  kind: 'input' | 'missing' | 'failure' | 'bug'
  message: string
  stack?: string
}

const DAMAGED = 'The database is damaged, or is not a database. Restore it from a backup, or choose another with --db.'
const UNWRITABLE =
  'The database cannot be opened for writing. Check the permissions of its file and folder, or choose another with --db.'

/** By the start of SQLite's error code. */
const DATABASE_FAILURES = {
  SQLITE_FULL: 'The disk that holds the database is full. What was saved before is intact; free some space and go on.',
  SQLITE_IOERR:
    'The database could not be read or written: its disk is full or failing. What was saved before is kept.',
  SQLITE_BUSY: 'Another program has kept the database locked for too long. Close it and try again.',
  SQLITE_READONLY: UNWRITABLE,
  SQLITE_CANTOPEN: UNWRITABLE,
  SQLITE_CORRUPT: DAMAGED,
  SQLITE_NOTADB: DAMAGED,
}

/** The code of a system or SQLite error, or ''. */
export const codeOf = (error: unknown): string => String((error as { code?: unknown } | undefined)?.code ?? '')

export function faultOf(error: unknown): Fault {
  const { message, stack } = error instanceof Error ? error : new Error(String(error))
  if (error instanceof MissingError) return { kind: 'missing', message }
  if (error instanceof InputError) return { kind: 'input', message }
  if (error instanceof Failure || (error as Error | undefined)?.name === 'NotConverged')
    return { kind: 'failure', message }
  const known = Object.entries(DATABASE_FAILURES).find(([code]) => codeOf(error).startsWith(code))
  if (known) return { kind: 'failure', message: known[1] }
  if (codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY' || /allocation failed|could not allocate/i.test(message))
    return { kind: 'failure', message: 'The memory ran out. Use a coarser mesh, a lower order or fewer steps.' }
  return { kind: 'bug', message, stack }
}

export function errorOf({ kind, message, stack }: Fault): Error {
  const error = new { input: InputError, missing: MissingError, failure: Failure, bug: Error }[kind](message)
  return Object.assign(error, stack && { stack })
}
