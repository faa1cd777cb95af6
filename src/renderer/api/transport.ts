import type { ServerEvent } from '../../main/protocol/requests.ts'

/** A request that failed. Its message is written for the user. */
export class ApiError extends Error {
  override readonly name = 'ApiError'
  /** 400 for bad input, 404 for something that is gone, 0 when the application did not answer. */
  readonly status: number

  constructor(message: string, status: number) {
    super(message)
    this.status = status
  }
}

export type Fetch = (path: string, init?: RequestInit) => Promise<Response>

export interface Listeners {
  onEvent(event: ServerEvent): void
  /** Events are missed while the connection is down, so reload what is shown when it returns. */
  onConnection?(isConnected: boolean): void
}

const RECONNECT_MS = 1000

/** Speaks HTTP to the API: JSON unless the body is a form or a blob, and an `ApiError` for every failure. */
export class Transport {
  private readonly fetch: Fetch

  constructor(fetch: Fetch) {
    this.fetch = fetch
  }

  async send(method: string, path: string, body?: unknown, signal?: AbortSignal): Promise<Response> {
    const isRaw = body === undefined || body instanceof FormData || body instanceof Blob
    const content = isRaw ? { body } : { body: JSON.stringify(body), headers: { 'content-type': 'application/json' } }
    const response = await this.fetch(`/api/${path}`, { method, signal, ...content }).catch((error: unknown) => {
      throw signal?.aborted ? error : new ApiError('The workbench does not answer. Check that it is still running.', 0)
    })
    if (response.ok) return response
    const fault = await response.json().catch(() => ({ error: `The request failed with status ${response.status}.` }))
    throw new ApiError(fault.error, response.status)
  }

  async json<Answer>(method: string, path: string, body?: unknown, signal?: AbortSignal): Promise<Answer> {
    const response = await this.send(method, path, body, signal)
    return response.status === 204 ? (undefined as Answer) : response.json()
  }

  async bytes(path: string, signal?: AbortSignal): Promise<ArrayBuffer> {
    return readWhole(await this.send('GET', path, undefined, signal)).catch((error: unknown) => {
      throw signal?.aborted
        ? error
        : new ApiError('The data did not arrive whole. Try again; if that fails too, they are damaged.', 0)
    })
  }

  /** Follows the event stream, and reconnects whenever it breaks. Returns a function that stops. */
  listen({ onEvent, onConnection }: Listeners): () => void {
    const stop = new AbortController()
    const follow = async (): Promise<void> => {
      while (!stop.signal.aborted) {
        const response = await this.send('GET', 'events', undefined, stop.signal).catch(() => undefined)
        if (response?.body) {
          onConnection?.(true)
          for await (const line of linesOf(response.body, stop.signal)) onEvent(JSON.parse(line))
        }
        if (stop.signal.aborted) return
        onConnection?.(false)
        await new Promise((resolve) => setTimeout(resolve, RECONNECT_MS))
      }
    }
    void follow()
    return () => stop.abort()
  }
}

/** Reads straight into one buffer where it can, which spares a large field the copies that `arrayBuffer` makes. */
async function readWhole(response: Response): Promise<ArrayBuffer> {
  const length = Number(response.headers.get('content-length'))
  const reader = length > 0 && byteReader(response)
  if (!reader) return response.arrayBuffer()
  let buffer = new ArrayBuffer(length)
  for (let filled = 0; filled < length;) {
    const { value, done } = await reader.read(new Uint8Array(buffer, filled))
    if (done) throw new RangeError('The body is shorter than its length.')
    buffer = value.buffer
    filled += value.length
  }
  // Unless its end is read, the request counts as abandoned.
  await reader.read(new Uint8Array(1))
  return buffer
}

function byteReader({ body }: Response): ReadableStreamBYOBReader | undefined {
  try {
    return body?.getReader({ mode: 'byob' })
  } catch {
    return undefined
  }
}

/** Ends quietly when the stream breaks. */
async function* linesOf(body: NonNullable<Response['body']>, signal: AbortSignal): AsyncGenerator<string> {
  const reader = body.pipeThrough(new TextDecoderStream(), { signal }).getReader()
  for (let rest = ''; ;) {
    const text = await reader.read().then(
      ({ value }) => value,
      () => undefined,
    )
    if (text === undefined) return
    const lines = (rest + text).split('\n')
    rest = lines.pop()!
    yield* lines
  }
}
