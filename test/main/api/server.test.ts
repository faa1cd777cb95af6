import { mkdirSync, writeFileSync } from 'node:fs'
import { request } from 'node:http'
import { text } from 'node:stream/consumers'
import { expect, onTestFinished, test } from 'vitest'
import { createHandler } from '../../../src/main/api/handler.ts'
import { serveOnLoopback } from '../../../src/main/api/server.ts'
import { Services } from '../../../src/main/api/services.ts'
import { MAX_UPLOAD_BYTES } from '../../../src/main/protocol/requests.ts'
import { scratch } from '../support.ts'

async function startServer() {
  const at = scratch()
  mkdirSync(at('page', 'assets'), { recursive: true })
  writeFileSync(at('page', 'assets', 'page.js'), 'the script')
  writeFileSync(at('page', 'index.html'), 'the page')
  writeFileSync(at('page-secret.txt'), 'the secret')
  const services = new Services(at('runs.db'))
  const server = await serveOnLoopback(createHandler(services, at('page')), 0)
  onTestFinished(async () => {
    await server.close()
    await services.close()
  })
  const { hostname, host, port, searchParams } = new URL(server.address)
  const token = searchParams.get('token')
  // Unlike fetch, this sends the path and the headers exactly as they are given.
  const send = (path: string, headers = {}, method = 'GET', body?: string) =>
    new Promise<any>((resolve, reject) => {
      const sent = request({ hostname, port, path, method, headers, agent: false }, async (response) =>
        resolve({ status: response.statusCode, headers: response.headers, text: await text(response) }),
      )
      sent.on('error', reject).end(body)
    })
  return { send, token, hostname, host, port, signed: { authorization: `Bearer ${token}` } }
}

test('nothing is served without the token; the cookie, which other ports see too, opens only the page’s files', async () => {
  const { send, token, hostname } = await startServer()
  expect(hostname).toBe('127.0.0.1')
  expect(token).not.toBe((await startServer()).token)
  for (const path of [
    '/',
    '/index.html',
    '/assets/page.js',
    '/api/runs',
    '/api/events',
    `/api/runs?token=${token}0`,
    '/?token=',
  ])
    expect((await send(path)).status, path).toBe(401)

  const page = await send(`/?token=${token}`)
  expect(page).toMatchObject({ status: 200, text: 'the page' })
  expect(page.headers['content-security-policy']).toContain("script-src 'self';")
  const [cookie] = page.headers['set-cookie']
  expect(cookie).toMatch(/HttpOnly.*SameSite=Strict/)
  expect(cookie).not.toContain(token)
  const withCookie = (path: string) => send(path, { cookie: cookie.split(';')[0] })
  expect(await withCookie('/assets/page.js')).toMatchObject({ status: 200, text: 'the script' })
  for (const path of ['/', '/api/runs', '/assets/../api/runs', '/assets/%2e%2e/api/runs'])
    expect((await withCookie(path)).status, path).toBeOneOf([400, 401])
  expect(await send(`/api/runs?token=${token}`)).toMatchObject({ status: 200, text: '[]' })
})

test('a foreign Host or Origin is refused even with the token, and a tunnel from another port is not', async () => {
  const { send, signed, host, port } = await startServer()
  const statusWith = async (headers: object) => (await send('/api/runs', { ...signed, ...headers })).status
  expect(await statusWith({ origin: `http://${host}` })).toBe(200)
  expect(await statusWith({ host: 'localhost:9', origin: 'http://localhost:9' })).toBe(200)
  for (const headers of [
    { host: `foreign.invalid:${port}` },
    { host: `127.0.0.1.foreign.invalid:${port}` },
    { origin: 'http://foreign.invalid' },
    { origin: 'http://127.0.0.1:9' },
    { origin: 'null' },
    { 'sec-fetch-site': 'same-site' },
  ])
    expect(await statusWith(headers), JSON.stringify(headers)).toBe(403)
})

test("no path leads out of the page's folder", async () => {
  const { send, signed } = await startServer()
  for (const up of [
    '/../',
    '/%2e%2e/',
    '/..%2f',
    '/%2e%2e%2f',
    '/..%5c',
    '/..\\',
    '//../',
    '/%252e%252e/',
    '/%00/../../',
  ])
    expect((await send(`${up}page-secret.txt`, signed)).status, up).toBeOneOf([400, 404])
})

test('an oversized body is refused before it is read, and a malformed one with a reason', async () => {
  const { send, signed } = await startServer()
  expect((await send('/api/upload', { ...signed, 'content-length': MAX_UPLOAD_BYTES + 1 }, 'POST')).status).toBe(413)
  expect((await send('/api/draft', { ...signed, 'content-length': 2 ** 24 }, 'PUT')).status).toBe(413)
  const unannounced = JSON.stringify({ case: 'x'.repeat(2 ** 23) })
  expect((await send('/api/draft', { ...signed, 'transfer-encoding': 'chunked' }, 'PUT', unannounced)).status).toBe(413)
  expect(await send('/api/draft', signed, 'PUT', '{')).toMatchObject({
    status: 400,
    text: expect.stringContaining('JSON'),
  })
  expect((await send('/api/upload', signed, 'POST', 'no form')).status).toBe(400)
})

test('a port that is in use is named', async () => {
  const { port } = await startServer()
  await expect(serveOnLoopback(() => new Response(), Number(port))).rejects.toThrow(`port ${port}: it is in use`)
})
