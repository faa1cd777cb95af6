/** What the menu and the keyboard can ask of the page. Keys are written as Electron writes them. */
export const COMMANDS = {
  'new-case': { label: 'New Case', key: 'CmdOrCtrl+N' },
  'open-case': { label: 'Open Case…', key: 'CmdOrCtrl+O' },
  'import-mesh': { label: 'Import Mesh…', key: 'CmdOrCtrl+I' },
  'save-case': { label: 'Save Case', key: 'CmdOrCtrl+S' },
  'save-case-as': { label: 'Save Case As…', key: 'CmdOrCtrl+Shift+S' },
  export: { label: 'Export Result…', key: 'CmdOrCtrl+E' },
  undo: { label: 'Undo', key: 'CmdOrCtrl+Z' },
  redo: { label: 'Redo', key: 'CmdOrCtrl+Shift+Z' },
  run: { label: 'Run', key: 'CmdOrCtrl+Enter' },
  pause: { label: 'Pause After This Step', key: 'F6' },
  step: { label: 'One Step', key: 'F7' },
  continue: { label: 'Continue', key: 'F8' },
  cancel: { label: 'Cancel', key: 'CmdOrCtrl+.' },
  'show-start': { label: 'Start', key: 'CmdOrCtrl+1' },
  'show-setup': { label: 'Set Up', key: 'CmdOrCtrl+2' },
  'show-result': { label: 'Result', key: 'CmdOrCtrl+3' },
  'show-runs': { label: 'Runs', key: 'CmdOrCtrl+4' },
  'show-compare': { label: 'Compare', key: 'CmdOrCtrl+5' },
} as const

export type Command = keyof typeof COMMANDS
export const ALL_COMMANDS = Object.keys(COMMANDS) as Command[]

type Theme = 'system' | 'light' | 'dark'

export type FileKind = 'case' | 'mesh'

/** What the preload puts at `window.desktop`. A path that comes from here is one that the API will accept. */
export interface DesktopBridge {
  chooseFile(kind: FileKind): Promise<string | undefined>
  /** `name` is the suggested file name, with its extension. */
  chooseDestination(name: string): Promise<string | undefined>
  /** Of a dropped file; undefined if it is not on disk. */
  pathOf(file: File): Promise<string | undefined>
  /** Returns a function that stops listening. */
  onCommand(listener: (command: Command) => void): () => void
  /** Greys out the menu items of all other commands. */
  enableCommands(commands: Command[]): void
  setTheme(theme: Theme): void
}
