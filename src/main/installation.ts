import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import envPaths from 'env-paths'

/** Both src/main and out/main lie two folders down. */
const ROOT = join(import.meta.dirname, '..', '..')

/** The built files that start a process or a thread. */
export type Entry = 'host' | 'study' | 'shard' | 'task' | 'trial'

export const installedPath = (...parts: string[]): string => join(ROOT, ...parts)

export const entryPath = (entry: Entry): string => installedPath('out', 'main', `${entry}.js`)

export const version = (): string => JSON.parse(readFileSync(installedPath('package.json'), 'utf8')).version

export const defaultDatabase = (): string =>
  process.env.HELMHOLTZ_DB || join(envPaths('helmholtz-workbench', { suffix: '' }).data, 'runs.db')
