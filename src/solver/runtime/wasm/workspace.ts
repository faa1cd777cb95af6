// A thread's own part of the heap, handed out as a stack. `new` takes from it too, and nothing is ever collected.
import { workspaceIsFull } from './host'

const CACHE_LINE: usize = 64

let top: usize = 0
let limit: usize = 0

export function workspaceTop(): usize {
  return top
}

export function workspaceLimit(): usize {
  return limit
}

/** Goes on from `at`, which frees all that was allocated after it. */
export function setWorkspaceTop(at: usize): void {
  top = at
}

export function setWorkspaceLimit(end: usize): void {
  limit = end
}

/** Room that holds whatever was there, and is the caller's only until the next allocation. */
export function borrow(bytes: usize): usize {
  if (top + bytes > limit) workspaceIsFull()
  return top
}

export function allocate(bytes: usize): usize {
  const at = borrow(bytes)
  top += (bytes + CACHE_LINE - 1) & ~(CACHE_LINE - 1)
  return at
}
