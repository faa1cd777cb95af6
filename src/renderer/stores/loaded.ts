import { promiseTimeout } from '@vueuse/core'
import { computed, onScopeDispose, ref, shallowRef, watch, type Ref } from 'vue'
import { isConnected } from './connection.ts'

export interface Loaded<Value> {
  /** The last answer, which stays while the next is on its way. */
  data: Readonly<Ref<Value | undefined>>
  error: Readonly<Ref<string | undefined>>
  isLoading: Readonly<Ref<boolean>>
}

/**
 * Loads again whenever `key` changes as JSON; an undefined key asks for nothing. A load that is overtaken is
 * aborted. With `finish` it is completed and shown first, so that a key which keeps changing still gets answers.
 * `delayMs` spares the application a costly answer to every keystroke.
 */
export function useLoaded<Key, Value>(
  key: () => Key | undefined,
  load: (key: Key, signal: AbortSignal) => Promise<Value>,
  { finish = false, delayMs = 0 } = {},
): Loaded<Value> {
  const data = shallowRef<Value>()
  const error = ref<string>()
  const isLoading = ref(false)
  const wanted = computed(() => JSON.stringify(key()))
  let controller: AbortController | undefined

  async function refresh(): Promise<void> {
    if (finish && isLoading.value) return
    controller?.abort()
    const { signal } = (controller = new AbortController())
    const [asked, current] = [wanted.value, key()]
    let answer: Value | undefined
    let failure: string | undefined
    isLoading.value = true
    try {
      if (delayMs > 0 && data.value !== undefined) await promiseTimeout(delayMs)
      if (current !== undefined && !signal.aborted) answer = await load(current, signal)
    } catch (thrown) {
      failure = (thrown as Error).message
    }
    if (signal.aborted) return
    data.value = answer
    error.value = failure
    isLoading.value = false
    if (asked !== wanted.value) await refresh()
  }

  watch(wanted, refresh, { immediate: true })
  watch(isConnected, () => isConnected.value && error.value && refresh())
  onScopeDispose(() => controller?.abort())
  return { data, error, isLoading }
}
