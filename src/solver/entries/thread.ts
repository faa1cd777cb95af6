// The entry of each of a team's other threads. It never returns to its event loop: commands arrive through shared memory.
import { parentPort, receiveMessageOnPort, workerData, type MessagePort } from 'node:worker_threads'
import { CellWorker } from '../least-squares/cell-worker.ts'
import { ErrorWorker } from '../least-squares/error-worker.ts'
import { WarmStartWorker } from '../least-squares/warm-start-worker.ts'
import { CompiledWorker, WorkspaceSwitch } from '../threads/workers.ts'
import { Abandoned, FAILED, FINISHED, COMMANDS, raise, waitUntil } from '../threads/signals.ts'
import { Thread, type Command, type ThreadSetup, type WorkerClass } from '../threads/thread.ts'

const WORKER_CLASSES: WorkerClass[] = [CellWorker, CompiledWorker, ErrorWorker, WorkspaceSwitch, WarmStartWorker]
const classNamed = (name: string): WorkerClass => WORKER_CLASSES.find(({ key }) => key === name)!

const { setup, port } = workerData as { setup: ThreadSetup; port: MessagePort }
const thread = new Thread(setup)

function carryOut(command: Command): void {
  if ('job' in command) thread.work(command.job)
  else if ('blas' in command) thread.useBlas(command.blas)
  else if ('chunk' in command) thread.addChunk(command.chunk)
  else if ('keep' in command) thread.keep(command.keep)
  else thread.create(classNamed(command.create), command.plan as never)
}

parentPort!.postMessage('ready')
for (let received = 1; ; received++) {
  waitUntil(setup.control, COMMANDS, received)
  try {
    carryOut(receiveMessageOnPort(port)!.message as Command)
  } catch (error) {
    const { name, message, stack } = error as Error
    if (!(error instanceof Abandoned)) port.postMessage({ name, message, stack })
    Atomics.store(setup.control, FAILED, 1)
  }
  raise(setup.control, FINISHED)
}
