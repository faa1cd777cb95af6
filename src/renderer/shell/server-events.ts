import { onScopeDispose } from 'vue'
import { useRouter } from 'vue-router'
import type { JobState } from '../../main/protocol/requests.ts'
import { api } from '../api/client.ts'
import { describeOutcome } from '../run/verdict.ts'
import { isConnected } from '../stores/connection.ts'
import { useOpening } from '../stores/opening.ts'
import { useRuns } from '../stores/runs.ts'
import { reportFailure, showToast } from '../stores/toasts.ts'

/** Follows the application's events for as long as the window is open. */
export function useServerEvents(): void {
  const runs = useRuns()
  const opening = useOpening()
  const router = useRouter()

  async function announceEnd(id: string): Promise<void> {
    const path = `/runs/${id}`
    if (router.currentRoute.value.path === path) return
    const run = (await api.runs()).find((saved) => saved.run === id)
    if (run?.status !== 'done' && run?.status !== 'failed') return
    const { text, tone } = describeOutcome(run)
    showToast(text, { tone, action: { label: 'Open', run: () => router.push(path) } })
  }

  function followQueue(jobs: JobState[]): void {
    const ended = runs.jobs.filter(({ run }) => !jobs.some((job) => job.run === run))
    runs.jobs = jobs
    for (const { run } of ended) announceEnd(run).catch(reportFailure)
  }

  const stop = api.listen({
    onEvent(event) {
      if (event.type === 'jobs') followQueue(event.jobs)
      else if (event.type === 'run') runs.noteChange(event.run)
      else void opening.openPath(event.path)
    },
    onConnection(connected) {
      isConnected.value = connected
      if (connected) runs.noteChange()
    },
  })
  onScopeDispose(stop)
}
