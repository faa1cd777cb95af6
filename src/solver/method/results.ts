import type { SolverKind } from './limits.ts'

export type SolvePhase = 'ordering' | 'factorising' | 'solving' | 'estimating'

/** What a method reports of one solve. These names are public. */
export interface MethodFigures {
  cells: number
  order: number
  /** cells · (d + 1) · dim P_m, as the paper counts. */
  unknowns: number
  /** J */
  functional: number
  /** √(Σ η_K²) */
  estimate: number
  /** An estimate of the relative L² error of u, at most 1. */
  expectedError: number
  /** Its two parts: the loss of amplitude that builds up over the domain, and the error within cells. */
  errorParts: { damping: number; local: number }
  /** The shortest and the longest h_K, in metres. */
  cellSize: { min: number; max: number }
  /** Absolute errors; only with `exact`. */
  errors?: { energy: number; l2u: number; l2p: number }
  /** The L² norm of the computed u. Like the errors, it leaves out a matched layer. */
  norm: number
  solver: { method: SolverKind; iterations: number; kernels: string; threads: number }
}
