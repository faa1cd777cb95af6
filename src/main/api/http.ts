import { createReadStream } from 'node:fs'
import { basename } from 'node:path'
import { Readable } from 'node:stream'
import { finished } from 'node:stream/promises'
import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Context } from 'hono'
import type { z } from 'zod'
import { InputError } from '../../solver/input-error.ts'
import { inScratch } from '../files/scratch.ts'
import type { Blobs } from '../store/blobs.ts'

export async function bodyOf<Schema extends z.ZodType>(c: Context, schema: Schema): Promise<z.infer<Schema>> {
  const json = await c.req.json().catch(() => {
    throw new InputError('The request is not JSON.')
  })
  return parsed(json, schema)
}

export function parsed<Schema extends z.ZodType>(data: unknown, schema: Schema): z.infer<Schema> {
  const { data: value, error } = schema.safeParse(data)
  if (error) {
    const [{ path, message }] = error.issues
    throw new InputError(`${path.join('.') || 'The request'}: ${message}.`)
  }
  return value
}

export const noContent = (): Response => new Response(null, { status: 204 })

export const blobResponse = (blobs: Blobs, id: string): Response =>
  piecewise({ bytes: blobs.size(id), pieces: blobs.pieces(id) })

/** Sends a piece at a time, and lets other requests in between. */
export function piecewise({ bytes, pieces }: { bytes: number; pieces: Iterator<Uint8Array> }): Response {
  const headers = { 'content-type': 'application/octet-stream', 'content-length': String(bytes) }
  // One piece is held back until the next has been read, so that a damaged blob is never received whole.
  let next = pieces.next()
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      await nextTurn()
      if (next.done) return controller.close()
      const piece = next.value
      next = pieces.next()
      controller.enqueue(piece)
    },
  })
  return new Response(body, { headers })
}

/** Sends the file that `write` makes in a scratch folder, which lasts until the file has gone out. */
export function download(write: (folder: string) => Promise<string>): Promise<Response> {
  return new Promise((respond, fail) => {
    inScratch(async (folder) => {
      const path = await write(folder)
      const stream = createReadStream(path)
      const name = encodeURIComponent(basename(path)).replaceAll("'", '%27')
      const headers = {
        'content-type': 'application/octet-stream',
        'content-disposition': `attachment; filename*=UTF-8''${name}`,
      }
      respond(new Response(Readable.toWeb(stream) as ReadableStream, { headers }))
      await finished(stream)
    }).catch(fail)
  })
}
