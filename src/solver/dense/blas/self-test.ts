import type { Block } from '../block.ts'
import type { Kernels } from '../kernels.ts'
import type { Workspace } from '../workspace.ts'

const SIZE = 192
const TOLERANCE = 1e-12
/** A library must be this much faster to be worth the risk of native code. */
const MARGIN = 1.15

/** One step of a blocked factorisation, which calls every routine. Returns what it computed, and its time. */
function exercise(
  workspace: Workspace,
  kernels: Kernels,
  complex: boolean,
  clock: () => number,
): { results: Float64Array; time: number } {
  const top = workspace.top
  const { numbers } = workspace
  const blocks = [true, false, false, true].map((lower, index): Block => {
    const block = workspace.allocateBlock(SIZE, SIZE, lower).reshape(SIZE, SIZE, lower, complex)
    for (let at = 0; at < block.length; at++)
      numbers[block.at + at] = Math.imul(at + index, at * 0x9e37) / 2 ** 31 / SIZE
    for (let col = 0; lower && col < SIZE; col++) {
      for (let row = col & ~3; row <= col; row++) {
        numbers[block.entry(row, col)] = numbers[block.entry(col, row)] = row === col ? 2 : 0
        numbers[block.entry(row, col) + block.plane] = numbers[block.entry(col, row) + block.plane] = 0
      }
    }
    return block
  })
  const [factor, panel, product, update] = blocks
  const start = clock()
  kernels.factor(factor)
  kernels.solveRight(panel, factor)
  kernels.subtractProduct(product, panel, panel)
  kernels.subtractProduct(update, product, product)
  const time = clock() - start
  // Above the diagonal of a factor, libraries may leave anything.
  for (let col = 0; col < SIZE; col++) {
    for (let row = col & ~3; row < col; row++)
      numbers[factor.entry(row, col)] = numbers[factor.entry(row, col) + factor.plane] = 0
  }
  const results = new Float64Array(4 * product.length)
  blocks.forEach(({ at, length }, index) => results.set(numbers.subarray(at, at + length), index * product.length))
  workspace.top = top
  return { results, time }
}

/** Why `candidate` should not replace `trusted`, if there is a reason. */
export function faultOf(
  workspace: Workspace,
  candidate: Kernels,
  trusted: Kernels,
  clock = (): number => performance.now(),
): 'wrong' | 'slower' | undefined {
  for (const complex of [false, true]) {
    const [got, wanted] = [candidate, trusted].map((kernels) => exercise(workspace, kernels, complex, clock).results)
    if (!got.every((value, at) => Math.abs(value - wanted[at]) <= TOLERANCE)) return 'wrong'
  }
  // The best of several, so that other programs do not decide it.
  const [its, ours] = [candidate, trusted].map((kernels) =>
    Math.min(...Array.from({ length: 8 }, () => exercise(workspace, kernels, true, clock).time)),
  )
  return MARGIN * its < ours ? undefined : 'slower'
}
