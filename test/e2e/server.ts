import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'

export const ROOT = join(import.meta.dirname, '../..')
const COMMAND = join(ROOT, JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).bin.helmholtz)

/** Runs the built command line on a database, and gives its standard output. */
export async function runCli(database: string, args: string[]) {
  return (await promisify(execFile)(process.execPath, [COMMAND, ...args, '--db', database])).stdout
}

/** Starts `helmholtz serve` and waits for the address that it prints. */
export async function startServer(database: string, port = 0) {
  const child = spawn(process.execPath, [COMMAND, 'serve', '--port', String(port), '--db', database])
  const exited = once(child, 'exit')
  const address = await new Promise<URL>((resolve, reject) => {
    let printed = ''
    const read = (chunk: Buffer) => {
      const found = /http:\/\/127\.0\.0\.1\S+(?=\s)/.exec((printed += chunk))
      if (found) resolve(new URL(found[0]))
    }
    child.stdout.on('data', read)
    child.stderr.on('data', read)
    exited.then(() => reject(new Error(`helmholtz serve ended before it listened:\n${printed}`)), reject)
  })
  async function stop() {
    child.kill()
    await exited
  }
  return { address, stop }
}
