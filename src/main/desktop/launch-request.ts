import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'

export interface LaunchRequest {
  database?: string
  file?: string
}

/** A Linux desktop may hand over a file as a URL. */
const pathOf = (file: string): string => (file.startsWith('file://') ? fileURLToPath(file) : resolve(file))

/** Unpackaged, the executable is followed by the application's folder. Other switches are Chromium's. */
export function launchRequest(argv: string[], isPackaged: boolean): LaunchRequest {
  const { values, positionals } = parseArgs({ args: argv.slice(1), options: { db: { type: 'string' } }, strict: false })
  const file = positionals.at(isPackaged ? 0 : 1)
  return { database: typeof values.db === 'string' ? resolve(values.db) : undefined, file: file && pathOf(file) }
}
