import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { InputError } from '../../solver/input-error.ts'

const KEPT_CHARACTERS = 2 ** 16

/** Runs the Gmsh on PATH, with no shell. Returns the first error that it reported, if any. */
export async function runGmsh(args: string[], folder: string, signal?: AbortSignal): Promise<string | undefined> {
  const child = spawn('gmsh', [...args, '-nopopup', '-v', '1'], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'pipe'],
    windowsHide: true,
    signal,
  })
  const stop = (): void => void child.kill()
  process.once('exit', stop)
  let log = ''
  child.stderr.setEncoding('utf8').on('data', (text: string) => (log = (log + text).slice(0, KEPT_CHARACTERS)))
  try {
    const [status, killer] = await once(child, 'close')
    const reported = /^(?:Fatal|Error)\s*: (.*)$/m
      .exec(log)?.[1]
      .replace(/\p{Cc}/gu, '')
      .slice(0, 300)
    return reported ?? (status === 0 ? undefined : `it ended with ${killer ?? `status ${status}`}`)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error
    throw new InputError(
      'Meshing a geometry needs Gmsh, which is not on PATH. Get it from https://gmsh.info, or with ' +
        '`apt install gmsh`, `brew install gmsh` or `pip install gmsh`. Or mesh it elsewhere and open the mesh.',
    )
  } finally {
    process.off('exit', stop)
  }
}
