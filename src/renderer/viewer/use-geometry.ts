import { wrap, type Remote } from 'comlink'
import { onScopeDispose, ref, watch, type Ref, type WatchSource } from 'vue'
import type { Geometry } from './geometry-worker.ts'

export interface Work {
  readonly isBusy: Ref<boolean>
  /** Why the last job failed, if it did. */
  readonly fault: Ref<string | undefined>
}

/**
 * Runs `job` against a worker of its own whenever `inputs` change. One job runs at a time, and any number of changes
 * meanwhile lead to one more, so a slider never builds up a queue of stale work.
 */
export function useGeometry(
  inputs: WatchSource[],
  job: (worker: Remote<Geometry>, signal: AbortSignal) => Promise<void>,
): Work {
  const worker = new Worker(new URL('./geometry-worker.ts', import.meta.url), { type: 'module' })
  const remote = wrap<Geometry>(worker)
  const isBusy = ref(false)
  const fault = ref<string>()
  const closing = new AbortController()
  let isStale = false

  async function catchUp(): Promise<void> {
    isStale = true
    if (isBusy.value) return
    isBusy.value = true
    while (isStale && !closing.signal.aborted) {
      isStale = false
      try {
        await job(remote, closing.signal)
        fault.value = undefined
      } catch (error) {
        fault.value = (error as Error).message
      }
    }
    isBusy.value = false
  }

  worker.addEventListener('error', () => {
    fault.value = 'The part of the program that prepares pictures did not start. Reload the window.'
  })
  watch(inputs, catchUp, { immediate: true })
  onScopeDispose(() => {
    closing.abort()
    worker.terminate()
  })
  return { isBusy, fault }
}
