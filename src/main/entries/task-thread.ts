// Carries out one task after another for the API.
import { parentPort } from 'node:worker_threads'
import { faultOf } from '../faults.ts'
import { Store } from '../store/store.ts'
import type { TaskRequest } from '../tasks/pool.ts'
import { tasks } from '../tasks/tasks.ts'

async function runTask({ database, name, args }: TaskRequest): Promise<unknown> {
  // Closed each time, so that an idle process can be killed with nothing open.
  const store = new Store(database)
  try {
    return await Reflect.apply(tasks[name], undefined, [store, ...args])
  } finally {
    store.close()
  }
}

parentPort!.on('message', (request: TaskRequest) =>
  runTask(request).then(
    (value) => parentPort!.postMessage({ type: 'value', value }, []),
    (error: unknown) => parentPort!.postMessage({ type: 'fault', fault: faultOf(error) }, []),
  ),
)
