import { createInjectionState } from '@vueuse/core'
import { wrap } from 'comlink'
import { computed, markRaw, onScopeDispose, reactive } from 'vue'
import type { Shape } from '../../solver/problem/case.ts'
import { api } from '../api/client.ts'
import { faultAt } from '../form/case-form.ts'
import { useDraft } from '../stores/draft.ts'
import { useLoaded } from '../stores/loaded.ts'
import type { splitIntoPatches } from './patch-worker.ts'

const [provideDraftMesh, injectDraftMesh] = createInjectionState(() => {
  const draft = useDraft()

  /** A shape, or the id of a file. While a shape has a fault in it, the last sound one stays. */
  const source = computed((before): Shape | string | undefined => {
    const { mesh } = draft.data
    if (!('shape' in mesh)) return draft.state.mesh
    if (faultAt(draft, ['mesh'])) return before as Shape | undefined
    return { ...mesh, unit: undefined, refine: undefined, patches: undefined }
  })

  const stored = useLoaded(
    () => source.value,
    async (source, signal) => {
      const record = await (typeof source === 'string' ? api.meshRecord(source) : api.buildShape(source, signal))
      return { record, mesh: await api.mesh(record.id, signal) }
    },
  )

  let worker: Worker | undefined
  onScopeDispose(() => worker?.terminate())
  const shown = useLoaded(
    () => stored.data.value && { id: stored.data.value.record.id, patches: draft.data.mesh.patches },
    async ({ patches }) => {
      const { record, mesh } = stored.data.value!
      if (!patches) return { mesh, info: record.info }
      worker ??= new Worker(new URL('./patch-worker.ts', import.meta.url), { type: 'module' })
      return wrap<typeof splitIntoPatches>(worker)(mesh, patches)
    },
  )

  return reactive({
    record: computed(() => stored.data.value?.record),
    /** With its patches, in its own unit. */
    mesh: computed(() => shown.data.value && markRaw(shown.data.value.mesh)),
    info: computed(() => shown.data.value?.info),
    error: computed(() => stored.error.value ?? shown.error.value),
    isLoading: computed(() => stored.isLoading.value || shown.isLoading.value),
  })
})

export type DraftMesh = ReturnType<typeof provideDraftMesh>
export { provideDraftMesh }
export const useDraftMesh = (): DraftMesh => injectDraftMesh()!
