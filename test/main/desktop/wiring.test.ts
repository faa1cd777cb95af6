import { readFileSync, writeFileSync } from 'node:fs'
import { expect, onTestFinished, test, vi } from 'vitest'
import { createClient } from '../../../src/renderer/api/client.ts'
import { corner, eventually, PLANE_WAVE, scratch } from '../support.ts'
import { fakeElectron, isPrevented } from './fake-electron.ts'

/** The real main process and preload, over a stand-in for Electron. */
async function launch(at = scratch(), ...args: string[]) {
  const { electron, seen } = fakeElectron(at())
  vi.resetModules()
  vi.doMock('electron', () => electron)
  vi.spyOn(process, 'argv', 'get').mockReturnValue(['helmholtz', `--db=${at('runs.db')}`, ...args])
  await import('../../../src/main/desktop/main.ts')
  await import('../../../src/main/desktop/preload.ts')
  const api = createClient(async (path, init) => seen.handle(new Request(`helmholtz://workbench${path}`, init)))
  const exited = () => eventually(() => electron.app.exit.mock.calls.length).toBe(1)
  const quit = () => (electron.app.quit(), exited())
  onTestFinished(quit)
  return { ...electron, at, api, seen, window: seen.window, desktop: seen.desktop, exited, quit }
}

test('the window is sandboxed, goes nowhere else, and is the only page that the desktop answers', async () => {
  const { window, desktop, seen } = await launch()
  const { webContents } = window
  expect(window.options.webPreferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false })
  expect(isPrevented(webContents, 'will-navigate', { url: 'file:///dropped.html' })).toBe(true)
  expect(isPrevented(webContents, 'will-navigate', { url: window.loadURL.mock.lastCall[0] })).toBe(false)
  expect(webContents.setWindowOpenHandler.mock.lastCall[0]()).toEqual({ action: 'deny' })
  expect(webContents.session.setPermissionCheckHandler.mock.lastCall[0](null, 'geolocation')).toBe(false)
  seen.senderUrl = 'file:///dropped.html'
  await expect(desktop.chooseFile('mesh')).rejects.toThrow('Only the workbench')
})

test('dialogs and drops grant their paths; recent files, the folder and the theme survive a restart', async () => {
  const first = await launch()
  const path = first.at('R&D.json')
  first.dialog.showSaveDialog.mockResolvedValueOnce({ canceled: true, filePath: '' })
  expect(await first.desktop.chooseDestination('case.json')).toBeUndefined()
  first.dialog.showSaveDialog.mockResolvedValueOnce({ canceled: false, filePath: path })
  await first.api.saveCase({ case: PLANE_WAVE }, await first.desktop.chooseDestination('case.json'))
  expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual(PLANE_WAVE)
  first.desktop.setTheme('dark')
  await first.quit()

  const { at, api, desktop, seen, nativeTheme, dialog } = await launch(first.at)
  expect(nativeTheme.themeSource).toBe('dark')
  expect(seen.menu.items.map(({ label }) => label)).toContain(at('R&&D.json'))
  await expect(api.openPath(path)).rejects.toMatchObject({ status: 403 })
  expect(await desktop.pathOf({})).toBeUndefined()
  expect(await api.openPath(await desktop.pathOf({ onDisk: path }))).toMatchObject({ kind: 'case', path })
  dialog.showOpenDialog.mockResolvedValue({ canceled: true, filePaths: [] })
  await desktop.chooseFile('mesh')
  expect(dialog.showOpenDialog.mock.lastCall[1].defaultPath).toBe(at())
})

test('files from the command line, a second instance and macOS reach the page, as do menu commands', async () => {
  const at = scratch()
  const { api, app, desktop, seen, window } = await launch(at, at('first.yaml'))
  const opened = []
  onTestFinished(api.listen({ onEvent: (event) => event.type === 'open' && opened.push(event.path) }))
  await eventually(() => opened).toEqual([at('first.yaml')])
  app.emit('second-instance', {}, [], '', { file: at('second.yaml') })
  expect(isPrevented(app, 'open-file', {}, at('third.yaml'))).toBe(true)
  await eventually(() => opened).toEqual(['first.yaml', 'second.yaml', 'third.yaml'].map((name) => at(name)))
  expect(window.focus).toHaveBeenCalled()

  const listener = vi.fn()
  desktop.onCommand(listener)
  desktop.enableCommands(['run'])
  expect(['run', 'pause'].map((id) => seen.menu.getMenuItemById(id).enabled)).toEqual([true, false])
  seen.menu.getMenuItemById('run').click()
  expect(listener.mock.calls).toEqual([['run']])
})

test('closing during a run asks first, and quitting leaves the run ready to continue', async () => {
  const { at, api, window, dialog, app, exited } = await launch()
  const { run } = await api.start({ case: corner(3) }, { paused: true })
  await eventually(() => window.setProgressBar.mock.lastCall[1]).toEqual({ mode: 'paused' })

  dialog.showMessageBox.mockResolvedValueOnce({ response: 0 })
  window.close()
  expect(await api.run(run)).toMatchObject({ status: 'running' })
  expect(app.exit).not.toHaveBeenCalled()
  dialog.showMessageBox.mockResolvedValueOnce({ response: 1 })
  window.close()
  await exited()
  expect(await (await launch(at)).api.run(run)).toMatchObject({ status: 'interrupted', stepCount: 1 })
})

test('a database that cannot be opened is explained in a box', async () => {
  const at = scratch()
  writeFileSync(at('runs.db'), 'Not a database. '.repeat(100))
  const { dialog, app, exited } = await launch(at)
  await exited()
  expect(dialog.showErrorBox.mock.lastCall[1]).toContain('not a database')
  expect(app.exit).toHaveBeenCalledWith(1)
})
