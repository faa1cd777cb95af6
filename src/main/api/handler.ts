import { readFile } from 'node:fs/promises'
import { join, sep } from 'node:path'
import { Hono, type MiddlewareHandler } from 'hono'
import { bodyLimit } from 'hono/body-limit'
import { HTTPException } from 'hono/http-exception'
import { getMimeType } from 'hono/utils/mime'
import { faultOf, MissingError } from '../faults.ts'
import { installedPath } from '../installation.ts'
import { MAX_UPLOAD_BYTES } from '../protocol/requests.ts'
import { jobRoutes } from './routes/jobs.ts'
import { modelRoutes } from './routes/models.ts'
import { runRoutes } from './routes/runs.ts'
import { sessionRoutes } from './routes/session.ts'
import type { Services } from './services.ts'

export type Handler = (request: Request) => Response | Promise<Response>

const MAX_BODY_BYTES = 2 ** 23
const STATUS_OF = { input: 400, missing: 404, failure: 500, bug: 500 } as const

const HEADERS = {
  'content-security-policy': [
    "default-src 'none'",
    "script-src 'self'",
    "worker-src 'self'",
    "style-src 'self' 'unsafe-inline'",
    "font-src 'self'",
    "img-src 'self' data: blob:",
    "connect-src 'self' data: blob:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'cache-control': 'no-store',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
}

const limitedTo = (maxSize: number): MiddlewareHandler =>
  bodyLimit({
    maxSize,
    onError: (c) => c.json({ error: `That is more than the ${maxSize / 2 ** 20} MiB that can be sent at once.` }, 413),
  })

/** The API and the built page, for either host to mount. Who may call it is the host's concern. */
export function createHandler(services: Services, pageFolder = installedPath('out', 'renderer')): Handler {
  const app = new Hono()
  app.use(async (c, next) => {
    await next()
    for (const [name, value] of Object.entries(HEADERS)) c.header(name, value)
  })
  app.use((c, next) => limitedTo(c.req.path === '/api/upload' ? MAX_UPLOAD_BYTES : MAX_BODY_BYTES)(c, next))
  for (const routes of [sessionRoutes, modelRoutes, jobRoutes, runRoutes]) app.route('/api', routes(services))
  app.get('*', (c) => pageFile(pageFolder, c.req.path === '/' ? 'index.html' : c.req.path))
  app.notFound((c) => c.json({ error: 'There is no such route.' }, 404))
  app.onError((error, c) => {
    if (error instanceof HTTPException) return c.json({ error: error.message }, error.status)
    const { kind, message } = faultOf(error)
    if (kind === 'bug' && !c.req.raw.signal.aborted) console.error(error)
    return c.json({ error: kind === 'bug' ? `Internal error: ${message}` : message }, STATUS_OF[kind])
  })
  return app.fetch
}

async function pageFile(folder: string, name: string): Promise<Response> {
  const path = join(folder, name)
  const bytes = path.startsWith(folder + sep) && (await readFile(path).catch(() => undefined))
  if (!bytes) throw new MissingError('There is no such file.')
  return new Response(bytes, { headers: { 'content-type': getMimeType(path) ?? 'application/octet-stream' } })
}
