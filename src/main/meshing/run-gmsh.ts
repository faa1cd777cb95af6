import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { sep } from 'node:path'
import { InputError } from '../../solver/input-error.ts'

const KEPT_CHARACTERS = 2 ** 16
const ERROR_LINE = /^(?:Fatal|Error)\s*: (.*)\r?\n/m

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
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    log = (log + text).slice(0, KEPT_CHARACTERS)
    // Gmsh would go on to mesh what is left, which may take long and cannot be trusted.
    if (ERROR_LINE.test(log)) stop()
  })
  try {
    const [status, killer] = await once(child, 'close')
    const reported = ERROR_LINE.exec(log)?.[1]
      .replace(/\p{Cc}/gu, '')
      .replaceAll(folder + sep, '')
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
