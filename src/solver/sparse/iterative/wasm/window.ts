import { BUFFER_SPAN, Far, open, write } from '../../../runtime/wasm/far'
import { Ints } from '../../../runtime/wasm/span'
import { allocate } from '../../../runtime/wasm/workspace'
import { ENTRY } from '../../../dense/wasm/vector'

/** One rank's part of a vector, which has the entries from offsets[rank] up to offsets[rank + 1]. */
@unmanaged
export class Window {
  private readonly vector: Far
  private readonly offsets: Ints
  /** Its address if it is in the heap, else 0. On small nodes, far addresses cost as much as the arithmetic. */
  private readonly near: usize
  private readonly room: usize

  constructor(vector: Far, offsets: Ints, mostEntries: i32) {
    this.vector = vector
    this.offsets = offsets
    this.near = vector < BUFFER_SPAN ? <usize>vector : 0
    this.room = allocate(ENTRY * mostEntries)
  }

  @inline
  open(rank: i32): usize {
    return this.near ? this.near + ENTRY * this.offsets[rank] : this.fetch(rank)
  }

  @inline
  close(rank: i32, at: usize): void {
    if (!this.near) this.write(rank, at)
  }

  write(rank: i32, from: usize): void {
    write(this.homeOf(rank), from, this.bytesOf(rank))
  }

  private fetch(rank: i32): usize {
    return open(this.homeOf(rank), this.bytesOf(rank), this.room)
  }

  @inline
  private homeOf(rank: i32): Far {
    return this.vector + <f64>ENTRY * this.offsets[rank]
  }

  @inline
  private bytesOf(rank: i32): usize {
    return ENTRY * (this.offsets[rank + 1] - this.offsets[rank])
  }
}
