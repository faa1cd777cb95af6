import type { MenuItemConstructorOptions as Item } from 'electron'
import { ALL_COMMANDS, COMMANDS, type Command } from '../protocol/bridge.ts'

export interface MenuState {
  isMac: boolean
  enabled: readonly Command[]
  recent: readonly string[]
}

export interface MenuActions {
  send(command: Command): void
  openRecent(path: string): void
  clearRecent(): void
}

const LINE: Item = { type: 'separator' }

const roles = (...names: Item['role'][]): Item[] => names.map((role) => ({ role }))

/** A command's item has the command as its id. */
export function menuTemplate({ isMac, enabled, recent }: MenuState, actions: MenuActions): Item[] {
  const commands = (...ids: Command[]): Item[] =>
    ids.map((id) => ({
      id,
      label: COMMANDS[id].label,
      accelerator: COMMANDS[id].key,
      enabled: enabled.includes(id),
      click: () => actions.send(id),
    }))
  const openRecent: Item = {
    label: 'Open Recent',
    submenu: [
      // A single & would mark the next letter as a shortcut.
      ...recent.map((path) => ({ label: path.replaceAll('&', '&&'), click: () => actions.openRecent(path) })),
      LINE,
      { label: 'Clear List', enabled: recent.length > 0, click: () => actions.clearRecent() },
    ],
  }
  const screens = ALL_COMMANDS.filter((id) => id.startsWith('show-'))
  return [
    ...(isMac ? roles('appMenu') : []),
    {
      label: '&File',
      submenu: [
        ...commands('new-case', 'open-case'),
        openRecent,
        ...commands('import-mesh'),
        LINE,
        ...commands('save-case', 'save-case-as', 'export'),
        LINE,
        ...roles(isMac ? 'close' : 'quit'),
      ],
    },
    { label: '&Edit', submenu: [...commands('undo', 'redo'), LINE, ...roles('cut', 'copy', 'paste', 'selectAll')] },
    {
      label: '&View',
      submenu: [
        ...commands(...screens),
        LINE,
        ...roles('resetZoom', 'zoomIn', 'zoomOut'),
        LINE,
        ...roles('togglefullscreen', 'toggleDevTools'),
      ],
    },
    {
      label: '&Run',
      submenu: [...commands('run'), LINE, ...commands('pause', 'step', 'continue'), LINE, ...commands('cancel')],
    },
    isMac ? { role: 'windowMenu' } : { label: '&Help', submenu: roles('about') },
  ]
}
