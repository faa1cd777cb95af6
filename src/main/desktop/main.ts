// Electron's entry. Nothing is awaited at the top level, which would keep the application from ever being ready.
import { hash } from 'node:crypto'
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { app, dialog, protocol } from 'electron'
import { createHandler } from '../api/handler.ts'
import { Services } from '../api/services.ts'
import { faultOf } from '../faults.ts'
import { defaultDatabase, version } from '../installation.ts'
import { isOwnAddress, SCHEME } from './address.ts'
import { launchRequest, type LaunchRequest } from './launch-request.ts'
import { ICON, PRODUCT_NAME } from './window.ts'
import { Workbench } from './workbench.ts'

async function fail(error: unknown): Promise<void> {
  // Any earlier, Linux would show no box, and an icon that was clicked has no terminal.
  await app.whenReady()
  dialog.showErrorBox(`${PRODUCT_NAME} cannot start`, faultOf(error).message)
  app.exit(1)
}

function start(database: string, file?: string): void {
  const services = new Services(database)
  let workbench: Workbench | undefined
  const open = (path?: string): void => {
    if (path) services.userFiles.open(path)
    workbench?.raise()
  }
  open(file)

  // These must all come before `ready`.
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, codeCache: true } },
  ])
  // Draws in software where there is no graphics driver. That is safe for our own page, the only one shown.
  app.commandLine.appendSwitch('enable-unsafe-swiftshader')
  app.on('open-file', (event, path) => {
    event.preventDefault()
    open(path)
  })
  app.on('second-instance', (_event, _argv, _folder, request) => open((request as LaunchRequest | null)?.file))
  app.on('window-all-closed', () => app.quit())
  app.once('will-quit', (event) => {
    event.preventDefault()
    void services.close().finally(() => app.exit())
  })

  app
    .whenReady()
    .then(() => {
      const handle = createHandler(services)
      protocol.handle(SCHEME, (request) =>
        isOwnAddress(request.url) ? handle(request) : new Response(null, { status: 404 }),
      )
      app.setAboutPanelOptions({ applicationName: PRODUCT_NAME, applicationVersion: version(), iconPath: ICON })
      app.dock?.setIcon(ICON)
      workbench = new Workbench(services)
    })
    .catch(fail)
}

try {
  const { database = defaultDatabase(), file } = launchRequest(process.argv, app.isPackaged)
  // The lock belongs to this folder, so each database has one window.
  const profile = join(app.getPath('userData'), 'windows', hash('sha1', database).slice(0, 12))
  mkdirSync(profile, { recursive: true })
  app.setPath('userData', profile)
  // The file goes as data, because the first instance gets our arguments reordered and without our folder.
  if (app.requestSingleInstanceLock({ file })) start(database, file)
  else app.quit()
} catch (error) {
  void fail(error)
}
