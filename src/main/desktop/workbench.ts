import { app, ipcMain, Menu, nativeTheme, type BrowserWindow } from 'electron'
import { z } from 'zod'
import type { Services } from '../api/services.ts'
import { ALL_COMMANDS, type Command, type DesktopBridge } from '../protocol/bridge.ts'
import { isOwnAddress, PAGE_ADDRESS } from './address.ts'
import { channelOf } from './channels.ts'
import { Dialogs } from './dialogs.ts'
import { DesktopSettings, themeSchema } from './settings.ts'
import { menuTemplate } from './menu.ts'
import { taskBarProgress } from './task-bar.ts'
import { createWindow } from './window.ts'

/** The one window, tied to its menu, its dialogs and the application's services. */
export class Workbench {
  private readonly services: Services
  private readonly settings: DesktopSettings
  private readonly window: BrowserWindow
  private readonly dialogs: Dialogs
  private enabled: Command[] = []
  private isAsking = false

  constructor(services: Services) {
    this.services = services
    this.settings = new DesktopSettings(services)
    nativeTheme.themeSource = this.settings.current.theme
    this.window = createWindow()
    this.dialogs = new Dialogs(this.window, this.settings)
    this.showMenu()
    this.answerPage()
    this.followServices()

    const { webContents } = this.window
    this.window.on('close', (event) => this.askBeforeClosing(event))
    webContents.session.on('will-download', (_event, item) =>
      item.setSaveDialogOptions(this.dialogs.saveOptions(item.getFilename())),
    )
    webContents.on('render-process-gone', async (_event, { reason }) => {
      if (reason === 'clean-exit') return
      if (await this.dialogs.confirmReload(reason)) webContents.reload()
      else this.window.close()
    })
    void this.window.loadURL(PAGE_ADDRESS)
  }

  raise(): void {
    if (this.window.isDestroyed()) return
    if (this.window.isMinimized()) this.window.restore()
    this.window.focus()
  }

  private showMenu(): void {
    const state = { isMac: process.platform === 'darwin', enabled: this.enabled, recent: this.settings.current.recent }
    const template = menuTemplate(state, {
      send: (command) => this.window.webContents.send(channelOf('onCommand'), command),
      openRecent: (path) => this.services.userFiles.open(path),
      clearRecent: () => {
        this.settings.update({ recent: [] })
        app.clearRecentDocuments()
        this.showMenu()
      },
    })
    Menu.setApplicationMenu(Menu.buildFromTemplate(template))
  }

  private answerPage(): void {
    const grant = (path?: string): string | undefined => (path ? this.services.userFiles.grant(path) : undefined)
    answer('chooseFile', z.enum(['case', 'mesh']), (kind) => this.dialogs.chooseFile(kind).then(grant))
    answer('chooseDestination', z.string(), (name) => this.dialogs.chooseDestination(name).then(grant))
    answer('pathOf', z.string(), grant)
    answer('setTheme', themeSchema, (theme) => {
      nativeTheme.themeSource = theme
      this.settings.update({ theme })
    })
    answer('enableCommands', z.array(z.enum(ALL_COMMANDS)), (commands) => {
      this.enabled = commands
      // In place, since a new menu would close one that is open.
      for (const command of ALL_COMMANDS) {
        const item = Menu.getApplicationMenu()?.getMenuItemById(command)
        if (item) item.enabled = commands.includes(command)
      }
    })
  }

  private followServices(): void {
    const { userFiles, events, queue, store } = this.services
    userFiles.onUse = (path) => {
      this.settings.addRecent(path)
      app.addRecentDocument(path)
      this.showMenu()
    }
    const stop = events.subscribe(({ type }) => {
      if (type === 'jobs')
        this.window.setProgressBar(...taskBarProgress(queue.states()[0], (id) => store.runs.header(id)))
    })
    this.window.on('closed', stop)
  }

  private askBeforeClosing(event: { preventDefault(): void }): void {
    const { queue } = this.services
    if (queue.states().length === 0) return
    event.preventDefault()
    if (this.isAsking) return
    this.isAsking = true
    void this.dialogs.confirmQuit(queue.states().length).then((shouldQuit) => {
      this.isAsking = false
      if (shouldQuit) return queue.close().then(() => this.window.close())
    })
  }
}

/** Answers a call of the bridge, if it comes from our own page and its argument is what it should be. */
function answer<Argument>(
  name: keyof DesktopBridge,
  schema: z.ZodType<Argument>,
  act: (argument: Argument) => unknown,
): void {
  ipcMain.handle(channelOf(name), (event, argument) => {
    if (!isOwnAddress(event.senderFrame?.url)) throw new Error('Only the workbench may call the desktop.')
    return act(schema.parse(argument))
  })
}
