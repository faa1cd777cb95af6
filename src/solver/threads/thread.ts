import { BlasKernels } from '../linalg/blas/blas-kernels.ts'
import { SimdKernels, type Kernels } from '../linalg/dense/kernels.ts'
import { Workspace } from '../linalg/dense/workspace.ts'
import { Abandoned, FAILED, NEXT_TASK, waitUntil } from './signals.ts'

/** A class that every thread builds from the same plan, whose arrays are shared. worker.ts lists them all. */
export interface Trade<Plan = never, Hand extends object = object> {
  readonly trade: string
  new (plan: Plan, thread: Thread): Hand
}

/** Names a crew in a plan. */
export type CrewId<Hand> = number & { readonly hand?: Hand }

export interface Job {
  readonly crew: number
  readonly method: string
  readonly count: number
  /** With a grain, the method takes a range (from, to) of that many items; without, one index. */
  readonly grain?: number
  readonly args: readonly unknown[]
  /** Where each range's returned number goes. */
  readonly sums?: Float64Array
}

export type Order = { hire: string; plan: unknown } | { keep: number } | { blas: string } | { job: Job }

export interface ThreadSetup {
  readonly index: number
  readonly control: Int32Array
  readonly simd: WebAssembly.Module
}

/** What one thread of a team owns: its workspace, its kernels, and its member of each crew. */
export class Thread {
  readonly index: number
  readonly workspace: Workspace
  kernels: Kernels
  private readonly control: Int32Array
  private readonly hands: { hand: object; workspaceTop: number }[] = []

  constructor({ index, control, simd }: ThreadSetup) {
    this.index = index
    this.control = control
    this.workspace = new Workspace(simd)
    this.kernels = new SimdKernels(this.workspace)
  }

  get crewCount(): number {
    return this.hands.length
  }

  useBlas(library: string): void {
    this.kernels = new BlasKernels(this.workspace, library)
  }

  hire<Plan, Hand extends object>(trade: Trade<Plan, Hand>, plan: Plan): void {
    const workspaceTop = this.workspace.top
    this.hands.push({ hand: new trade(plan, this), workspaceTop })
  }

  /** This thread's member of a crew that was hired earlier. */
  handOf<Hand>(crew: CrewId<Hand>): Hand {
    return this.hands[crew].hand as Hand
  }

  /** Dismisses all but the first `count` crews. */
  keep(count: number): void {
    const [first] = this.hands.splice(count)
    if (first) this.workspace.top = first.workspaceTop
  }

  /** Takes tasks in order until none is left, so a task may wait for an earlier one without deadlock. */
  work({ crew, method, count, grain, args, sums }: Job, onTask?: (share: number) => void): void {
    const hand = this.hands[crew].hand as Record<string, (...args: unknown[]) => number>
    while (Atomics.load(this.control, FAILED) === 0) {
      const task = Atomics.add(this.control, NEXT_TASK, 1)
      const from = task * (grain ?? 1)
      if (from >= count) return
      onTask?.(from / count)
      if (grain && sums) sums[task] = hand[method](from, Math.min(from + grain, count), ...args)
      else hand[method](task, ...args)
    }
  }

  /** Waits for an earlier task of this job to raise flags[index] to `value`. */
  waitFor(flags: Int32Array, index: number, value: number): void {
    waitUntil(flags, index, value, this.giveUpAfterFailure)
  }

  private readonly giveUpAfterFailure = (): void => {
    if (Atomics.load(this.control, FAILED) !== 0) throw new Abandoned()
  }
}
