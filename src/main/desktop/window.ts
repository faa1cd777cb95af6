import { BrowserWindow, nativeTheme, type Session } from 'electron'
import { installedPath } from '../installation.ts'
import { isOwnAddress } from './address.ts'

export const PRODUCT_NAME = 'Helmholtz Workbench'
export const ICON = installedPath('resources', 'icon.png')

const PERMISSIONS = ['clipboard-sanitized-write']

/** A window that can show our page and nothing else. */
export function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    name: 'workbench',
    windowStatePersistence: true,
    title: PRODUCT_NAME,
    icon: ICON,
    width: 1440,
    height: 900,
    minWidth: 960,
    minHeight: 600,
    // Shown until the page has painted.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#111418' : '#f1f3f6',
    webPreferences: {
      preload: installedPath('out', 'preload', 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  })
  const { webContents } = window
  webContents.on('will-navigate', (event) => isOwnAddress(event.url) || event.preventDefault())
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }))
  restrict(webContents.session)
  return window
}

function restrict(session: Session): void {
  session.setPermissionRequestHandler((_contents, permission, answer) => answer(PERMISSIONS.includes(permission)))
  session.setPermissionCheckHandler((_contents, permission) => PERMISSIONS.includes(permission))
  // The spellchecker would fetch its dictionaries from the network.
  session.setSpellCheckerEnabled(false)
  session.setSpellCheckerLanguages([])
}
