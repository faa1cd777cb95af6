import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

/** A plane wave on the unit square or cube, with `cells` squares or cubes a side. */
export interface Trial {
  dim: 2 | 3
  cells: number
  order: number
  k: number
  threads?: number
  blas?: string
  solver?: 'direct' | 'iterative'
  /** Leaves the vertices on their grid, as the peer has them. */
  isRegular?: boolean
}

export interface Measurement {
  /** From the bare mesh to the coefficients. */
  seconds: number
  peakMiB: number
  l2u: number
  unknowns: number
  phases?: Record<string, number>
  method?: string
  iterations?: number
  kernels?: string
}

function lastLineOf(command: string, args: string[]): Measurement {
  const output = execFileSync(command, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] })
  return JSON.parse(output.trim().split('\n').at(-1)!)
}

export const measureOurs = (trial: Trial): Measurement =>
  lastLineOf(process.execPath, [fileURLToPath(new URL('plane-wave.ts', import.meta.url)), JSON.stringify(trial)])

/** The peer takes these flags, and prints one line of JSON with a Measurement's first four fields. */
export const measurePeer = (
  command: string,
  method: 'dls' | 'galerkin',
  { dim, cells, order, k }: Trial,
): Measurement =>
  lastLineOf(
    command,
    Object.entries({ dim, cells, order, k, method }).flatMap(([flag, value]) => [`--${flag}`, `${value}`]),
  )

/** The run with the median time. */
export function medianOf(runs: number, measure: () => Measurement): Measurement {
  return Array.from({ length: runs }, measure).toSorted((a, b) => a.seconds - b.seconds)[runs >> 1]
}
