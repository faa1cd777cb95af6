import { errorOf, Failure } from '../faults.ts'
import { Child, type FaultMessage } from '../processes/child.ts'
import type { Measurement, Trial } from './trial.ts'

export interface TrialRequest {
  readonly trial: Trial
  readonly threads: number
}

type Reply = { type: 'measurement'; measurement: Measurement } | FaultMessage

/** Runs trials in a child process, one at a time. A large one has the process, and the machine's memory, to itself. */
export class TrialRunner {
  private readonly threads: number
  private child?: Child<TrialRequest, Reply>
  private onReply: (reply: Reply) => void = () => {}

  constructor(threads: number) {
    this.threads = threads
  }

  async measure(trial: Trial): Promise<Measurement> {
    if (trial.isLarge) await this.close()
    const child = (this.child ??= new Child<TrialRequest, Reply>('trial', (reply) => this.onReply(reply)))
    const replied = new Promise<Reply>((resolve) => (this.onReply = resolve))
    child.send({ trial, threads: this.threads })
    const reply = await Promise.race([replied, child.ended])
    if (typeof reply === 'string' || reply.type === 'fault') {
      await this.close()
      throw typeof reply === 'string' ? new Failure(`The solver's process ${reply}`) : errorOf(reply.fault)
    }
    if (trial.isLarge) await this.close()
    return reply.measurement
  }

  async close(): Promise<void> {
    const { child } = this
    this.child = undefined
    child?.kill()
    await child?.ended
  }
}
