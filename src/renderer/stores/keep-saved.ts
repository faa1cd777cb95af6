import { watch } from 'vue'
import { reportFailure } from './toasts.ts'
import { isConnected } from './connection.ts'

/**
 * Saves at every change, without a delay that closing the window could cut short.
 * One request is under way at a time, so that an old value cannot overtake a new one.
 */
export function keepSaved<Value>(read: () => Value, save: (value: Value) => Promise<void>): void {
  let isSaving = false
  let isStale = false

  async function flush(): Promise<void> {
    if (isSaving || !isStale || !isConnected.value) return
    isSaving = true
    isStale = false
    await save(read()).catch(reportFailure)
    isSaving = false
    await flush()
  }

  function saveSoon(): Promise<void> {
    isStale = true
    return flush()
  }

  watch(read, saveSoon)
  watch(isConnected, saveSoon)
}
