import { hash, randomBytes, timingSafeEqual } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { getRequestListener } from '@hono/node-server'
import { Hono } from 'hono'
import { getCookie, setCookie } from 'hono/cookie'
import { codeOf, Failure } from '../faults.ts'
import type { Handler } from './handler.ts'

export interface LoopbackServer {
  /** With its token. */
  address: string
  close(): Promise<void>
}

/** At any port, since an SSH tunnel may arrive from another. Other names are how a foreign site would get in. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/

const newSecret = (): string => randomBytes(24).toString('hex')

const isSame = (a: string, b: string): boolean =>
  timingSafeEqual(hash('sha256', a, 'buffer'), hash('sha256', b, 'buffer'))

/** The adapter's request only imitates one, and cannot be copied. The handler gets a real one, as under Electron. */
const standard = ({ url, method, headers, body, signal }: Request): Request =>
  new Request(url, { method, headers, body, signal, duplex: 'half' } as RequestInit)

/** Lets through only requests from our own page, or from a program, that know the token. */
function guarded(handler: Handler, token: string, port: number): Hono {
  // A browser sends a cookie to every port, perhaps another user's. So ours opens the page's own files and no more.
  const [cookie, pass] = [`helmholtz-${port}`, newSecret()]
  return new Hono().all('*', async (c) => {
    const refuse = (error: string, status: 401 | 403): Response =>
      c.req.path.startsWith('/api/') ? c.json({ error }, status) : c.text(error, status)
    const { host = '', origin, authorization, 'sec-fetch-site': site = 'none' } = c.req.header()
    if (!LOOPBACK_HOST.test(host)) return refuse('The workbench answers only to 127.0.0.1 and localhost.', 403)
    // Following a link from elsewhere to the page itself does no harm.
    const isForeign = origin
      ? origin !== `http://${host}`
      : c.req.path !== '/' && !['same-origin', 'none'].includes(site)
    if (isForeign) return refuse('The workbench answers only to its own page.', 403)
    const inAddress = c.req.query('token')
    const hasPass = c.req.path.startsWith('/assets/') && isSame(getCookie(c, cookie) ?? '', pass)
    if (!hasPass && !isSame(inAddress ?? authorization?.replace(/^Bearer /, '') ?? '', token))
      return refuse('The token is missing or out of date. Open the whole address that "helmholtz serve" printed.', 401)
    c.res = await handler(standard(c.req.raw))
    if (inAddress) setCookie(c, cookie, pass, { httpOnly: true, sameSite: 'Strict' })
    return c.res
  })
}

/** Port 0 takes any that is free. */
export async function serveOnLoopback(handler: Handler, wantedPort: number): Promise<LoopbackServer> {
  const server = createServer({ requestTimeout: 0 }).listen(wantedPort, '127.0.0.1')
  await once(server, 'listening').catch((error: Error) => {
    const cause = codeOf(error) === 'EADDRINUSE' ? 'it is in use' : error.message
    throw new Failure(`Cannot listen on port ${wantedPort}: ${cause}. Choose another with --port.`)
  })
  const { port } = server.address() as AddressInfo
  const token = newSecret()
  server.on('request', getRequestListener(guarded(handler, token, port).fetch, { overrideGlobalObjects: false }))
  return {
    address: `http://127.0.0.1:${port}/?token=${token}`,
    async close() {
      server.close().closeAllConnections()
      await once(server, 'close')
    },
  }
}
