// The workers that the team itself needs.
import { workers, type CompiledWorkers } from '../runtime/compiled.ts'
import type { GroupId, Workspaces, Thread } from './thread.ts'

/** A worker that others call back for the dense matrices that they add up. */
export interface ElementSource {
  /** The address of an element's matrix, a lower block in the heap that need only be valid until this thread's next call. */
  elementMatrix(element: number): number
}

/** Stands for a worker of the compiled code, and has its methods. */
export class CompiledWorker {
  static readonly key = 'compiled'

  constructor(
    { name, plan, source }: { name: keyof CompiledWorkers; plan: number; source?: GroupId<ElementSource> },
    thread: Thread,
  ) {
    const { wasm } = thread.workspace
    const from = source === undefined ? undefined : thread.workerOf(source)
    const callback = from ? thread.register((element) => from.elementMatrix(element)) : -1
    const worker = wasm[`new${name}`](plan, thread.index, callback)
    for (const method of workers[name].methods)
      Object.assign(this, { [method]: (wasm[method] as (worker: number) => void).bind(undefined, worker) })
  }
}

/** Moves its thread's workspace to a larger room, until it is dismissed. */
export class WorkspaceSwitch {
  static readonly key = 'room'

  constructor(room: Workspaces, thread: Thread) {
    thread.moveInto(room)
  }
}
