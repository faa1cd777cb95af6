import { InputError } from '../input-error.ts'
import type { Block } from './block.ts'
import type { Workspace } from './workspace.ts'

/** The three operations of a blocked Cholesky factorisation. The blocks of one call are all real or all complex. */
export interface Kernels {
  /** A ← L, with A = L Lᴴ and 1 / L_jj on the diagonal. Throws Breakdown if A is not positive definite. */
  factor(a: Block): void
  /** B ← B L⁻ᴴ */
  solveRight(b: Block, l: Block): void
  /** C −= A Bᴴ */
  subtractProduct(c: Block, a: Block, b: Block): void
}

export class Breakdown extends InputError {
  constructor() {
    super(
      'Rounding broke the factorisation down. This happens when cells are nearly flat, ' +
        'or so small against the wavelength that k·h is below about 1e-6.',
    )
  }
}

export class SimdKernels implements Kernels {
  private readonly workspace: Workspace

  constructor(workspace: Workspace) {
    this.workspace = workspace
  }

  factor(a: Block): void {
    if (!this.workspace.wasm.simdFactor(8 * a.at, a.rows, a.complex)) throw new Breakdown()
  }

  solveRight(b: Block, l: Block): void {
    this.workspace.wasm.simdSolveRight(8 * b.at, 8 * l.at, b.rows, b.cols, b.complex)
  }

  subtractProduct(c: Block, a: Block, b: Block): void {
    this.workspace.wasm.simdSubtractProduct(8 * c.at, 8 * a.at, 8 * b.at, c.rows, c.cols, a.cols, c.lower, c.complex)
  }
}
