// Bulk data lies in the heap while there is room, and is then worked on in place. The rest lies in other buffers, and
// is copied through the workspace a piece at a time. So no limit of WebAssembly bounds it.
import { fetchFar, sendFar } from './host'
import { Doubles } from './span'
import { allocate } from './workspace'

/** The address of a byte in any of the arena's buffers, each of which spans 2 GiB of them. The heap is the first. */
export type Far = f64

export const BUFFER_SPAN: f64 = 2147483648

// The built-in `memory.copy` and `memory.fill` leave WebAssembly, and move shared memory a word at a time.
// Ours take 16 bytes at a time, so every length here is a multiple of 16.
export function copy(to: usize, from: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) v128.store(to + at, v128.load(from + at))
}

export function clear(from: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) v128.store(from + at, f64x2.splat(0))
}

export function read(to: usize, from: Far, bytes: usize): void {
  if (from < BUFFER_SPAN) copy(to, <i32>from, bytes)
  else fetchFar(to, from, bytes)
}

export function write(to: Far, from: usize, bytes: usize): void {
  if (to < BUFFER_SPAN) copy(<i32>to, from, bytes)
  else sendFar(to, from, bytes)
}

/** Where to build new contents for `home`: there if it is in the heap, else in `room`, until `close`. */
export function create(home: Far, room: usize): usize {
  return home < BUFFER_SPAN ? <usize>(<i32>home) : room
}

/** Where to find the contents of `home`. Changes need `close`. */
export function open(home: Far, bytes: usize, room: usize): usize {
  if (home >= BUFFER_SPAN) fetchFar(room, home, bytes)
  return create(home, room)
}

export function close(home: Far, at: usize, bytes: usize): void {
  if (home >= BUFFER_SPAN) sendFar(home, at, bytes)
}

const WINDOW: usize = 1 << 16

/** Reads small pieces that follow each other, upwards or downwards, many to one copy. They must not change meanwhile. */
@unmanaged
export class Stream {
  private readonly room: usize = allocate(WINDOW)
  private start: Far = 0

  /** Where to find a piece, until the next call. One that is too long to gain goes to `room`. */
  open(home: Far, bytes: usize, room: usize): usize {
    if (home < BUFFER_SPAN || bytes > WINDOW / 4) return open(home, bytes, room)
    if (home < this.start || home + bytes > this.start + WINDOW) {
      const isDownwards = home < this.start && home + 2 * WINDOW > this.start
      this.start = isDownwards ? max(home + bytes - WINDOW, BUFFER_SPAN * floor(home / BUFFER_SPAN)) : home
      // A window may reach past the end of its buffer, where the host's copy stops.
      fetchFar(this.room, this.start, WINDOW)
    }
    return this.room + <i32>(home - this.start)
  }
}

/** Numbers under one range of indices but in many buffers: see ../../sparse/block-store.ts. */
@unmanaged
export class Store {
  bankLength: f64
  bankAddresses: Doubles

  at(index: f64): Far {
    if (index < this.bankLength) return this.bankAddresses[0] + 8 * index
    const bank = floor(index / this.bankLength)
    return this.bankAddresses[<i32>bank] + 8 * (index - bank * this.bankLength)
  }
}
