import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

const DOWNLOAD_MS = 300_000

// Importing `electron` itself would start its download.
function packageFolder(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'))
  } catch {
    return undefined
  }
}

/** The executable, if it has been downloaded in the version of its package. */
export function findElectron(folder = packageFolder()): string | undefined {
  if (!folder) return undefined
  const read = (name: string): string =>
    existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'utf8').trim() : ''
  const binary = join(folder, 'dist', read('path.txt'))
  const isCurrent = read('dist/version').replace(/^v/, '') === JSON.parse(read('package.json')).version
  return read('path.txt') && isCurrent && existsSync(binary) ? binary : undefined
}

export function downloadElectron(): void {
  const folder = packageFolder()
  if (folder) spawnSync(process.execPath, [join(folder, 'install.js')], { stdio: 'ignore', timeout: DOWNLOAD_MS })
}

export const whyNoElectron = (): string =>
  packageFolder()
    ? 'Electron has not been downloaded ("npx install-electron" does that, given a network).'
    : 'Electron is not installed.'

export const hasDisplay = (): boolean =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)

/** Where Chromium's sandbox cannot start, Electron aborts before any of our code runs. */
export function whyNoSandbox(binary: string): string | undefined {
  if (process.platform !== 'linux') return undefined
  if (process.getuid?.() === 0) return 'you are root'
  const helper = statSync(join(dirname(binary), 'chrome-sandbox'), { throwIfNoEntry: false })
  if (helper?.uid === 0 && helper.mode & 0o4000) return undefined
  return spawnSync('unshare', ['-Ur', 'true']).status ? 'this system restricts user namespaces' : undefined
}
