import { errorOf, Failure } from '../faults.ts'
import { Child } from '../processes/child.ts'
import type { Tasks } from './tasks.ts'

export interface TaskRequest {
  database: string
  name: keyof Tasks
  args: unknown[]
}

type ArgumentsOf<Name extends keyof Tasks> = Parameters<Tasks[Name]> extends [unknown, ...infer Rest] ? Rest : never

/** Enough that a long import or export does not hold up a forecast. */
const MAX_PROCESSES = 3
/** An abandoned task may finish within this time, which is cheaper than starting another process. */
const GRACE_MS = 1500
/** A process that has done heavy work is let go, which returns its memory. */
const HEAVY_MS = 1500

class TaskProcess {
  readonly child: Child<TaskRequest, { type: 'value'; value: unknown }>
  private answer?: PromiseWithResolvers<unknown>

  constructor() {
    this.child = new Child('task', (message) =>
      message.type === 'value' ? this.answer?.resolve(message.value) : this.answer?.reject(errorOf(message.fault)),
    )
    void this.child.ended.then((how) => this.answer?.reject(new Failure(`The process that did this work ${how}`)))
  }

  run(request: TaskRequest): Promise<unknown> {
    this.answer = Promise.withResolvers()
    this.child.send(request)
    return this.answer.promise
  }
}

/** Runs `tasks` in child processes, so that neither their time nor their memory is the application's. */
export class TaskPool {
  private readonly database: string
  private readonly all = new Set<TaskProcess>()
  private readonly idle = new Set<TaskProcess>()
  private vacancy = Promise.withResolvers<void>()
  private isClosed = false

  constructor(database: string) {
    this.database = database
  }

  async run<Name extends keyof Tasks>(
    name: Name,
    args: ArgumentsOf<Name>,
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const worker = await this.take(signal)
    const started = performance.now()
    let timer: NodeJS.Timeout | undefined
    const abandon = (): unknown => (timer = setTimeout(() => worker.child.kill(), GRACE_MS))
    signal?.addEventListener('abort', abandon)
    let isSound = true
    try {
      return (await worker.run({ database: this.database, name, args })) as Awaited<ReturnType<Tasks[Name]>>
    } catch (error) {
      isSound = (error as Error).name === 'InputError'
      throw error
    } finally {
      signal?.removeEventListener('abort', abandon)
      clearTimeout(timer)
      if (isSound && performance.now() - started < HEAVY_MS) this.idle.add(worker)
      else worker.child.kill()
      this.announceVacancy()
    }
  }

  async close(): Promise<void> {
    this.isClosed = true
    for (const { child } of this.all) child.kill()
    await Promise.all(Array.from(this.all, ({ child }) => child.ended))
  }

  private async take(signal?: AbortSignal): Promise<TaskProcess> {
    while (this.idle.size === 0 && this.all.size >= MAX_PROCESSES) await this.vacancy.promise
    if (this.isClosed || signal?.aborted) throw new Failure('The request was abandoned.')
    const [worker = this.spawn()] = this.idle
    this.idle.delete(worker)
    return worker
  }

  private spawn(): TaskProcess {
    const worker = new TaskProcess()
    this.all.add(worker)
    void worker.child.ended.then(() => {
      this.all.delete(worker)
      this.idle.delete(worker)
      this.announceVacancy()
    })
    return worker
  }

  private announceVacancy(): void {
    this.vacancy.resolve()
    this.vacancy = Promise.withResolvers()
  }
}
