import { once } from 'node:events'
import { MessageChannel, receiveMessageOnPort, Worker as NodeThread, type MessagePort } from 'node:worker_threads'
import { InputError } from '../input-error.ts'
import { workers, type CompiledWorkers, type Records, type Wasm } from '../runtime/compiled.ts'
import { Arena } from './arena.ts'
import { CompiledWorker, WorkspaceSwitch, type ElementSource } from './workers.ts'
import { Heap } from './heap.ts'
import { Abandoned, FAILED, FINISHED, NEXT_TASK, COMMANDS, raise, waitUntil } from './signals.ts'
import {
  commonSetup,
  reserveWorkspaces,
  Thread,
  type GroupId,
  type Job,
  type Command,
  type ThreadSetup,
  type WorkerClass,
} from './thread.ts'

/** The workspaces of this many still fit in the heap at the highest order. */
const MOST_THREADS = 32
/** Enough to order a mesh. A solve asks for more. */
const FIRST_WORKSPACE_BYTES = 2 ** 19
const SOLVER_ENTRY = import.meta.url.endsWith('.ts') ? '../entries/thread.ts' : './thread.js'

type AfterIndex<Method> = Method extends (index: number, ...args: infer Args) => void ? Args : never
type AfterRange<Method> = Method extends (from: number, to: number, ...args: infer Args) => unknown ? Args : never

/** One worker on each thread. Arrays among the arguments must come from the team's arena. */
export interface WorkerGroup<Worker> {
  readonly id: GroupId<Worker>
  /** Calls method(index, …) for each index below `count`, in order of index, on whichever thread is free. */
  forEach<Name extends keyof Worker & string>(method: Name, count: number, ...args: AfterIndex<Worker[Name]>): void
  /**
   * Calls method(from, to, …) on ranges of `grain` items, and adds up what it returns.
   * The order of that sum does not depend on the threads, so neither does its rounding.
   */
  forRanges<Name extends keyof Worker & string>(
    method: Name,
    count: number,
    grain: number,
    ...args: AfterRange<Worker[Name]>
  ): number
}

/** The calling thread and the other threads, on shared memory. Every call blocks until its work is done. */
export class Team {
  readonly arena: Arena
  /** Hears how much of the current phase is done. */
  onProgress: (fraction: number) => void = () => {}
  private onTask: ((share: number) => void) | undefined
  private readonly control: Int32Array
  private readonly own: Thread
  private readonly others: { thread: NodeThread; port: MessagePort }[]

  /** The other threads run `entry`, a module that calls `serveTeam` with the workers that they may be asked for. */
  static async start(size: number, entry = new URL(SOLVER_ENTRY, import.meta.url)): Promise<Team> {
    const team = new Team(Math.min(size, MOST_THREADS), entry)
    try {
      await Promise.all(team.others.map(({ thread }) => once(thread, 'message')))
    } catch (error) {
      await team.close()
      throw error
    }
    return team
  }

  private constructor(size: number, entry: URL) {
    const heap = new Heap()
    const common = commonSetup(heap, size, FIRST_WORKSPACE_BYTES)
    this.control = common.control
    this.others = Array.from({ length: size - 1 }, (_, index) => {
      const { port1, port2 } = new MessageChannel()
      const setup: ThreadSetup = { ...common, index: index + 1 }
      const options = { workerData: { setup, port: port2 }, transferList: [port2] }
      return { thread: new NodeThread(entry, options), port: port1 }
    })
    // After the other threads, which start meanwhile.
    this.arena = new Arena(heap, (chunk) => this.command({ chunk }, () => this.own.addChunk(chunk)))
    this.own = new Thread({ ...common, index: 0 })
  }

  get size(): number {
    return this.others.length + 1
  }

  /** The compiled code, on the calling thread. */
  get wasm(): Wasm {
    return this.own.workspace.wasm
  }

  /** Gives each thread a workspace of this size, until the enclosing scope ends. */
  enlargeWorkspaces(bytes: number): void {
    this.create(WorkspaceSwitch, reserveWorkspaces(this.arena.heap, this.size, bytes))
  }

  /** From now on every thread gives its large blocks to this library. */
  useBlas(library: string): void {
    this.command({ blas: library }, () => this.own.useBlas(library))
  }

  create<Plan, Worker extends object>(workerClass: WorkerClass<Plan, Worker>, plan: Plan): WorkerGroup<Worker> {
    const group = this.own.groupCount
    this.command({ create: workerClass.key, plan }, () => this.own.create(workerClass, plan))
    return {
      id: group,
      forEach: (method, count, ...args) => this.run({ group, method, count, args }, count),
      forRanges: (method, count, grain, ...args) => {
        const release = this.arena.mark()
        const sums = this.arena.heap.reserve(Float64Array, Math.ceil(count / grain))
        this.run({ group, method, count, grain, args, sumsAt: sums.byteOffset / 8 }, sums.length)
        const total = sums.reduce((sum, part) => sum + part, 0)
        release()
        return total
      },
    }
  }

  /** Creates a worker of the compiled code. Some take their element matrices from a group that was created earlier. */
  createCompiled<Name extends keyof CompiledWorkers>(
    name: Name,
    plan: Records[(typeof workers)[Name]['plan']],
    source?: GroupId<ElementSource>,
  ): WorkerGroup<CompiledWorkers[Name]> {
    const address = this.arena.pack<(typeof workers)[Name]['plan']>(workers[name].plan, plan)
    return this.create(CompiledWorker, { name, plan: address, source }) as unknown as WorkerGroup<CompiledWorkers[Name]>
  }

  /** Runs `body`, and keeps the worker groups and the shared memory that it took until `release`, unless it throws. */
  hold<Result extends object>(body: () => Result): Result & { release: () => void } {
    const keep = this.own.groupCount
    const releaseMemory = this.arena.mark()
    const release = (): void => {
      this.command({ keep }, () => this.own.keep(keep))
      releaseMemory()
    }
    try {
      return { ...body(), release }
    } catch (error) {
      release()
      throw error
    }
  }

  /** Runs `body`, then frees the worker groups and the shared memory that it took. */
  scope<Result>(body: () => Result): Result {
    const { result, release } = this.hold(() => ({ result: body() }))
    release()
    return result
  }

  /** Reports the tasks of the job that `body` runs as progress between two fractions of the phase. */
  partOfPhase(from: number, to: number, body: () => void): void {
    this.onTask = (share) => this.onProgress(from + share * (to - from))
    try {
      body()
    } finally {
      this.onTask = undefined
    }
  }

  /** Ends the other threads, and with them the life of every array of the arena. */
  async close(): Promise<void> {
    await Promise.all(this.others.map(({ thread }) => thread.terminate()))
    this.arena.heap.retire()
  }

  private run(job: Job, tasks: number): void {
    Atomics.store(this.control, NEXT_TASK, 0)
    if (tasks > 1) this.command({ job }, () => this.own.work(job, this.onTask))
    else this.own.work(job)
  }

  private command(command: Command, ownPart: () => void): void {
    const { control, others } = this
    Atomics.store(control, FINISHED, 0)
    for (const { port } of others) port.postMessage(command)
    raise(control, COMMANDS)
    const failures: unknown[] = []
    try {
      ownPart()
    } catch (error) {
      if (!(error instanceof Abandoned)) failures.push(error)
      Atomics.store(control, FAILED, 1)
    }
    waitUntil(control, FINISHED, others.length)
    if (Atomics.exchange(control, FAILED, 0) === 0) return
    for (const { port } of others) {
      const report = receiveMessageOnPort(port)?.message as Error | undefined
      if (report) failures.push(Object.assign(report.name === 'InputError' ? new InputError() : new Error(), report))
    }
    throw failures[0]
  }
}
