import type { Adapt } from '../../solver/problem/case.ts'
import type { Progress } from '../../solver/study/results.ts'
import { faultOf, type Fault } from '../faults.ts'
import { Child, type FaultMessage } from '../processes/child.ts'
import type { Run } from '../protocol/records.ts'
import type { JobState } from '../protocol/requests.ts'
import { whenFree } from '../store/database.ts'
import type { Lease } from '../store/owners.ts'
import type { Store } from '../store/store.ts'
import type { Assignment, Proceed, Report } from './messages.ts'

export type Outcome = { status: 'done'; run: Run } | { status: 'cancelled' | 'interrupted' | 'failed'; fault?: Fault }

export interface JobSpecification extends Omit<Assignment, 'database' | 'owner'> {
  paused?: boolean
  onReport?(report: Report): void
}

/** One run being solved by a child process, as its parent steers it. The job gives up its lease when it ends. */
export class Job {
  /** Resolves when the child has gone and the run's status is saved. */
  readonly outcome: Promise<Outcome>
  /** Known once the child has started on it. */
  run?: string
  progress?: Progress
  private readonly store: Store
  private readonly lease: Lease
  private readonly specification: JobSpecification
  private readonly ending = Promise.withResolvers<Outcome>()
  private child?: Child<Assignment | Proceed, Report>
  private adapt?: Adapt
  private shouldPause: boolean
  private isWaiting = false
  private hasEnded = false

  constructor(store: Store, lease: Lease, specification: JobSpecification) {
    this.store = store
    this.lease = lease
    this.specification = specification
    this.shouldPause = specification.paused ?? false
    this.outcome = this.ending.promise.then((outcome) => this.conclude(outcome))
  }

  get state(): JobState['state'] {
    if (!this.child) return 'queued'
    if (this.isWaiting) return 'paused'
    return this.shouldPause ? 'pausing' : 'running'
  }

  start(): void {
    if (this.child || this.hasEnded) return
    const { source, threads, output } = this.specification
    this.child = new Child('study', (report) => this.receive(report))
    this.child.send({ database: this.store.path, owner: this.lease.token, source, threads, output })
    void this.child.ended.then((how) =>
      this.end({ status: 'interrupted', fault: { kind: 'failure', message: `The solver ${how}` } }),
    )
  }

  /** Takes hold after the step under way. */
  pause(): void {
    this.shouldPause = true
  }

  /** Goes on, to the end or for one step. */
  proceed(thenPause: boolean): void {
    this.shouldPause = thenPause
    if (this.isWaiting) this.child?.send({ adapt: this.adapt })
    this.isWaiting = false
  }

  setLimits(adapt: Adapt): void {
    this.adapt = adapt
  }

  /** Stops at once. The steps that were finished stay saved. */
  stop(status: 'cancelled' | 'interrupted'): Promise<Outcome> {
    this.end({ status })
    return this.outcome
  }

  private receive(report: Report | FaultMessage): void {
    if (this.hasEnded) return
    if (report.type === 'fault') return this.end({ status: 'failed', fault: report.fault })
    if (report.type === 'done') return this.end({ status: 'done', run: { ...report.run, status: 'done' } })
    if (report.type === 'started') this.run = report.run.run
    if (report.type === 'progress') this.progress = report.progress
    if (report.type === 'waiting') {
      this.isWaiting = true
      if (!this.shouldPause) this.proceed(false)
    }
    this.specification.onReport?.(report)
  }

  /** The first outcome stands. */
  private end(outcome: Outcome): void {
    if (this.hasEnded) return
    this.hasEnded = true
    this.child?.kill()
    this.ending.resolve(outcome)
  }

  private async conclude(outcome: Outcome): Promise<Outcome> {
    await this.child?.ended
    const fault = outcome.status === 'done' ? undefined : outcome.fault
    try {
      await whenFree(() => this.store.runs.finish(this.lease.token, outcome.status, fault?.message))
      return outcome
    } catch (error) {
      // Once the lease is gone, whoever can next write will mark the run as interrupted.
      return { status: 'failed', fault: fault ?? faultOf(error) }
    } finally {
      this.lease.release()
    }
  }
}
