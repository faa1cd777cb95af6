import { onTestFinished } from 'vitest'
import { createHandler } from '../../../src/main/api/handler.ts'
import { Services } from '../../../src/main/api/services.ts'
import { createClient } from '../../../src/renderer/api/client.ts'
import { eventually, scratch } from '../support.ts'

/** The page's own client on the real handler, called as Electron calls it, with real children and a real database. */
export function startApplication(at = scratch()) {
  const services = new Services(at('runs.db'))
  const handle = createHandler(services)
  const api = createClient(async (path, init) => handle(new Request(`helmholtz://workbench${path}`, init)))
  const events = []
  const stopListening = api.listen({ onEvent: (event) => events.push(event) })
  const close = async () => {
    stopListening()
    await services.close()
  }
  onTestFinished(close)

  async function ended(id: string) {
    await eventually(async () => (await api.run(id)).status).not.toBe('running')
    return api.run(id)
  }
  return {
    at,
    api,
    events,
    close,
    ended,
    userFiles: services.userFiles,
    jobs: () => events.findLast(({ type }) => type === 'jobs')?.jobs,
    solve: async (problem, mesh?: string) => ended((await api.start({ case: problem, mesh }, { threads: 1 })).run),
  }
}
