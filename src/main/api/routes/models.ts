import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { Hono } from 'hono'
import { z } from 'zod'
import { inScratch } from '../../files/scratch.ts'
import { blobResponse, bodyOf, download, noContent } from '../http.ts'
import * as schemas from '../schemas.ts'
import type { Services } from '../services.ts'

/** Cases and meshes before they are solved. */
export function modelRoutes({ store, tasks, userFiles }: Services): Hono {
  return new Hono()
    .get('/examples', async (c) => c.json(await tasks.run('listExamples', [])))
    .post('/examples/:id', async (c) => c.json(await tasks.run('openExample', [c.req.param('id')])))
    .post('/open', async (c) => {
      const { path, ...options } = await bodyOf(c, schemas.open)
      const opened = await tasks.run('openPath', [userFiles.require(path), options], c.req.raw.signal)
      if (opened.kind !== 'script') userFiles.onUse?.(path)
      return c.json(opened)
    })
    .post('/upload', (c) =>
      // Parsing a large form would block this thread, so it goes to a task by way of the disk.
      inScratch(async (folder) => {
        const path = join(folder, 'form')
        await writeFile(path, (c.req.raw.body as AsyncIterable<Uint8Array> | null) ?? '')
        return c.json(await tasks.run('openUpload', [path, c.req.header('content-type') ?? ''], c.req.raw.signal))
      }),
    )
    .post('/save', async (c) => {
      const { path, ...model } = await bodyOf(c, schemas.save)
      if (path === undefined) return download((folder) => tasks.run('downloadCase', [model, folder]))
      await tasks.run('saveCase', [model, userFiles.require(path)])
      userFiles.onUse?.(path)
      return noContent()
    })
    .post('/forecast', async (c) =>
      c.json(await tasks.run('forecast', [await bodyOf(c, schemas.model)], c.req.raw.signal)),
    )
    .post('/meshes', async (c) =>
      c.json(await tasks.run('buildShape', [await bodyOf(c, z.unknown())], c.req.raw.signal)),
    )
    .get('/meshes/:id', (c) => c.json(store.meshes.record(c.req.param('id'))))
    .get('/meshes/:id/arrays', (c) => blobResponse(store.blobs, store.meshes.arrays(c.req.param('id'))))
    .post('/meshes/:id/reread', async (c) =>
      c.json(await tasks.run('rereadMesh', [c.req.param('id'), await bodyOf(c, z.unknown())], c.req.raw.signal)),
    )
}
