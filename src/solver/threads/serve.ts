import { parentPort, receiveMessageOnPort, workerData, type MessagePort } from 'node:worker_threads'
import { Abandoned, FAILED, FINISHED, COMMANDS, raise, waitUntil } from './signals.ts'
import { Thread, type Command, type ThreadSetup, type WorkerClass } from './thread.ts'
import { CompiledWorker, WorkspaceSwitch } from './workers.ts'

function carryOut(command: Command, thread: Thread, classes: readonly WorkerClass[]): void {
  if ('job' in command) thread.work(command.job)
  else if ('blas' in command) thread.useBlas(command.blas)
  else if ('chunk' in command) thread.addChunk(command.chunk)
  else if ('keep' in command) thread.keep(command.keep)
  else {
    const workerClass = classes.find(({ key }) => key === command.create)
    if (!workerClass) throw new Error(`The entry of the team's threads does not list the worker "${command.create}".`)
    thread.create(workerClass, command.plan as never)
  }
}

/**
 * Makes this thread one of the team that started it, able to build these workers besides the team's own. It never
 * returns to its event loop: commands arrive through shared memory.
 */
export function serveTeam(workerClasses: readonly WorkerClass[]): never {
  const { setup, port } = workerData as { setup: ThreadSetup; port: MessagePort }
  const thread = new Thread(setup)
  const classes = [CompiledWorker, WorkspaceSwitch, ...workerClasses]
  parentPort!.postMessage('ready')
  for (let received = 1; ; received++) {
    waitUntil(setup.control, COMMANDS, received)
    try {
      carryOut(receiveMessageOnPort(port)!.message as Command, thread, classes)
    } catch (error) {
      const { name, message, stack } = error as Error
      if (!(error instanceof Abandoned)) port.postMessage({ name, message, stack })
      Atomics.store(setup.control, FAILED, 1)
    }
    raise(setup.control, FINISHED)
  }
}
