// Runs before anything is installed, on whatever Node the machine has.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { bundledNode } from '../bin/supported-node.js'

export const ROOT = join(import.meta.dirname, '..')

const packagesIn = (lock) =>
  existsSync(join(ROOT, lock)) ? JSON.parse(readFileSync(join(ROOT, lock), 'utf8')).packages : {}

/** npm lists what it installed in a lock file of its own. */
function isInstalled() {
  const installed = packagesIn('node_modules/.package-lock.json')
  const isPresent = ([path, wanted]) =>
    path === '' || wanted.optional || wanted.devOptional || installed[path]?.version === wanted.version
  return Boolean(bundledNode()) && Object.entries(packagesIn('package-lock.json')).every(isPresent)
}

export function installIfNeeded() {
  if (isInstalled()) return
  console.error('Installing the dependencies.')
  const npm = (command) =>
    spawnSync(`npm ${command} --include=dev --no-audit --no-fund --loglevel=error`, {
      cwd: ROOT,
      shell: true,
      stdio: ['ignore', 2, 2],
      env: { ...process.env, HELMHOLTZ_INSTALLING: '1' },
    }).status === 0
  // An update is quicker where there is something to update, and a registry's passing fault deserves a second try.
  if (npm(bundledNode() ? 'install --no-save' : 'ci') || npm('ci')) return
  console.error('error: The dependencies could not be installed.')
  process.exit(1)
}
