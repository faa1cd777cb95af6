import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { resolve } from 'node:path'
import { installedPath } from '../installation.ts'
import { downloadElectron, findElectron, hasDisplay, whyNoElectron, whyNoSandbox } from './electron-binary.ts'
import { EXIT, onStopSignal, tell, type GlobalOptions } from '../terminal/terminal.ts'

/** A failure within this time means that the window never came up. */
const START_MS = 15_000

/** Opens the desktop window, or says why it cannot and serves the workbench instead. */
export async function launch(
  file: string | undefined,
  flags: GlobalOptions & { fetchElectron?: boolean },
): Promise<number> {
  const outcome = await openWindow(file, flags)
  if (typeof outcome === 'number') return outcome
  tell(`${outcome} Serving the workbench instead of opening its window.`)
  return (await import('./serve.ts')).serve(file, flags)
}

/** Gives the exit status, or the reason why there is no window. */
async function openWindow(
  file: string | undefined,
  flags: GlobalOptions & { fetchElectron?: boolean },
): Promise<number | string> {
  if (!hasDisplay()) return 'There is no display.'
  if (flags.fetchElectron && !findElectron()) {
    tell('Downloading Electron, once.')
    downloadElectron()
  }
  const binary = findElectron()
  if (!binary) return whyNoElectron()

  const noSandbox = whyNoSandbox(binary)
  if (noSandbox) tell(`Starting without Chromium's sandbox, because ${noSandbox}.`)
  const args = [
    installedPath(),
    `--db=${resolve(flags.db)}`,
    ...(noSandbox ? ['--no-sandbox'] : []),
    ...(file ? [resolve(file)] : []),
  ]
  // An editor that is itself built on Electron may have set this.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined }
  const started = Date.now()
  const electron = spawn(binary, args, { stdio: 'inherit', env })
  onStopSignal((signal) => electron.kill(signal))
  const [status] = await once(electron, 'exit').catch(() => [EXIT.failure])
  if (electron.killed) return EXIT.interrupted
  if (status === 0) return EXIT.done
  return Date.now() - started < START_MS ? 'Electron could not start.' : EXIT.failure
}
