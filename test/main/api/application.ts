import { onTestFinished } from 'vitest'
import { createHandler } from '../../../src/main/api/handler.ts'
import { serveOnLoopback } from '../../../src/main/api/server.ts'
import { Services } from '../../../src/main/api/services.ts'
import { createClient } from '../../../src/renderer/api/client.ts'
import { eventually, scratch } from '../support.ts'

/** The page's own client, over HTTP to the real server, with real children and a real database. */
export async function startApplication(at = scratch()) {
  const services = new Services(at('runs.db'))
  const server = await serveOnLoopback(createHandler(services), 0)
  const { origin, search } = new URL(server.address)
  const api = createClient((path, init) => fetch(origin + path + search, init))
  const events = []
  const stopListening = api.listen({ onEvent: (event) => events.push(event) })
  const close = async () => {
    stopListening()
    await server.close()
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
