import { defineStore } from 'pinia'
import { reactive, ref, shallowRef } from 'vue'
import type { Run, StepAddress } from '../../main/protocol/records.ts'
import type { JobState } from '../../main/protocol/requests.ts'
import { api } from '../api/client.ts'
import type { SavedStep } from '../api/saved-step.ts'
import { useLoaded, type Loaded } from './loaded.ts'

/** The saved runs and the queue, kept fresh by the application's events. */
export const useRuns = defineStore('runs', () => {
  const jobs = shallowRef<JobState[]>([])
  /** The run that the Result tab shows, and the choice that the Compare tab returns to. */
  const lastOpened = ref<string>()
  const lastCompared = ref('/compare')

  const changes = ref(0)
  const changedAt = reactive(new Map<string, number>())
  const allChangedAt = ref(0)
  const { data: list, error } = useLoaded(() => changes.value, api.runs, { finish: true })

  /** Without a run, anything may have changed. */
  function noteChange(run?: string): void {
    changes.value++
    if (run) changedAt.set(run, changes.value)
    else allChangedAt.value = changes.value
  }

  const versionOf = (run: string): number => Math.max(changedAt.get(run) ?? 0, allChangedAt.value)
  const jobOf = (run: string): JobState | undefined => jobs.value.find((job) => job.run === run)

  return { list, error, jobs, lastOpened, lastCompared, noteChange, versionOf, jobOf }
})

/** The given runs in full, loaded again as they change. */
export function useFullRuns(ids: () => string[]): Loaded<Run[]> {
  const { versionOf } = useRuns()
  return useLoaded(
    () => ids().map((id) => ({ id, version: versionOf(id) })),
    (wanted) => Promise.all(wanted.map(({ id }) => api.run(id))),
    { finish: true },
  )
}

/** A step comes with its address, since the one that is shown may lag behind the one that is asked for. */
export type AddressedStep = { address: Required<StepAddress>; step: SavedStep }

export const useStep = (address: () => Required<StepAddress> | undefined): Loaded<AddressedStep> =>
  useLoaded(address, async (wanted, signal) => ({ address: wanted, step: await api.step(wanted, signal) }), {
    finish: true,
  })
