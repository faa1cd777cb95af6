import { fork, type ChildProcess } from 'node:child_process'
import type { Fault } from '../faults.ts'
import { entryPath, type Entry } from '../installation.ts'
import { killTree, LEADS_GROUP } from './kill-tree.ts'

/** Any child may send this. */
export interface FaultMessage {
  type: 'fault'
  fault: Fault
}

const KEPT_ERROR_OUTPUT = 2000

/** A thread in a process of its own: a crash or a full memory costs only its work, and it never outlives us. */
export class Child<Sent extends object, Received> {
  /** Resolves once the process has gone, with a sentence on how. */
  readonly ended: Promise<string>
  private readonly process: ChildProcess

  constructor(entry: Entry, onMessage: (message: Received | FaultMessage) => void) {
    this.process = fork(entryPath('host'), [entryPath(entry)], {
      detached: LEADS_GROUP,
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    })
    let output = ''
    this.process.stderr?.on('data', (text) => (output = (output + text).slice(-KEPT_ERROR_OUTPUT)))
    this.process.on('message', (message) => onMessage(message as Received))
    this.process.on('exit', () => this.kill())
    this.ended = new Promise((resolve) => {
      this.process.on('error', (error) => resolve(`could not start (${error.message}).`))
      this.process.on('close', (code, signal) =>
        resolve(
          signal === 'SIGKILL'
            ? 'was killed, perhaps by the system for lack of memory.'
            : `ended unexpectedly (${signal ?? `status ${code}`}). ${output}`.trim(),
        ),
      )
    })
  }

  send(message: Sent): void {
    // A child that has gone is reported by `ended`.
    if (this.process.connected) this.process.send(message, () => {})
  }

  kill(): void {
    if (this.process.pid) killTree(this.process.pid)
  }
}
