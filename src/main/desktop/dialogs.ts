import { basename, dirname, extname, join } from 'node:path'
import { app, dialog, type BrowserWindow, type FileFilter, type SaveDialogOptions } from 'electron'
import { MESH_EXTENSIONS } from '../../solver/formats/read-mesh.ts'
import { CASE_EXTENSIONS } from '../cases/load.ts'
import { GEOMETRY_EXTENSIONS } from '../meshing/kinds.ts'
import type { FileKind } from '../protocol/bridge.ts'
import type { DesktopSettings } from './settings.ts'

const ANY: FileFilter = { name: 'All files', extensions: ['*'] }
const FILTERS: Record<FileKind, FileFilter> = {
  case: { name: 'Cases', extensions: [...CASE_EXTENSIONS, 'zip'] },
  mesh: { name: 'Meshes', extensions: [...MESH_EXTENSIONS, ...GEOMETRY_EXTENSIONS, 'gz'] },
}

/** The native dialogs. None is synchronous, since this thread also serves the API. */
export class Dialogs {
  private readonly window: BrowserWindow
  private readonly settings: DesktopSettings

  constructor(window: BrowserWindow, settings: DesktopSettings) {
    this.window = window
    this.settings = settings
  }

  private get folder(): string {
    return this.settings.current.folder ?? app.getPath('home')
  }

  async chooseFile(kind: FileKind): Promise<string | undefined> {
    const options = { defaultPath: this.folder, filters: [FILTERS[kind], ANY] }
    const { canceled, filePaths } = await dialog.showOpenDialog(this.window, { ...options, properties: ['openFile'] })
    return canceled ? undefined : filePaths[0]
  }

  saveOptions(name: string): SaveDialogOptions {
    const extension = extname(name).slice(1)
    return {
      defaultPath: join(this.folder, basename(name)),
      filters: extension ? [{ name: `.${extension} files`, extensions: [extension] }, ANY] : [ANY],
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    }
  }

  async chooseDestination(name: string): Promise<string | undefined> {
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, this.saveOptions(name))
    if (canceled || !filePath) return undefined
    this.settings.update({ folder: dirname(filePath) })
    return filePath
  }

  confirmQuit(runs: number): Promise<boolean> {
    const message = runs === 1 ? 'A run has not finished. Quit anyway?' : `${runs} runs have not finished. Quit anyway?`
    return this.ask(
      message,
      'Every finished step is saved, and you can continue from the last one.',
      'Keep Running',
      'Quit',
    )
  }

  confirmReload(reason: string): Promise<boolean> {
    return this.ask(`The window has stopped (${reason}).`, 'Runs go on, and your draft is saved.', 'Close', 'Reload')
  }

  private async ask(message: string, detail: string, no: string, yes: string): Promise<boolean> {
    const options = { message, detail, buttons: [no, yes], defaultId: 0, cancelId: 0, noLink: true }
    return (await dialog.showMessageBox(this.window, { ...options, type: 'question' })).response === 1
  }
}
