import { Hono } from 'hono'
import { bodyOf, noContent } from '../http.ts'
import * as schemas from '../schemas.ts'
import type { Services } from '../services.ts'

/** Starting, steering and continuing runs. */
export function jobRoutes(services: Services): Hono {
  const { store, tasks, queue } = services
  return new Hono()
    .post('/runs', async (c) => {
      const { case: problem, mesh, ...options } = await bodyOf(c, schemas.start)
      const run = await queue.add((owner) => tasks.run('createRun', [{ case: problem, mesh }, owner]), options)
      return c.json(store.run(run), 201)
    })
    .put('/jobs/:run', async (c) => {
      const run = c.req.param('run')
      const { adapt, ...options } = await bodyOf(c, schemas.resume)
      await queue.add((owner) => services.write(() => store.reopen(run, owner, adapt)).then(() => run), options)
      return c.json(store.run(run))
    })
    .patch('/jobs/:run', async (c) =>
      queue.steer(c.req.param('run'), await bodyOf(c, schemas.steering)).then(noContent),
    )
}
