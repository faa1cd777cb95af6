import { basename } from 'node:path'
import { findBlas } from '../dense/blas/find-blas.ts'
import type { Team } from './team.ts'

/** Testing a library takes as long as about this much arithmetic, so a run that has done less does not look for one. */
const WORTHWHILE_FLOPS = 3e10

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

  /** `flops` is the arithmetic in large blocks that is about to be done. */
  prepareFor(flops: number): void {
    this.flops += flops
    if (this.hasLooked || (this.choice === 'auto' && this.flops < WORTHWHILE_FLOPS)) return
    this.hasLooked = true
    const library = findBlas(this.choice)
    if (!library) return
    this.team.useBlas(library)
    this.name = `BLAS (${basename(library)})`
  }
}
