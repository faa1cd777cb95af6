import { EventEmitter } from 'node:events'
import { vi } from 'vitest'

const spies = (names: string) => Object.fromEntries(names.split(' ').map((name) => [name, vi.fn()]))
const emitter = <Members extends object>(members: Members) => Object.assign(new EventEmitter(), members)

/** Emits an event, and tells whether a listener prevented its default. */
export function isPrevented(target: EventEmitter, name: string, details = {}, ...args: unknown[]) {
  const preventDefault = vi.fn()
  target.emit(name, { ...details, preventDefault }, ...args)
  return preventDefault.mock.calls.length > 0
}

/** As much of Electron as we use, with the main process joined to the preload. It tests our wiring, not Electron. */
export function fakeElectron(folder: string) {
  const handlers = new Map()
  const seen: any = { senderUrl: 'helmholtz://workbench/#/' }
  const ipcRenderer = emitter({
    invoke: async (channel, argument) =>
      handlers.get(channel)({ senderFrame: { url: seen.senderUrl } }, structuredClone(argument)),
  })
  const app = emitter({
    ...spies('setPath exit setAboutPanelOptions addRecentDocument clearRecentDocuments'),
    isPackaged: true,
    commandLine: spies('appendSwitch'),
    getPath: () => folder,
    requestSingleInstanceLock: () => true,
    whenReady: async () => {},
    quit: () => isPrevented(app, 'will-quit'),
  })

  class BrowserWindow extends EventEmitter {
    webContents = emitter({
      ...spies('setWindowOpenHandler reload'),
      send: (channel, ...args) => ipcRenderer.emit(channel, {}, ...args),
      session: emitter(
        spies('setPermissionRequestHandler setPermissionCheckHandler setSpellCheckerEnabled setSpellCheckerLanguages'),
      ),
    })

    constructor(options) {
      super()
      seen.window = Object.assign(this, { options }, spies('loadURL setProgressBar isDestroyed isMinimized focus'))
    }

    close() {
      if (isPrevented(this, 'close')) return
      this.emit('closed')
      app.emit('window-all-closed')
    }
  }

  const itemsOf = (items) => items.flatMap((item) => [item, ...itemsOf(item.submenu ?? [])])
  const electron = {
    app,
    BrowserWindow,
    ipcRenderer,
    ipcMain: { handle: (channel, handler) => handlers.set(channel, handler) },
    contextBridge: { exposeInMainWorld: (name, bridge) => (seen[name] = bridge) },
    webUtils: { getPathForFile: (file) => file.onDisk ?? '' },
    protocol: { ...spies('registerSchemesAsPrivileged'), handle: (_scheme, handler) => (seen.handle = handler) },
    dialog: spies('showOpenDialog showSaveDialog showMessageBox showErrorBox'),
    nativeTheme: { themeSource: 'system' },
    Menu: {
      buildFromTemplate: (template) => ({
        items: itemsOf(template),
        getMenuItemById: (wanted) => itemsOf(template).find(({ id }) => id === wanted),
      }),
      setApplicationMenu: (menu) => (seen.menu = menu),
      getApplicationMenu: () => seen.menu,
    },
  }
  return { electron, seen }
}
