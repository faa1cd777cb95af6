import { Block } from '../dense/block.ts'
import { Breakdown, type Kernels } from '../dense/kernels.ts'
import { constants, type Host } from '../runtime/compiled.ts'
import { Abandoned, FAILED, raise, waitUntil } from './signals.ts'

const { BUFFER_SPAN } = constants

export type Callback = (a: number, b: number) => number | void

/** What a thread lends to its compiled code. */
export interface Services {
  readonly control: Int32Array
  /** The heap, and then the arena's chunks. Buffers copy by memmove, where typed arrays copy shared memory by words. */
  readonly buffers: readonly Buffer[]
  readonly callbacks: readonly Callback[]
  readonly kernels: Kernels
}

const blockAt = (address: number, rows: number, cols: number, lower: boolean, complex: boolean): Block =>
  new Block(address / 8).reshape(rows, cols, Boolean(lower), Boolean(complex))

export function hostOf(services: Services): Host {
  const { control, buffers, callbacks } = services
  const [heap] = buffers
  const flags = new Int32Array(heap.buffer)
  const bufferOf = (address: number): Buffer => buffers[Math.floor(address / BUFFER_SPAN)]
  const offsetOf = (address: number): number => address - BUFFER_SPAN * Math.floor(address / BUFFER_SPAN)
  const giveUpAfterFailure = (): void => {
    if (Atomics.load(control, FAILED) !== 0) throw new Abandoned()
  }
  return {
    callBack: (callback, a, b) => callbacks[callback](a, b) ?? 0,
    workspaceIsFull() {
      throw new RangeError('The dense workspace is full.')
    },
    fetchFar: (to, from, bytes) => void bufferOf(from).copy(heap, to, offsetOf(from), offsetOf(from) + bytes),
    sendFar: (to, from, bytes) => void heap.copy(bufferOf(to), offsetOf(to), from, from + bytes),
    waitFor: (flag, value) => waitUntil(flags, flag / 4, value, giveUpAfterFailure),
    raiseFlag: (flag) => raise(flags, flag / 4),
    brokeDown() {
      throw new Breakdown()
    },
    libraryFactor: (a, size, complex) => services.kernels.factor(blockAt(a, size, size, true, complex)),
    librarySolveRight: (b, l, rows, cols, complex) =>
      services.kernels.solveRight(blockAt(b, rows, cols, false, complex), blockAt(l, cols, cols, true, complex)),
    librarySubtractProduct(c, a, b, rows, cols, depth, lower, complex) {
      const left = blockAt(a, rows, depth, false, complex)
      const right = a === b ? left : blockAt(b, cols, depth, false, complex)
      services.kernels.subtractProduct(blockAt(c, rows, cols, lower, complex), left, right)
    },
  }
}
