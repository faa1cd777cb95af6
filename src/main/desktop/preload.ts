import { contextBridge, ipcRenderer, webUtils } from 'electron'
import type { Command, DesktopBridge } from '../protocol/bridge.ts'
import { channelOf } from './channels.ts'

const bridge: DesktopBridge = {
  chooseFile: (kind) => ipcRenderer.invoke(channelOf('chooseFile'), kind),
  chooseDestination: (name) => ipcRenderer.invoke(channelOf('chooseDestination'), name),
  // The page can hand over a File but never a path, so it cannot make up one of its own.
  pathOf: (file) => ipcRenderer.invoke(channelOf('pathOf'), webUtils.getPathForFile(file)),
  enableCommands: (commands) => void ipcRenderer.invoke(channelOf('enableCommands'), commands),
  setTheme: (theme) => void ipcRenderer.invoke(channelOf('setTheme'), theme),
  onCommand(listener) {
    // The event stays here: it would give the page the whole of ipcRenderer.
    const forward = (_event: unknown, command: Command): void => listener(command)
    ipcRenderer.on(channelOf('onCommand'), forward)
    return () => void ipcRenderer.off(channelOf('onCommand'), forward)
  },
}

contextBridge.exposeInMainWorld('desktop', bridge)
