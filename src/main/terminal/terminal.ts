import type { Fault } from '../faults.ts'

export const EXIT = { done: 0, failure: 1, badInput: 2, interrupted: 130 } as const

export interface GlobalOptions {
  db: string
  json?: boolean
}

/** A name from a user's file must not be able to steer the terminal. */
const plain = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD')

/** Progress and messages go to standard error. */
export function tell(message: string): void {
  process.stderr.write(`${plain(message)}\n`)
}

/** The answer goes to standard output. */
export function answer({ json }: { json?: boolean }, value: unknown, readable: () => string): void {
  process.stdout.write(`${json ? JSON.stringify(value, undefined, 2) : plain(readable())}\n`)
}

/** Gives the exit status. Only a bug shows its stack. */
export function reportFault({ kind, message, stack }: Fault): number {
  tell(kind === 'bug' ? `internal error: ${stack ?? message}` : `error: ${message}`)
  return kind === 'input' || kind === 'missing' ? EXIT.badInput : EXIT.failure
}

/** Calls `listener` at each request to stop; a terminal and a launcher may both pass on the same one. */
export function onStopSignal(listener: (signal: NodeJS.Signals) => void): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, listener)
}
