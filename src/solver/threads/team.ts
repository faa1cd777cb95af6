import { once } from 'node:events'
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads'
import { InputError } from '../input-error.ts'
import type { ElementSource } from '../linalg/elements.ts'
import { hands, type Hands, type Records, type Wasm } from '../wasm/compiled.ts'
import { Arena } from './arena.ts'
import { CompiledHand, RoomHand } from './hands.ts'
import { Heap } from './heap.ts'
import { Abandoned, FAILED, FINISHED, NEXT_TASK, ORDERS, raise, waitUntil } from './signals.ts'
import {
  commonSetup,
  reserveRoom,
  Thread,
  type CrewId,
  type Job,
  type Order,
  type ThreadSetup,
  type Trade,
} from './thread.ts'

/** The workspaces of this many still fit in the heap at the highest order. */
const MOST_THREADS = 32
/** Enough to order a mesh. A solve asks for more. */
const FIRST_WORKSPACE_BYTES = 2 ** 19

type AfterIndex<Method> = Method extends (index: number, ...args: infer Args) => void ? Args : never
type AfterRange<Method> = Method extends (from: number, to: number, ...args: infer Args) => unknown ? Args : never

/** One hand on each thread. Arrays among the arguments must come from the team's arena. */
export interface Crew<Hand> {
  readonly id: CrewId<Hand>
  /** Calls method(index, …) for each index below `count`, in order of index, on whichever thread is free. */
  forEach<Name extends keyof Hand & string>(method: Name, count: number, ...args: AfterIndex<Hand[Name]>): void
  /**
   * Calls method(from, to, …) on ranges of `grain` items, and adds up what it returns.
   * The order of that sum does not depend on the threads, so neither does its rounding.
   */
  forRanges<Name extends keyof Hand & string>(
    method: Name,
    count: number,
    grain: number,
    ...args: AfterRange<Hand[Name]>
  ): number
}

/** The calling thread and its workers, on shared memory. Every call blocks until its work is done. */
export class Team {
  readonly arena: Arena
  /** Hears how much of the current phase is done. */
  onProgress: (fraction: number) => void = () => {}
  private onTask: ((share: number) => void) | undefined
  private readonly control: Int32Array
  private readonly own: Thread
  private readonly workers: { worker: Worker; port: MessagePort }[]

  static async start(size: number): Promise<Team> {
    const team = new Team(Math.min(size, MOST_THREADS))
    try {
      await Promise.all(team.workers.map(({ worker }) => once(worker, 'message')))
    } catch (error) {
      await team.close()
      throw error
    }
    return team
  }

  private constructor(size: number) {
    const heap = new Heap()
    const common = commonSetup(heap, size, FIRST_WORKSPACE_BYTES)
    this.control = common.control
    const entry = import.meta.url.endsWith('.ts') ? './worker.ts' : './worker.js'
    this.workers = Array.from({ length: size - 1 }, (_, index) => {
      const { port1, port2 } = new MessageChannel()
      const setup: ThreadSetup = { ...common, index: index + 1 }
      const options = { workerData: { setup, port: port2 }, transferList: [port2] }
      return { worker: new Worker(new URL(entry, import.meta.url), options), port: port1 }
    })
    // After the workers, which start meanwhile.
    this.arena = new Arena(heap, (chunk) => this.command({ chunk }, () => this.own.addChunk(chunk)))
    this.own = new Thread({ ...common, index: 0 })
  }

  get size(): number {
    return this.workers.length + 1
  }

  /** The compiled code, on the calling thread. */
  get wasm(): Wasm {
    return this.own.workspace.wasm
  }

  /** Gives each thread a workspace of this size, until the enclosing scope ends. */
  makeRoom(bytes: number): void {
    this.hire(RoomHand, reserveRoom(this.arena.heap, this.size, bytes))
  }

  /** From now on every thread gives its large blocks to this library. */
  useBlas(library: string): void {
    this.command({ blas: library }, () => this.own.useBlas(library))
  }

  hire<Plan, Hand extends object>(trade: Trade<Plan, Hand>, plan: Plan): Crew<Hand> {
    const crew = this.own.crewCount
    this.command({ hire: trade.trade, plan }, () => this.own.hire(trade, plan))
    return {
      id: crew,
      forEach: (method, count, ...args) => this.run({ crew, method, count, args }, count),
      forRanges: (method, count, grain, ...args) => {
        const release = this.arena.mark()
        const sums = this.arena.heap.reserve(Float64Array, Math.ceil(count / grain))
        this.run({ crew, method, count, grain, args, sumsAt: sums.byteOffset / 8 }, sums.length)
        const total = sums.reduce((sum, part) => sum + part, 0)
        release()
        return total
      },
    }
  }

  /** Hires a hand of the compiled code. Some take their element matrices from a crew that was hired earlier. */
  hireCompiled<Name extends keyof Hands>(
    name: Name,
    plan: Records[(typeof hands)[Name]['plan']],
    source?: CrewId<ElementSource>,
  ): Crew<Hands[Name]> {
    const address = this.arena.pack<(typeof hands)[Name]['plan']>(hands[name].plan, plan)
    return this.hire(CompiledHand, { name, plan: address, source }) as unknown as Crew<Hands[Name]>
  }

  /** Runs `body`, and keeps the crews and the shared memory that it took until `release`, unless it throws. */
  hold<Result extends object>(body: () => Result): Result & { release: () => void } {
    const keep = this.own.crewCount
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

  /** Runs `body`, then frees the crews and the shared memory that it took. */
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

  /** Ends the workers, and with them the life of every array of the arena. */
  async close(): Promise<void> {
    await Promise.all(this.workers.map(({ worker }) => worker.terminate()))
    this.arena.heap.retire()
  }

  private run(job: Job, tasks: number): void {
    Atomics.store(this.control, NEXT_TASK, 0)
    if (tasks > 1) this.command({ job }, () => this.own.work(job, this.onTask))
    else this.own.work(job)
  }

  private command(order: Order, ownPart: () => void): void {
    const { control, workers } = this
    Atomics.store(control, FINISHED, 0)
    for (const { port } of workers) port.postMessage(order)
    raise(control, ORDERS)
    const failures: unknown[] = []
    try {
      ownPart()
    } catch (error) {
      if (!(error instanceof Abandoned)) failures.push(error)
      Atomics.store(control, FAILED, 1)
    }
    waitUntil(control, FINISHED, workers.length)
    if (Atomics.exchange(control, FAILED, 0) === 0) return
    for (const { port } of workers) {
      const report = receiveMessageOnPort(port)?.message as Error | undefined
      if (report) failures.push(Object.assign(report.name === 'InputError' ? new InputError() : new Error(), report))
    }
    throw failures[0]
  }
}
