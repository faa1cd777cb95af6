/** Thrown in a thread that waits for work that another thread has failed to do. */
export class Abandoned extends Error {}

/** The slots of a team's shared control array. */
export const COMMANDS = 0
export const NEXT_TASK = 16
export const FINISHED = 32
export const FAILED = 48
export const CONTROL_LENGTH = 64

/** About 50 µs: most waits are shorter than it takes the system to wake a thread. */
const SPINS = 20_000

/** Returns once flags[index] ≥ value. `poll` runs now and then during a long wait, and may throw. */
export function waitUntil(flags: Int32Array, index: number, value: number, poll?: () => void): void {
  for (let spin = 0; ; spin++) {
    const seen = Atomics.load(flags, index)
    if (seen >= value) return
    if (spin < SPINS) continue
    poll?.()
    Atomics.wait(flags, index, seen, poll ? 20 : Infinity)
  }
}

export function raise(flags: Int32Array, index: number): void {
  Atomics.add(flags, index, 1)
  Atomics.notify(flags, index)
}
