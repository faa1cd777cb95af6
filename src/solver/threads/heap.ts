import { totalmem } from 'node:os'
import { InputError } from '../input-error.ts'
import { alignedBytes, Pool, type ArrayKind, type NumberArray } from '../runtime/pool.ts'

/** Electron refuses a buffer of 2 GiB. */
export const MAX_BUFFER_BYTES = 2 ** 31 - 2 ** 24
const PAGE_BYTES = 2 ** 16

/** It takes some millions of cells, whatever the machine's memory. */
export class HeapFull extends InputError {
  constructor() {
    super('The mesh has more cells than one solve can index. Use a coarser mesh, with a higher order if need be.')
  }
}

/**
 * The collector does not count a shared memory's pages, so it may leave any number of dead ones resident.
 * One that it has not taken yet serves the next heap.
 */
const retired: WeakRef<WebAssembly.Memory>[] = []

function takeMemory(): WebAssembly.Memory {
  while (retired.length > 0) {
    const memory = retired.pop()!.deref()
    if (memory) return memory
  }
  // A system refuses even untouched pages beyond what it has.
  const pages = Math.floor(Math.min(MAX_BUFFER_BYTES, totalmem() / 2) / PAGE_BYTES)
  return new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true })
}

/**
 * The one WebAssembly memory of a team, as a stack. Compiled code can index only what is here. Just the pages in use
 * are ever resident, and it never grows, so views of it stay valid.
 */
export class Heap extends Pool {
  readonly memory = takeMemory()
  readonly buffer = this.memory.buffer as unknown as SharedArrayBuffer
  /** The compiled code's own constants lie in the first page. */
  private used = PAGE_BYTES
  private isRetired = false

  /** In bytes. */
  get free(): number {
    return this.buffer.byteLength - this.used
  }

  reserve<T extends NumberArray>(kind: ArrayKind<T>, length: number): T {
    const bytes = alignedBytes(kind, length)
    if (bytes > this.free) throw new HeapFull()
    const array = new kind(this.buffer, this.used, length)
    this.used += bytes
    return array
  }

  /** Returns a function that frees all that is handed out from now on. */
  mark(): () => void {
    const { used } = this
    return () => void (this.used = used)
  }

  /** Gives the memory to a later heap. No thread may touch it, or any array in it, after this. */
  retire(): void {
    if (!this.isRetired) retired.push(new WeakRef(this.memory))
    this.isRetired = true
  }
}
