import { createInjectionState } from '@vueuse/core'
import { wrap, type Remote } from 'comlink'
import { computed, markRaw, onScopeDispose, reactive } from 'vue'
import type { Shape } from '../../solver/problem/case.ts'
import { api } from '../api/client.ts'
import { faultAt } from '../form/case-form.ts'
import { useDraft } from '../stores/draft.ts'
import { useLoaded } from '../stores/loaded.ts'
import { useRemeshing } from './remeshing.ts'
import type { shapeAndSplit } from './shape-worker.ts'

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
  let split: Remote<typeof shapeAndSplit> | undefined
  onScopeDispose(() => worker?.terminate())
  const patched = useLoaded(
    () => {
      const { patches, curved } = draft.data.mesh
      return stored.data.value && { id: stored.data.value.record.id, patches, curved }
    },
    async ({ patches, curved }) => {
      const { record, mesh } = stored.data.value!
      if (!patches && (curved === undefined || curved === Boolean(mesh.curvature)))
        return { record, mesh, info: record.info }
      worker ??= new Worker(new URL('./shape-worker.ts', import.meta.url), { type: 'module' })
      split ??= wrap<typeof shapeAndSplit>(worker)
      return { record, ...(await split(mesh, { patches, curved })) }
    },
  )

  /** The mesh before is not passed off as a file that is still loading. */
  const shown = computed(() => {
    const loaded = patched.data.value
    return typeof source.value === 'string' && loaded?.record.id !== source.value ? undefined : loaded
  })

  return reactive({
    record: computed(() => shown.value?.record),
    /** With its shape and its patches, in its own unit. */
    mesh: computed(() => shown.value && markRaw(shown.value.mesh)),
    remeshing: useRemeshing(computed(() => stored.data.value?.record)),
    info: computed(() => shown.value?.info),
    error: computed(() => stored.error.value ?? patched.error.value),
    isLoading: computed(() => stored.isLoading.value || patched.isLoading.value),
  })
})

type DraftMesh = ReturnType<typeof provideDraftMesh>
export { provideDraftMesh }
export const useDraftMesh = (): DraftMesh => injectDraftMesh()!
