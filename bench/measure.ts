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
  /** Bends the fifth of the mesh nearest x = 0, and then keeps its curved cells or only their corners. */
  bend?: 'curved' | 'straight'
  /** Times a second solve, which finds the code compiled and the memory taken, as each later step of a run does. */
  isWarm?: boolean
}

export interface Measurement {
  /** From the bare mesh to the coefficients. */
  seconds: number
  peakMiB: number
  l2u: number
  unknowns: number
  curvedShare?: number
  phases?: Record<string, number>
  method?: string
  iterations?: number
  kernels?: string
}

/** In GFLOP/s a core. */
export interface FrontRates {
  large: number
  whole: number
}

function lastLineOf<Value>(command: string, args: string[]): Value {
  const output = execFileSync(command, args, { encoding: 'utf8', stdio: 'pipe' })
  // Python writes NaN, which is not JSON.
  return JSON.parse(output.trim().split('\n').at(-1)!.replaceAll('NaN', 'null'))
}

export const runScript = <Value>(name: string, ...args: string[]): Value =>
  lastLineOf(process.execPath, [fileURLToPath(new URL(name, import.meta.url)), ...args])

export const measureOurs = (trial: Trial): Measurement => runScript('plane-wave.ts', JSON.stringify(trial))

/** The peer takes these flags, and prints one line of JSON with a Measurement's first four fields. */
export function measurePeer(command: string, method: 'dls' | 'galerkin', trial: Trial, tries = 8): Measurement {
  const { dim, cells, order, k } = trial
  const flags = Object.entries({ dim, cells, order, k, method }).flatMap(([flag, value]) => [`--${flag}`, `${value}`])
  const measurement = lastLineOf<Measurement>(command, flags)
  if (Number.isFinite(measurement.l2u)) return measurement
  if (tries === 1) throw new Error(`The peer's error is never a number with ${flags.join(' ')}.`)
  console.log(`  The peer's error was not a number with ${flags.join(' ')}, so it runs again.`)
  return measurePeer(command, method, trial, tries - 1)
}

/** Long runs vary little, and are not repeated. */
const LONG_SECONDS = 5

/** The run with the median time. */
export const median = (runs: Measurement[]): Measurement =>
  runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1]

export function medianOf(runs: number, measure: () => Measurement, first = measure()): Measurement {
  if (first.seconds > LONG_SECONDS) return first
  return median([first, ...Array.from({ length: runs - 1 }, measure)])
}
