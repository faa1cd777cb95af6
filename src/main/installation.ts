import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import envPaths from 'env-paths'

/** Both src/main and out/main lie two folders down. */
const ROOT = join(import.meta.dirname, '..', '..')

const SOURCE_ENTRIES = { host: 'processes/host.ts', study: 'jobs/study-thread.ts', task: 'tasks/task-thread.ts' }

export type Entry = keyof typeof SOURCE_ENTRIES

/** The file that starts a process or a thread, whether we run built or from source. */
export const entryPath = (entry: Entry): string =>
  join(import.meta.dirname, import.meta.url.endsWith('.ts') ? SOURCE_ENTRIES[entry] : `${entry}.js`)

export const installedPath = (...parts: string[]): string => join(ROOT, ...parts)

export const version = (): string => JSON.parse(readFileSync(installedPath('package.json'), 'utf8')).version

export const defaultDatabase = (): string =>
  process.env.HELMHOLTZ_DB || join(envPaths('helmholtz-workbench', { suffix: '' }).data, 'runs.db')
