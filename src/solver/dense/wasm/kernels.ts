// The `Kernels` of ../kernels.ts, for compiled code: large blocks go to the system's BLAS once the thread has one.
import { brokeDown, libraryFactor, librarySolveRight, librarySubtractProduct } from '../../runtime/wasm/host'
import { Block } from './block'
import { simdFactor, simdSolveRight, simdSubtractProduct } from './matrix-matrix'
import { setMultiple } from './vector'

/** Asking about a block with fewer entries than this would cost more than any library saves. */
const FEWEST_ENTRIES = 96 * 96

let hasLibrary = false

export function useLibrary(): void {
  hasLibrary = true
}

function isForLibrary(block: Block): bool {
  return hasLibrary && block.rows * block.cols >= FEWEST_ENTRIES
}

/** A ← L. The rows from `size` on are padding, and must be zero. */
export function factor(a: Block, size: i32): void {
  a.addToDiagonal(size, a.rows, 1)
  if (isForLibrary(a)) libraryFactor(a.at, a.rows, a.complex)
  else if (!simdFactor(a.at, a.rows, a.complex)) brokeDown()
}

/** B ← B L⁻ᴴ. B may be complex where L is real. */
export function solveRight(b: Block, l: Block): void {
  // The planes of a complex B lie like the halves of a real one that is twice as tall.
  const rows = b.complex && !l.complex ? 2 * b.rows : b.rows
  if (isForLibrary(b)) librarySolveRight(b.at, l.at, rows, b.cols, l.complex)
  else simdSolveRight(b.at, l.at, rows, b.cols, l.complex)
}

/** C −= A Bᴴ */
export function subtractProduct(c: Block, a: Block, b: Block): void {
  if (isForLibrary(c)) librarySubtractProduct(c.at, a.at, b.at, c.rows, c.cols, a.cols, c.lower, c.complex)
  else simdSubtractProduct(c.at, a.at, b.at, c.rows, c.cols, a.cols, c.lower, c.complex)
}

/** C ← A Bᴴ */
export function setToProduct(c: Block, a: Block, b: Block): Block {
  subtractProduct(c.clear(), a, b)
  setMultiple(c.at, c.at, c.bytes, -1)
  return c
}
