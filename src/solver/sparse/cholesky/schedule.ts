import type { Team } from '../../threads/team.ts'
import { padded } from '../../dense/block.ts'
import { childrenOf, frontCount, type FrontTree } from './front-tree.ts'

/** What a front costs besides its arithmetic, in operations per entry that it adds up. */
const ASSEMBLY_COST = 40
/** A subtree of less work than this, about a millisecond, is not worth sharing between threads. */
const SMALLEST_SHARED_WORK = 2e7

/** A front whose tiles all threads share. */
export interface SharedFront {
  readonly front: number
  readonly bands: number
  readonly pivotBands: number
  readonly flops: number
}

/** Who factorises which front, and where everything is kept. Lengths and addresses count numbers. */
export interface Schedule {
  /** Subtrees that one thread does alone, the longest first. */
  readonly subtrees: Int32Array
  /** The fronts above them, in postorder. */
  readonly sharedFronts: readonly SharedFront[]
  readonly factorAt: Float64Array
  /** Below the root of a subtree, on its thread's stack; the stacks lie at the start of the store of updates. */
  readonly updateAt: Float64Array
  /** Where each front's right-hand side is. */
  readonly vectorAt: Float64Array
  readonly mostRows: number
  readonly stackLength: number
  readonly factorLength: number
  readonly updateLength: number
  readonly vectorLength: number
  readonly flops: number
}

/** First-fit addresses for blocks whose lifetimes are known. */
class AddressBook {
  extent = 0
  private live: { owner: number; at: number; end: number }[] = []

  take(owner: number, length: number): number {
    let index = 0
    let at = 0
    for (; index < this.live.length && this.live[index].at - at < length; index++) at = this.live[index].end
    this.live.splice(index, 0, { owner, at, end: at + length })
    this.extent = Math.max(this.extent, at + length)
    return at
  }

  free(owner: number): void {
    this.live.splice(
      this.live.findIndex((block) => block.owner === owner),
      1,
    )
  }
}

function chooseSubtrees(tree: FrontTree, workBefore: (front: number) => number, threads: number) {
  const root = frontCount(tree) - 1
  const workOf = (front: number): number => workBefore(front + 1) - workBefore(tree.firstDescendant[front])
  const limit = threads === 1 ? Infinity : Math.max(SMALLEST_SHARED_WORK, workOf(root) / (8 * threads))
  const subtrees: number[] = []
  const sharedFronts: number[] = []
  const visit = (front: number): void => {
    if (workOf(front) <= limit || tree.element[front] >= 0) return void subtrees.push(front)
    childrenOf(tree, front).toReversed().forEach(visit)
    sharedFronts.push(front)
  }
  visit(root)
  return { subtrees: subtrees.toSorted((a, b) => workOf(b) - workOf(a)), sharedFronts }
}

function describeShared(
  { wasm }: Team,
  { firstPivot, rowsBeforeRank, borderRows }: FrontTree,
  front: number,
  flops: number,
): SharedFront {
  const pivotRows = rowsBeforeRank[firstPivot[front + 1]] - rowsBeforeRank[firstPivot[front]]
  const [pivotBands, borderBands] = [pivotRows, borderRows[front]].map((rows) => wasm.bandCount(padded(rows)))
  return { front, bands: pivotBands + borderBands, pivotBands, flops }
}

export function planFronts(team: Team, tree: FrontTree, elementFlops: number): Schedule {
  const { arena, wasm } = team
  const count = frontCount(tree)
  const sums = (): Float64Array => arena.heap.zeros(Float64Array, count + 1)
  const [factorAt, vectorAt, updateAt] = [sums(), sums(), sums()]
  const release = arena.mark()
  const [updatesBefore, flopsBefore, leavesBefore] = [sums(), sums(), sums()]
  const measures = arena.pack('Measures', { factorAt, vectorAt, updatesBefore, flopsBefore, leavesBefore })
  const mostRows = wasm.measureFronts(arena.pack('FrontTree', tree), count, measures)
  const workBefore = (front: number): number =>
    flopsBefore[front] + elementFlops * leavesBefore[front] + ASSEMBLY_COST * updatesBefore[front]
  const { subtrees, sharedFronts } = chooseSubtrees(tree, workBefore, team.size)

  const stacking = arena.pack('Stacking', { tree, updatesBefore, updateAt })
  const stackLength = subtrees.reduce((most, root) => Math.max(most, wasm.stackBelow(stacking, root)), 0)
  const book = new AddressBook()
  const place = (front: number): void => {
    updateAt[front] = book.take(front, updatesBefore[front + 1] - updatesBefore[front])
  }
  const STACKS = -1
  book.take(STACKS, team.size * stackLength)
  subtrees.toSorted((a, b) => a - b).forEach(place)
  book.free(STACKS)
  for (const front of sharedFronts) {
    place(front)
    for (const child of childrenOf(tree, front)) book.free(child)
  }
  const shared = sharedFronts.map((front) =>
    describeShared(team, tree, front, flopsBefore[front + 1] - flopsBefore[front]),
  )
  const flops = flopsBefore[count]
  release()

  return {
    subtrees: arena.heap.copyOf(Int32Array.from(subtrees)),
    sharedFronts: shared,
    factorAt,
    updateAt,
    vectorAt,
    mostRows,
    stackLength,
    factorLength: factorAt[count],
    updateLength: book.extent,
    vectorLength: vectorAt[count],
    flops,
  }
}
