// The entry of a team's worker thread. It never returns to its event loop: orders arrive through shared memory.
import { parentPort, receiveMessageOnPort, workerData, type MessagePort } from 'node:worker_threads'
import { CellHand } from '../dls/cell-hand.ts'
import { ErrorHand } from '../dls/error-hand.ts'
import { WarmStartHand } from '../dls/warm-start-hand.ts'
import { CompiledHand, RoomHand } from './hands.ts'
import { Abandoned, FAILED, FINISHED, ORDERS, raise, waitUntil } from './signals.ts'
import { Thread, type Order, type ThreadSetup, type Trade } from './thread.ts'

const trades: Trade[] = [CellHand, CompiledHand, ErrorHand, RoomHand, WarmStartHand]
const tradeNamed = (name: string): Trade => trades.find(({ trade }) => trade === name)!

const { setup, port } = workerData as { setup: ThreadSetup; port: MessagePort }
const thread = new Thread(setup)

function obey(order: Order): void {
  if ('job' in order) thread.work(order.job)
  else if ('blas' in order) thread.useBlas(order.blas)
  else if ('chunk' in order) thread.addChunk(order.chunk)
  else if ('keep' in order) thread.keep(order.keep)
  else thread.hire(tradeNamed(order.hire), order.plan as never)
}

parentPort!.postMessage('ready')
for (let received = 1; ; received++) {
  waitUntil(setup.control, ORDERS, received)
  try {
    obey(receiveMessageOnPort(port)!.message as Order)
  } catch (error) {
    const { name, message, stack } = error as Error
    if (!(error instanceof Abandoned)) port.postMessage({ name, message, stack })
    Atomics.store(setup.control, FAILED, 1)
  }
  raise(setup.control, FINISHED)
}
