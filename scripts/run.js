// What the npm scripts call: installs and builds as far as is needed, then does the task on a Node that is new enough.
import { join } from 'node:path'
import { become, onSupportedNode } from '../bin/supported-node.js'
import { installIfNeeded, ROOT } from './install.js'

const [task, ...args] = process.argv.slice(2)
const WITHOUT_WINDOW = ['kernels', 'main']
const PACKAGE = [...WITHOUT_WINDOW, 'preload', 'renderer', 'types']

async function build(parts) {
  const { buildIfNeeded } = await import('./build.js')
  await buildIfNeeded(parts).catch((error) => {
    console.error(`error: ${error.message}`)
    process.exit(1)
  })
}

async function helmholtz(...flags) {
  const showsNothing = args.some((arg) =>
    ['solve', 'submit', 'merge', 'mesh', 'runs', 'verify', '--help', '--version'].includes(arg),
  )
  await build(showsNothing ? WITHOUT_WINDOW : undefined)
  // npm moves to the package's folder, but paths are meant from where the user stood.
  if (process.env.npm_lifecycle_event === task) process.chdir(process.env.INIT_CWD)
  process.argv.splice(2, 1, ...flags)
  await import('../out/main/cli.js')
}

async function runAfterBuilding(parts, script, ...flags) {
  await build(parts)
  become(process.execPath, [join(ROOT, script), ...flags, ...args])
}

const TASKS = {
  build: () => build(PACKAGE),
  // npm calls this before it packs us, and after any install, including those that we start ourselves.
  prepare: () => process.env.HELMHOLTZ_INSTALLING || build(PACKAGE),
  start: () => helmholtz('--fetch-electron'),
  cli: () => helmholtz(),
  bench: () => runAfterBuilding(undefined, 'bench/index.ts'),
  // The tests that need the rest of the build ask for it themselves.
  test: () => runAfterBuilding(['kernels'], 'node_modules/vitest/vitest.mjs', 'run'),
  typecheck: () => runAfterBuilding(['kernels'], 'node_modules/vue-tsc/bin/vue-tsc.js', '--noEmit'),
}

if (task !== 'prepare') installIfNeeded()
onSupportedNode(import.meta.url, TASKS[task])
