import { promiseTimeout } from '@vueuse/core'
import { computed, reactive, type Ref } from 'vue'
import { isStillSuited, meshingFor } from '../../main/protocol/meshing.ts'
import type { MeshRecord } from '../../main/protocol/records.ts'
import { api } from '../api/client.ts'
import { useDraft } from '../stores/draft.ts'
import { useLoaded } from '../stores/loaded.ts'
import { useOpening } from '../stores/opening.ts'

const TYPING_MS = 600
/** A mesh of more cells than this is made only when the user asks. The usual cause is a unit that is not yet set. */
const MOST_CELLS = 200_000

/** Meshes the draft's geometry again whenever its mesh no longer suits the case. */
export function useRemeshing(stored: Readonly<Ref<MeshRecord | undefined>>) {
  const [draft, opening] = [useDraft(), useOpening()]

  const wanted = computed(() => {
    const [record, problem] = [stored.value, draft.model?.case]
    if (!problem || !record?.meshing || record.id !== draft.model!.mesh) return undefined
    const options = meshingFor(problem)
    const { dim, measure, cellSize } = record.info
    const isInUnit = !record.unit || record.unit === options.unit
    if (isInUnit && isStillSuited(record.meshing.options, options, cellSize.max)) return undefined
    const cells = isInUnit ? ((dim === 3 ? 5 : 2) * measure) / options.cellSize! ** dim : 0
    const obstacle = !opening.mayMeshAgain(record) ? 'consent' : cells > MOST_CELLS ? 'size' : undefined
    return { id: record.id, options, cells, obstacle }
  })

  const isAutomatic = computed(() => wanted.value !== undefined && !wanted.value.obstacle)
  const { error } = useLoaded(
    () => (isAutomatic.value ? wanted.value : undefined),
    async ({ id }, signal) => {
      await promiseTimeout(TYPING_MS)
      if (signal.aborted) return
      const { case: problem } = draft.model!
      const mergeNodes = 'file' in problem.mesh && problem.mesh.mergeNodes
      const allowScripts = opening.trusted.has(id)
      const record = await api.rereadMesh(id, { case: problem, mergeNodes, allowScripts }, signal)
      if (allowScripts) opening.trusted.add(record.id)
      if (!signal.aborted) draft.amendMesh(record.id)
    },
  )

  return reactive({
    isBusy: computed(() => isAutomatic.value && !error.value),
    error,
    /** A new mesh that waits for the user's word, and roughly its cells. */
    waiting: computed(() => (wanted.value?.obstacle ? wanted.value : undefined)),
  })
}
