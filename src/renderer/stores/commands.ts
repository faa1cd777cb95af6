import { useEventListener } from '@vueuse/core'
import { onScopeDispose, shallowReactive, watchEffect } from 'vue'
import { ALL_COMMANDS, COMMANDS, type Command } from '../../main/protocol/bridge.ts'
import { desktop } from '../api/desktop.ts'
import type { MenuItem } from '../controls/options.ts'
import { reportFailure } from './toasts.ts'

interface Handler {
  command: Command
  run: () => unknown
  isEnabled: () => boolean
}

const IS_MAC = navigator.userAgent.includes('Mac')
const handlers = shallowReactive(new Set<Handler>())

/** Answers a command of the menu and the keyboard while the calling component is on the screen. */
export function useCommand(command: Command, run: () => unknown, isEnabled = (): boolean => true): void {
  const handler = { command, run, isEnabled }
  handlers.add(handler)
  onScopeDispose(() => handlers.delete(handler))
}

const handlerOf = (command: Command): Handler | undefined =>
  [...handlers].findLast((handler) => handler.command === command && handler.isEnabled())

export async function runCommand(command: Command): Promise<void> {
  try {
    await handlerOf(command)?.run()
  } catch (error) {
    reportFailure(error)
  }
}

export const shortcutOf = (command: Command): string =>
  COMMANDS[command].key.replace('CmdOrCtrl+', IS_MAC ? '⌘' : 'Ctrl+')

export const menuItemOf = (command: Command): MenuItem => ({
  label: COMMANDS[command].label,
  hint: shortcutOf(command),
  disabled: !handlerOf(command),
  run: () => runCommand(command),
})

function commandOf({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): Command | undefined {
  const parts = [(IS_MAC ? metaKey : ctrlKey) && 'CmdOrCtrl', altKey && 'Alt', shiftKey && 'Shift', key]
  const pressed = parts.filter(Boolean).join('+').toLowerCase()
  if (pressed === 'cmdorctrl+y') return 'redo'
  return ALL_COMMANDS.find((command) => COMMANDS[command].key.toLowerCase() === pressed)
}

const isHistory = (command: Command): boolean => command === 'undo' || command === 'redo'

/** A text field undoes its own typing, unless it edits the draft, whose history holds that typing too. */
const isForTextField = (command: Command): boolean =>
  isHistory(command) && Boolean(document.activeElement?.matches(':read-write:not([data-draft] *)'))

/** Connects the keyboard and the native menu to the handlers. */
export function useCommandKeys(): void {
  useEventListener('keydown', (event) => {
    const command = commandOf(event)
    if (!command || isForTextField(command)) return
    event.preventDefault()
    if (!event.repeat || isHistory(command)) void runCommand(command)
  })
  desktop?.onCommand((command) => (isForTextField(command) ? document.execCommand(command) : runCommand(command)))
  watchEffect(() => desktop?.enableCommands(ALL_COMMANDS.filter((command) => isHistory(command) || handlerOf(command))))
}
