import { basename } from 'node:path'
import { CellSizes } from '../least-squares/cell-sizes.ts'
import type { Layout } from '../least-squares/layout.ts'
import { findBlas } from '../dense/blas/find-blas.ts'
import type { Team } from '../threads/team.ts'

/** Testing a library takes as long as about this much arithmetic, so a run that has done less does not look for one. */
const WORTHWHILE_FLOPS = 3e10
/** Of cells, only those with varying coefficients and this much work have blocks that a library is quicker on. */
const FEWEST_CELL_FLOPS = 2e6

/** Brings in the system's BLAS once a run has enough large blocks to repay testing it. */
export class KernelChoice {
  /** What the result says ran. */
  name = 'WebAssembly SIMD'
  private readonly team: Team
  private readonly choice: string
  private flops = 0
  private hasLooked = false

  constructor(team: Team, choice: string) {
    this.team = team
    this.choice = choice
  }

  prepareFor({ analysis, size }: Layout): void {
    const [, , perCell] = new CellSizes(size.dim, size.order).eliminationFlops
    this.flops += analysis.schedule.flops + (perCell > FEWEST_CELL_FLOPS ? perCell * size.varyingCells : 0)
    if (this.hasLooked || (this.choice === 'auto' && this.flops < WORTHWHILE_FLOPS)) return
    this.hasLooked = true
    const library = findBlas(this.choice)
    if (!library) return
    this.team.useBlas(library)
    this.name = `BLAS (${basename(library)})`
  }
}
