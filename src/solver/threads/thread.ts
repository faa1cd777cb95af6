import { BlasKernels } from '../dense/blas/blas-kernels.ts'
import { SimdKernels, type Kernels } from '../dense/kernels.ts'
import { Workspace } from '../dense/workspace.ts'
import { compileWasm, instantiateWasm } from '../runtime/module.ts'
import { Heap } from './heap.ts'
import { hostOf, type Callback, type Services } from './host.ts'
import { CONTROL_LENGTH, FAILED, NEXT_TASK } from './signals.ts'

/** A class that every thread builds from the same plan, whose arrays are shared. ../entries/thread.ts lists them all. */
export interface WorkerClass<Plan = never, Worker extends object = object> {
  readonly key: string
  new (plan: Plan, thread: Thread): Worker
}

/** Names a group of workers, one on each thread, in a plan. */
export type GroupId<Worker> = number & { readonly worker?: Worker }

export interface Job {
  readonly group: number
  readonly method: string
  readonly count: number
  /** With a grain, the method takes a range (from, to) of that many items; without, one index. */
  readonly grain?: number
  readonly args: readonly unknown[]
  /** Where in the heap each range's returned number goes. */
  readonly sumsAt?: number
}

export type Command =
  { create: string; plan: unknown } | { keep: number } | { blas: string } | { chunk: SharedArrayBuffer } | { job: Job }

/** The workspaces of all threads, one after another in the heap. */
export interface Workspaces {
  readonly at: number
  readonly bytes: number
}

export const reserveWorkspaces = (heap: Heap, threads: number, bytes: number): Workspaces => ({
  at: heap.reserve(Uint8Array, threads * bytes).byteOffset,
  bytes,
})

export interface ThreadSetup {
  readonly index: number
  readonly control: Int32Array
  readonly wasm: WebAssembly.Module
  readonly memory: WebAssembly.Memory
  readonly room: Workspaces
}

/** What all the threads of a team start with. */
export const commonSetup = (heap: Heap, threads: number, workspaceBytes: number): Omit<ThreadSetup, 'index'> => ({
  control: new Int32Array(new SharedArrayBuffer(4 * CONTROL_LENGTH)),
  wasm: compileWasm(),
  memory: heap.memory,
  room: reserveWorkspaces(heap, threads, workspaceBytes),
})

/** A thread outside any team, with a large workspace. */
export const loneThread = (): Thread => new Thread({ ...commonSetup(new Heap(), 1, 2 ** 27), index: 0 })

/** What one thread of a team owns: its workspace, its kernels, and its member of each group. */
export class Thread implements Services {
  readonly index: number
  readonly control: Int32Array
  readonly buffers: Buffer[]
  readonly callbacks: Callback[] = []
  readonly workspace: Workspace
  kernels: Kernels
  private readonly workers: { worker?: object; top: number; limit: number; callbacks: number }[] = []

  constructor({ index, control, wasm, memory, room }: ThreadSetup) {
    const heap = memory.buffer as unknown as SharedArrayBuffer
    this.index = index
    this.control = control
    this.buffers = [Buffer.from(heap)]
    this.workspace = new Workspace(heap, instantiateWasm(wasm, memory, hostOf(this)))
    this.kernels = new SimdKernels(this.workspace)
    this.moveInto(room)
  }

  get groupCount(): number {
    return this.workers.length
  }

  useBlas(library: string): void {
    this.kernels = new BlasKernels(this.workspace, library)
    this.workspace.wasm.useLibrary()
  }

  addChunk(chunk: SharedArrayBuffer): void {
    this.buffers.push(Buffer.from(chunk))
  }

  moveInto({ at, bytes }: Workspaces): void {
    this.workspace.wasm.setWorkspaceTop(at + bytes * this.index)
    this.workspace.wasm.setWorkspaceLimit(at + bytes * (this.index + 1))
  }

  /** The number by which compiled code calls a function, while the worker that is being created lasts. */
  register(callback: Callback): number {
    return this.callbacks.push(callback) - 1
  }

  create<Plan, Worker extends object>(workerClass: WorkerClass<Plan, Worker>, plan: Plan): void {
    const { wasm } = this.workspace
    // Listed first, so that `keep` also frees what a constructor took before it threw.
    const count = this.workers.push({
      top: wasm.workspaceTop(),
      limit: wasm.workspaceLimit(),
      callbacks: this.callbacks.length,
    })
    this.workers[count - 1].worker = new workerClass(plan, this)
  }

  /** This thread's member of a group that was created earlier. */
  workerOf<Worker>(group: GroupId<Worker>): Worker {
    return this.workers[group].worker as Worker
  }

  /** Drops all but the first `count` worker groups. */
  keep(count: number): void {
    const [first] = this.workers.splice(count)
    if (!first) return
    this.workspace.wasm.setWorkspaceTop(first.top)
    this.workspace.wasm.setWorkspaceLimit(first.limit)
    this.callbacks.length = first.callbacks
  }

  /** Takes tasks in order until none is left, so a task may wait for an earlier one without deadlock. */
  work({ group, method, count, grain, args, sumsAt = 0 }: Job, onTask?: (share: number) => void): void {
    const worker = this.workers[group].worker as Record<string, (...args: unknown[]) => number>
    while (Atomics.load(this.control, FAILED) === 0) {
      const task = Atomics.add(this.control, NEXT_TASK, 1)
      const from = task * (grain ?? 1)
      if (from >= count) return
      onTask?.(from / count)
      if (grain) this.workspace.numbers[sumsAt + task] = worker[method](from, Math.min(from + grain, count), ...args)
      else worker[method](task, ...args)
    }
  }
}
