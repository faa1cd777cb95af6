import type { JobState, ServerEvent } from '../protocol/requests.ts'
import type { Store } from '../store/store.ts'

type Listener = (event: ServerEvent) => void

/** How often to look for the work of other processes. */
const POLL_MS = 1000
/** Changes that come faster than this are told together. */
const GATHER_MS = 50

/** Tells listeners of each change to the queue and the runs, by comparing them with what it told last. */
export class Events {
  private readonly store: Store
  private readonly jobs: () => JobState[]
  private readonly listeners = new Set<Listener>()
  private readonly poll = setInterval(() => this.refresh(), POLL_MS).unref()
  private gathering?: NodeJS.Timeout
  private toldJobs = '[]'
  private toldRevisions: Map<string, number>

  constructor(store: Store, jobs: () => JobState[]) {
    this.store = store
    this.jobs = jobs
    this.toldRevisions = store.runs.revisions()
  }

  /** Returns a function that stops listening. */
  subscribe(listener: Listener): () => void {
    this.listeners.add(listener)
    listener({ type: 'jobs', jobs: this.jobs() })
    return () => this.listeners.delete(listener)
  }

  /** Says that something may have changed. */
  refresh(): void {
    if (!this.gathering) this.gathering = setTimeout(() => this.tell(), GATHER_MS).unref()
  }

  close(): void {
    clearInterval(this.poll)
    this.listeners.clear()
  }

  private tell(): void {
    this.gathering = undefined
    if (!this.store.db.open) return
    const events: ServerEvent[] = this.changedRuns().map((run) => ({ type: 'run', run }))
    const jobs = this.jobs()
    if (JSON.stringify(jobs) !== this.toldJobs) events.push({ type: 'jobs', jobs })
    this.toldJobs = JSON.stringify(jobs)
    for (const event of events) for (const listener of this.listeners) listener(event)
  }

  private changedRuns(): string[] {
    try {
      const [before, now] = [this.toldRevisions, this.store.runs.revisions()]
      this.store.recover()
      this.toldRevisions = now
      return [...new Set([...before.keys(), ...now.keys()])].filter((run) => before.get(run) !== now.get(run))
    } catch {
      // A busy database is tried again at the next poll; a broken one is reported by the next request.
      return []
    }
  }
}
