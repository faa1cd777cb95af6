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

  constructor(database: string) {
    this.store = new Store(database, { neverWait: true })
    this.tasks = new TaskPool(database)
    this.queue = new Queue(this.store, () => this.events.refresh())
    this.events = new Events(this.store, () => this.queue.states())
    this.events.refresh()
    this.tidy()
  }

  /** Waits its turn without blocking, and tells the listeners. */
  async write(change: (store: Store) => void): Promise<void> {
    await whenFree(() => change(this.store))
    this.events.refresh()
  }

  /** Frees the space of what was deleted. A failure is left for the next time. */
  tidy(): void {
    this.tasks.run('tidy', []).catch(() => {})
  }

  async close(): Promise<void> {
    this.events.close()
    await Promise.all([this.queue.close(), this.tasks.close()])
    this.store.close()
  }
}
