import { Hono } from 'hono'
import { InputError } from '../../../solver/input-error.ts'
import type { StepAddress } from '../../protocol/records.ts'
import { UNDO_MS } from '../../store/store.ts'
import { blobResponse, bodyOf, download, noContent, parsed, piecewise } from '../http.ts'
import * as schemas from '../schemas.ts'
import type { Services } from '../services.ts'

const PNG_SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1')

const indexOf = (text: string): number | undefined => (text === 'last' ? undefined : Number(text))

const addressOf = ({ run, result, step }: Record<keyof StepAddress, string>): StepAddress =>
  parsed({ run, result: indexOf(result), step: indexOf(step) }, schemas.address)

/** Saved runs. */
export function runRoutes(services: Services): Hono {
  const { store, tasks, queue, userFiles } = services
  return new Hono()
    .get('/runs', (c) => c.json(store.list()))
    .get('/runs/:run', (c) => c.json(store.run(c.req.param('run'))))
    .patch('/runs/:run', async (c) => {
      const changes = await bodyOf(c, schemas.edit)
      await services.write(() => store.runs.update(c.req.param('run'), changes))
      return c.json(store.run(c.req.param('run')))
    })
    .delete('/runs/:run', async (c) => {
      await queue.cancel(c.req.param('run'))
      await services.write(() => store.hide(c.req.param('run')))
      setTimeout(() => services.tidy(), UNDO_MS + 1000).unref()
      return noContent()
    })
    .post('/runs/:run/restore', async (c) => {
      await services.write(() => store.restore(c.req.param('run')))
      return c.json(store.run(c.req.param('run')))
    })
    .post('/runs/:run/probes', async (c) => {
      const { name, point } = await bodyOf(c, schemas.probe)
      await tasks.run('addProbe', [c.req.param('run'), name, point])
      services.events.refresh()
      return c.json(store.run(c.req.param('run')))
    })
    .get('/runs/:run/thumbnail', (c) =>
      c.body(store.runs.thumbnail(c.req.param('run')), 200, { 'content-type': 'image/png' }),
    )
    .put('/runs/:run/thumbnail', async (c) => {
      const png = Buffer.from(await c.req.arrayBuffer())
      if (!PNG_SIGNATURE.equals(png.subarray(0, PNG_SIGNATURE.length)))
        throw new InputError('A thumbnail must be a PNG.')
      return services.write(() => store.runs.saveThumbnail(c.req.param('run'), png)).then(noContent)
    })
    .get('/runs/:run/results/:result/steps/:step', (c) => c.json(store.steps.find(addressOf(c.req.param()))))
    .get('/runs/:run/results/:result/steps/:step/u', (c) => {
      const { dim } = store.meshes.record(store.runs.header(c.req.param('run')).mesh).info
      return piecewise(store.steps.coefficientsOfU(addressOf(c.req.param()), dim))
    })
    .get('/arrays/:id', (c) => blobResponse(store.blobs, c.req.param('id')))
    .post('/compare', async (c) => {
      const { a, b } = await bodyOf(c, schemas.comparison)
      return c.json(await tasks.run('compareSteps', [a, b], c.req.raw.signal))
    })
    .post('/export', async (c) => {
      const { format, path, view, ...address } = await bodyOf(c, schemas.exporting)
      if (path === undefined) return download((folder) => tasks.run('downloadRun', [address, format, folder, view]))
      return tasks.run('exportRun', [address, format, userFiles.require(path), view]).then(noContent)
    })
}
