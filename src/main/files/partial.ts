// A file is written under a hidden name and then renamed. That name tells which process is writing it, so that what a
// killed one left behind can be told from what is still being written.
import { hash, randomUUID } from 'node:crypto'
import { readdirSync, rmSync } from 'node:fs'
import { hostname } from 'node:os'
import { dirname, join } from 'node:path'
import { codeOf } from '../faults.ts'

/** Other machines may share the folder, and their processes cannot be seen from here. */
const PREFIX = `.helmholtz-${hash('sha1', hostname()).slice(0, 8)}-`

/** Remembered, because a series writes thousands of files into one folder. */
let lastTidied: string | undefined

/** A new path in the folder of `path`, which is first rid of the partial files of processes that have gone. */
export function partialBeside(path: string): string {
  const folder = dirname(path)
  if (folder !== lastTidied) removeAbandoned((lastTidied = folder))
  return join(folder, `${PREFIX}${process.pid}-${randomUUID()}.part`)
}

function removeAbandoned(folder: string): void {
  try {
    for (const name of readdirSync(folder))
      if (name.startsWith(PREFIX) && hasGone(Number.parseInt(name.slice(PREFIX.length))))
        rmSync(join(folder, name), { force: true })
  } catch {
    // A folder that cannot be tidied may still take the file.
  }
}

function hasGone(pid: number): boolean {
  try {
    return !process.kill(pid, 0)
  } catch (error) {
    return codeOf(error) === 'ESRCH'
  }
}
