import { useRouter } from 'vue-router'
import type { RunSummary } from '../../main/protocol/records.ts'
import { formatPlural } from '../../solver/text/format.ts'
import { api } from '../api/client.ts'
import { spelledAsIn } from '../case/new-cases.ts'
import { showToast } from '../stores/toasts.ts'
import { useOpening } from '../stores/opening.ts'

interface RunActions {
  /** Opens the run's case as a new draft, with other options for its mesh if they are given. */
  duplicate(id: string, mesh?: { curved: boolean }): Promise<void>
  compare(ids: string[]): Promise<unknown>
  remove(runs: RunSummary[]): Promise<void>
}

export function useRunActions(): RunActions {
  const router = useRouter()
  const opening = useOpening()
  return {
    async duplicate(id, mesh) {
      const run = await api.run(id)
      const problem = { ...spelledAsIn(run.case, run.mesh), name: run.name, mesh: { ...run.case.mesh, ...mesh } }
      await opening.edit({ case: problem, mesh: run.mesh.id }, mesh ? 'mesh' : 'case')
    },

    compare: (ids) => router.push({ path: '/compare', query: { run: ids } }),

    async remove(runs) {
      if (runs.some(({ run }) => router.currentRoute.value.path === `/runs/${run}`)) await router.push('/runs')
      for (const { run } of runs) await api.deleteRun(run)
      const undo = (): Promise<unknown> => Promise.all(runs.map(({ run }) => api.restoreRun(run)))
      const what = runs.length === 1 ? `“${runs[0].name}”` : formatPlural(runs.length, 'run')
      showToast(`Deleted ${what}.`, { action: { label: 'Undo', run: undo } })
    },
  }
}
