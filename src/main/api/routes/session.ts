import { availableParallelism } from 'node:os'
import { Hono } from 'hono'
import { version } from '../../installation.ts'
import type { About, Draft } from '../../protocol/records.ts'
import type { ServerEvent } from '../../protocol/requests.ts'
import { bodyOf, noContent } from '../http.ts'
import * as schemas from '../schemas.ts'
import type { Services } from '../services.ts'

/** A page that is this far behind has gone without saying so, or will connect again. */
const MAX_UNREAD_EVENTS = 10_000

/** What the page needs whatever it shows: its settings, its draft and the stream of events. */
export function sessionRoutes(services: Services): Hono {
  const { store } = services
  return new Hono()
    .get('/about', (c) => c.json<About>({ version: version(), database: store.path, cores: availableParallelism() }))
    .get('/events', (c) => eventStream(services, c.req.raw.signal))
    .get('/settings', () => Response.json(store.preferences.settings()))
    .patch('/settings', async (c) => {
      const changes = await bodyOf(c, schemas.settings)
      return services.write(() => store.preferences.saveSettings(changes)).then(noContent)
    })
    .get('/draft', () => Response.json(store.preferences.draft()))
    .put('/draft', async (c) => {
      const draft = (await bodyOf(c, schemas.draft)) as Draft | null
      return services.write(() => store.preferences.saveDraft(draft)).then(noContent)
    })
}

/** One JSON value a line, until the page goes. */
function eventStream({ events, userFiles }: Services, signal: AbortSignal): Response {
  const encoder = new TextEncoder()
  let stops: (() => void)[] = []
  const stop = (): void => stops.forEach((each) => each())
  signal.addEventListener('abort', stop)
  const body = new ReadableStream<Uint8Array>({
    start(controller) {
      const send = (event: ServerEvent): void => {
        if (controller.desiredSize! > -MAX_UNREAD_EVENTS)
          return controller.enqueue(encoder.encode(`${JSON.stringify(event)}\n`))
        stop()
        controller.close()
      }
      stops = [events.subscribe(send), userFiles.onOpen((path) => send({ type: 'open', path }))]
    },
    cancel: stop,
  })
  return new Response(body, { headers: { 'content-type': 'application/x-ndjson' } })
}
