import { loadKoffi, type Library } from '../../runtime/koffi.ts'
import type { Block } from '../block.ts'
import { Breakdown, SimdKernels, type Kernels } from '../kernels.ts'
import type { Workspace } from '../workspace.ts'

/** Below this many multiplications, changing the layout and calling out cost more than BLAS saves. */
const SMALLEST_WORK = 56 ** 3

type Routine = (...addresses: number[]) => void

/** Fortran takes every argument by address: a letter, an integer, a scalar, or a matrix in the workspace. */
type Argument = string | number | { readonly scalar: number } | { readonly at: number }

const [ONE, MINUS_ONE] = [{ scalar: 1 }, { scalar: -1 }]

/** The team's threads each call the library, so it must start none of its own, and must bear being called at once. */
function keepToOneThread(library: Library): void {
  const find = (prototype: string) => {
    try {
      return library.func(prototype)
    } catch {
      return undefined
    }
  }
  if (find('int openblas_get_parallel()')?.() === 0) throw new Error('a serial OpenBLAS cannot be called from threads')
  find('void openblas_set_num_threads(int)')?.(1)
  find('void MKL_Set_Num_Threads(int)')?.(1)
}

/** The system's BLAS and LAPACK for large blocks, working inside the thread's workspace, and SIMD for the rest. */
export class BlasKernels implements Kernels {
  private readonly workspace: Workspace
  private readonly small: SimdKernels
  /** Held because koffi unloads a library that nothing refers to. */
  private readonly library: Library
  private readonly routines = new Map<string, Routine>()
  private readonly baseAddress: number
  private readonly integers: Int32Array

  constructor(workspace: Workspace, libraryName: string) {
    const koffi = loadKoffi()
    this.workspace = workspace
    this.small = new SimdKernels(workspace)
    this.library = koffi.load(libraryName)
    this.baseAddress = Number(koffi.address(workspace.numbers))
    this.integers = new Int32Array(workspace.numbers.buffer)
    keepToOneThread(this.library)
  }

  factor(a: Block): void {
    if (a.rows ** 3 < 3 * SMALLEST_WORK) return this.small.factor(a)
    const info = { at: this.workspace.allocate(1) }
    const matrix = this.unpack(a)
    this.call(a.complex ? 'zpotrf_' : 'dpotrf_', 'L', a.rows, matrix, a.rows, info)
    this.invertDiagonal(a, matrix)
    this.pack(a, matrix)
    this.workspace.top = info.at
    // Not every LAPACK notices a NaN, but one reaches the last pivot.
    if (this.integers[2 * info.at] !== 0 || !(this.workspace.numbers[a.entry(a.rows - 1, a.rows - 1)] > 0))
      throw new Breakdown()
  }

  solveRight(b: Block, l: Block): void {
    if (b.rows * b.cols ** 2 < 2 * SMALLEST_WORK) return this.small.solveRight(b, l)
    const [matrix, factor] = [this.unpack(b), this.unpack(l)]
    this.invertDiagonal(l, factor)
    this.call(b.complex ? 'ztrsm_' : 'dtrsm_', 'R', 'L', 'C', 'N', b.rows, b.cols, ONE, factor, l.rows, matrix, b.rows)
    this.pack(b, matrix)
    this.workspace.top = matrix.at
  }

  subtractProduct(c: Block, a: Block, b: Block): void {
    if (c.plane * a.cols < SMALLEST_WORK) return this.small.subtractProduct(c, a, b)
    const [matrix, left] = [this.unpack(c), this.unpack(a)]
    const isHermitian = c.lower && a === b
    if (isHermitian) {
      this.call(c.complex ? 'zherk_' : 'dsyrk_', 'L', 'N', c.rows, a.cols, MINUS_ONE, left, a.rows, ONE, matrix, c.rows)
    } else {
      const operands = [left, a.rows, this.unpack(b), b.rows]
      this.call(
        c.complex ? 'zgemm_' : 'dgemm_',
        'N',
        'C',
        c.rows,
        c.cols,
        a.cols,
        MINUS_ONE,
        ...operands,
        ONE,
        matrix,
        c.rows,
      )
    }
    this.pack(c, matrix)
    if (isHermitian) this.fillDiagonalSquares(c)
    this.workspace.top = matrix.at
  }

  private unpack({ at, rows, cols, lower, complex }: Block): { at: number } {
    const matrix = this.workspace.allocate(rows * cols * (complex ? 2 : 1))
    this.workspace.wasm.toColumnMajor(8 * at, 8 * matrix, rows, cols, lower, complex)
    return { at: matrix }
  }

  private pack({ at, rows, cols, lower, complex }: Block, matrix: { at: number }): void {
    this.workspace.wasm.fromColumnMajor(8 * at, 8 * matrix.at, rows, cols, lower, complex)
  }

  /** Our factors hold 1 / L_jj where LAPACK's hold L_jj. */
  private invertDiagonal({ rows, complex }: Block, matrix: { at: number }): void {
    const { numbers } = this.workspace
    for (let row = 0; row < rows; row++) {
      const at = matrix.at + (complex ? 2 : 1) * row * (rows + 1)
      numbers[at] = 1 / numbers[at]
      if (complex) numbers[at + 1] = 0
    }
  }

  private fillDiagonalSquares(block: Block): void {
    const { numbers } = this.workspace
    for (let col = 0; col < block.cols; col++) {
      for (let row = col & ~3; row < col; row++) {
        const [above, below] = [block.entry(row, col), block.entry(col, row)]
        numbers[above] = numbers[below]
        if (block.complex) numbers[above + block.plane] = -numbers[below + block.plane]
      }
    }
  }

  private call(name: string, ...args: Argument[]): void {
    const { workspace, integers } = this
    const first = workspace.allocate(2 * args.length)
    const addresses = args.map((argument, index) => {
      const slot = first + 2 * index
      if (typeof argument === 'object' && 'at' in argument) return argument.at
      if (typeof argument === 'object') workspace.numbers.set([argument.scalar, 0], slot)
      else integers.set([typeof argument === 'string' ? argument.charCodeAt(0) : argument, 0], 2 * slot)
      return slot
    })
    // Fortran also expects the length of each string, after all the other arguments.
    const lengths = args.filter((argument) => typeof argument === 'string').map(() => 1)
    const values = [...addresses.map((at) => this.baseAddress + 8 * at), ...lengths]
    if (!this.routines.has(name))
      this.routines.set(
        name,
        this.library.func(
          name,
          'void',
          values.map(() => 'uintptr_t'),
        ),
      )
    this.routines.get(name)!(...values)
    workspace.top = first
  }
}
