import { spawnSync } from 'node:child_process'
import { hash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from './install.js'

const OUT = join(ROOT, 'out')
const KERNELS = 'src/solver/runtime/compiled.ts'
const TOOLS = ['package-lock.json', 'electron.vite.config.ts']
const KERNEL_TOOLS = ['scripts/build-kernels.js', 'scripts/kernel-types.js']
const WASM_SOURCES = readdirSync(join(ROOT, 'src/solver'), { recursive: true })
  .filter((path) => path.endsWith('wasm'))
  .map((path) => `src/solver/${path}`)

/** What each part is made from, and the file whose presence shows that it was made. */
const PARTS = {
  kernels: { inputs: [...KERNEL_TOOLS, ...WASM_SOURCES], output: KERNELS },
  main: { inputs: [...TOOLS, ...KERNEL_TOOLS, 'src/main', 'src/solver'], output: 'out/main/cli.js' },
  preload: { inputs: [...TOOLS, 'src/main/desktop', 'src/main/protocol'], output: 'out/preload/preload.cjs' },
  renderer: {
    inputs: [...TOOLS, 'src/renderer', 'src/solver', 'src/main/protocol', 'resources'],
    output: 'out/renderer/index.html',
  },
  types: { inputs: ['package-lock.json', 'tsconfig.library.json', 'src/solver'], output: 'out/types/index.d.ts' },
}
const BUNDLES = ['main', 'preload', 'renderer']

function statesOf(path) {
  const stats = statSync(join(ROOT, path), { throwIfNoEntry: false })
  if (stats?.isDirectory()) return readdirSync(join(ROOT, path)).flatMap((name) => statesOf(`${path}/${name}`))
  return path === KERNELS ? [] : [`${path} ${stats?.size} ${stats?.mtimeMs}`]
}

const fingerprintOf = (part) => hash('sha1', PARTS[part].inputs.flatMap(statesOf).join('\n'))
const stampOf = (part) => join(OUT, `.built-${part}`)

const isStale = (part) =>
  !existsSync(join(ROOT, PARTS[part].output)) ||
  !existsSync(stampOf(part)) ||
  readFileSync(stampOf(part), 'utf8') !== fingerprintOf(part)

function make(parts, args) {
  if (parts.length === 0) return
  // Taken first, so that an edit made during the build is not missed.
  const fingerprints = parts.map(fingerprintOf)
  for (const part of parts) rmSync(stampOf(part), { force: true })
  // A test runner sets NODE_ENV, which would give a development build.
  const env = { ...process.env, NODE_ENV: 'production', HELMHOLTZ_BUILD_PARTS: parts.join(',') }
  const { status } = spawnSync(process.execPath, args, { cwd: ROOT, env, stdio: ['ignore', 2, 2] })
  if (status !== 0) throw new Error(`The build of ${parts.join(', ')} failed.`)
  parts.forEach((part, index) => writeFileSync(stampOf(part), fingerprints[index]))
}

/** Builds those of the parts that are out of date, and writes nothing to standard output. */
export async function buildIfNeeded(parts = ['kernels', ...BUNDLES]) {
  if (!parts.some(isStale)) return
  // SQLite lends its file lock, so that commands started together build once and a killed build blocks nothing.
  const { default: Sqlite } = await import('better-sqlite3')
  mkdirSync(OUT, { recursive: true })
  const lock = new Sqlite(join(OUT, '.lock'), { timeout: 600_000 })
  try {
    lock.exec('BEGIN EXCLUSIVE')
    const stale = parts.filter(isStale)
    if (stale.length > 0) console.error(`Building ${stale.join(', ')}.`)
    make(
      stale.filter((part) => part === 'kernels'),
      ['scripts/build-kernels.js'],
    )
    make(
      stale.filter((part) => BUNDLES.includes(part)),
      ['node_modules/electron-vite/bin/electron-vite.js', 'build', '--logLevel', 'warn', '--ignoreConfigWarning'],
    )
    make(
      stale.filter((part) => part === 'types'),
      ['node_modules/typescript/bin/tsc', '--project', 'tsconfig.library.json'],
    )
  } finally {
    lock.close()
  }
}
