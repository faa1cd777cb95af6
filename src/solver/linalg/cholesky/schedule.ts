import { childrenOf, frontCount, type FrontTree } from './front-tree.ts'
import { Tiling } from './tiling.ts'

/** What a front costs besides its arithmetic, in operations per entry that it adds up. */
const ASSEMBLY_COST = 40
/** A subtree of less work than this, about a millisecond, is not worth sharing between threads. */
const SMALLEST_SHARED_WORK = 2e7

/** Who factorises which front, and where everything is kept. Lengths and addresses count numbers. */
export interface Schedule {
  /** Subtrees that one thread does alone, the longest first. */
  readonly subtrees: Uint32Array
  /** The fronts above them, in postorder: all threads share the tiles of each. */
  readonly sharedFronts: Uint32Array
  readonly factorAt: Float64Array
  /** Inside a subtree, from the start of its thread's stack; the stacks lie at the start of the store of updates. */
  readonly updateAt: Float64Array
  readonly isOnStack: Uint8Array
  /** Where each front's right-hand side is. */
  readonly vectorAt: Float64Array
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

function chooseSubtrees(tree: FrontTree, workBefore: Float64Array, threads: number) {
  const root = frontCount(tree) - 1
  const workOf = (front: number): number => workBefore[front + 1] - workBefore[tree.firstDescendant[front]]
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

/** `elementFlops` is what it costs to make one element's matrix. */
export function planFronts(tree: FrontTree, threads: number, elementFlops: number): Schedule {
  const count = frontCount(tree)
  const tiling = new Tiling(tree)
  const [factorAt, vectorAt, workBefore] = [0, 0, 0].map(() => new Float64Array(count + 1))
  const updateLengths = new Float64Array(count)
  let flops = 0
  for (let front = 0; front < count; front++) {
    const isLeaf = tree.element[front] >= 0
    updateLengths[front] = tiling.moveTo(front).updateLength
    factorAt[front + 1] = factorAt[front] + tiling.factorLength
    vectorAt[front + 1] = vectorAt[front] + (isLeaf ? 0 : 2 * tiling.rows)
    const work = (isLeaf ? elementFlops : tiling.flops) + ASSEMBLY_COST * updateLengths[front]
    workBefore[front + 1] = workBefore[front] + work
    flops += tiling.flops
  }
  const { subtrees, sharedFronts } = chooseSubtrees(tree, workBefore, threads)

  const updateAt = new Float64Array(count)
  const isOnStack = new Uint8Array(count)
  const place = (book: AddressBook, front: number): void => {
    updateAt[front] = book.take(front, updateLengths[front])
    for (const child of childrenOf(tree, front)) book.free(child)
  }
  let stackLength = 0
  for (const root of subtrees) {
    const stack = new AddressBook()
    for (let front = tree.firstDescendant[root]; front < root; front++) place(stack, front)
    isOnStack.fill(1, tree.firstDescendant[root], root)
    stackLength = Math.max(stackLength, stack.extent)
  }
  const book = new AddressBook()
  const STACKS = -1
  book.take(STACKS, threads * stackLength)
  for (const root of subtrees.toSorted((a, b) => a - b)) updateAt[root] = book.take(root, updateLengths[root])
  book.free(STACKS)
  for (const front of sharedFronts) place(book, front)

  return {
    subtrees: Uint32Array.from(subtrees),
    sharedFronts: Uint32Array.from(sharedFronts),
    factorAt,
    updateAt,
    isOnStack,
    vectorAt,
    stackLength,
    factorLength: factorAt[count],
    updateLength: book.extent,
    vectorLength: vectorAt[count],
    flops,
  }
}
