// Runs on whatever Node the machine has, so it imports nothing of ours.
import { spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { constants } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const SUPPORTED = 24

/** The executable in our `node` dependency, if that is installed. */
export function bundledNode() {
  const folders = createRequire(import.meta.url).resolve.paths('node/package.json')
  const name = process.platform === 'win32' ? 'node.exe' : 'node'
  return folders.map((folder) => join(folder, 'node', 'bin', name)).find((path) => existsSync(path))
}

/** Runs a child as if it were this process: signals pass to it, and its exit status becomes ours. */
export function become(command, args, options = {}) {
  const child = spawn(command, args, { stdio: 'inherit', ...options })
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal))
  child.on('exit', (status, signal) => process.exit(status ?? 128 + constants.signals[signal]))
}

/** Calls `main` if this Node is new enough, and otherwise starts the script again on the bundled one. */
export function onSupportedNode(scriptUrl, main) {
  if (Number.parseInt(process.versions.node) >= SUPPORTED) {
    if (process.env.HELMHOLTZ_HANDED_OVER && process.channel) endWithLauncher()
    return main()
  }
  const node = bundledNode()
  if (!node) {
    console.error(
      `error: Helmholtz Workbench needs Node ${SUPPORTED}, and this is ${process.version}. ` +
        'Install a newer Node, or install again and allow the install script of the package "node".',
    )
    process.exit(1)
  }
  become(node, [fileURLToPath(scriptUrl), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, HELMHOLTZ_HANDED_OVER: '1' },
  })
}

/** A launcher that is killed outright cannot pass that on, but its channel closes. */
function endWithLauncher() {
  delete process.env.HELMHOLTZ_HANDED_OVER
  process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'))
  process.channel.unref()
}
