import { Queue } from '../jobs/queue.ts'
import { whenFree } from '../store/database.ts'
import { Store } from '../store/store.ts'
import { TaskPool } from '../tasks/pool.ts'
import { Events } from './events.ts'
import { UserFiles } from './user-files.ts'

/** All that lives for as long as the application does, in either host. */
export class Services {
  readonly store: Store
  readonly tasks: TaskPool
  readonly queue: Queue
  readonly events: Events
  readonly userFiles = new UserFiles()
  private writes = Promise.resolve()

  constructor(database: string) {
    this.store = new Store(database, { neverWait: true })
    this.tasks = new TaskPool(database)
    this.queue = new Queue(this.store, () => this.events.refresh())
    this.events = new Events(this.store, () => this.queue.states())
    this.events.refresh()
    this.tidy()
  }

  /** Waits without blocking, in order, so that an older draft cannot overtake a newer; then tells the listeners. */
  async write(change: (store: Store) => void): Promise<void> {
    const written = this.writes.then(() => whenFree(() => change(this.store)))
    this.writes = written.catch(() => {})
    await written
    this.events.refresh()
  }

  /** Frees the space of what was deleted. A failure is left for the next time. */
  tidy(): void {
    this.tasks.run('tidy', []).catch(() => {})
  }

  async close(): Promise<void> {
    this.events.close()
    await Promise.all([this.queue.close(), this.tasks.close(), this.writes])
    this.store.close()
  }
}
