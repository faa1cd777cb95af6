import { InputError } from '../../solver/input-error.ts'
import type { JobOptions, JobState, Steering } from '../protocol/requests.ts'
import { whenFree } from '../store/database.ts'
import type { Store } from '../store/store.ts'
import { Job } from './job.ts'

/** Solves runs one at a time, since each uses every core. A paused run keeps its place at the head. */
export class Queue {
  private readonly jobs = new Map<string, Job>()
  private readonly store: Store
  private readonly onChange: () => void
  private isClosed = false

  constructor(store: Store, onChange: () => void) {
    this.store = store
    this.onChange = onChange
  }

  states(): JobState[] {
    return Array.from(this.jobs, ([run, { state, progress }]) => ({ run, state, progress }))
  }

  /** `claim` creates or reopens a run in the name of `owner`, and gives its id. */
  async add(claim: (owner: string) => Promise<string>, { paused, threads }: JobOptions): Promise<string> {
    const lease = this.store.owners.acquire()
    const run = await claim(lease.token).catch((error: unknown) => {
      lease.release()
      throw error
    })
    const job = new Job(this.store, lease, { source: { run }, paused, threads, onReport: this.onChange })
    this.jobs.set(run, job)
    void job.outcome.then(() => {
      this.jobs.delete(run)
      this.advance()
    })
    this.advance()
    return run
  }

  async steer(run: string, { action, adapt }: Steering): Promise<void> {
    const job = this.jobs.get(run)
    if (!job) throw new InputError(`Run "${run}" has ended, or is being solved by another process.`)
    if (adapt) {
      await whenFree(() => this.store.setLimits(run, adapt))
      job.setLimits(adapt)
    }
    if (action === 'pause') job.pause()
    else if (action === 'cancel') await job.stop('cancelled')
    else if (action) job.proceed(action === 'step')
    this.onChange()
  }

  async cancel(run: string): Promise<void> {
    await this.jobs.get(run)?.stop('cancelled')
  }

  /** Leaves every run interrupted, ready to continue. */
  async close(): Promise<void> {
    this.isClosed = true
    await Promise.all(Array.from(this.jobs.values(), (job) => job.stop('interrupted')))
  }

  private advance(): void {
    if (!this.isClosed) this.jobs.values().next().value?.start()
    this.onChange()
  }
}
