import { basisSize } from '../element/basis.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { latticeOf } from '../element/lattice.ts'
import { readerOf, type Part, type Reader } from './parts.ts'
import type { Source } from './sources.ts'

const SAMPLE_BUDGET = 200_000
const MOST_DIVISIONS = 16

/** What values a quantity takes. With none, `min` is Infinity. */
export interface Spread {
  min: number
  max: number
  leastPositive: number
  /** The greatest modulus, which the real part reaches at some time in the period. */
  amplitude: number
}

export const emptySpread = (): Spread => ({ min: Infinity, max: -Infinity, leastPositive: Infinity, amplitude: 0 })

export function widen(spread: Spread, read: Reader, re: number, im: number): void {
  const value = read(re, im)
  if (!Number.isFinite(value)) return
  if (value < spread.min) spread.min = value
  if (value > spread.max) spread.max = value
  if (value > 0 && value < spread.leastPositive) spread.leastPositive = value
  if (re * re + im * im > spread.amplitude ** 2) spread.amplitude = Math.hypot(re, im)
}

export const unite = (a: Spread, b: Spread): Spread => ({
  min: Math.min(a.min, b.min),
  max: Math.max(a.max, b.max),
  leastPositive: Math.min(a.leastPositive, b.leastPositive),
  amplitude: Math.max(a.amplitude, b.amplitude),
})

/** Over the whole mesh, inside too, so that the colours hold still while a slice moves. */
export function spreadOf(mesh: Mesh, source: Source, part: Part): Spread {
  let n = Math.min(source.divisions, MOST_DIVISIONS)
  while (n > 1 && cellCount(mesh) * basisSize(mesh.dim, n) > SAMPLE_BUDGET) n--
  const sample = source.at(latticeOf(mesh.dim, n).points)
  const [spread, read] = [emptySpread(), readerOf(part)]
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const values = sample(cell)
    for (let slot = 0; slot < values.length; slot += 2) widen(spread, read, values[slot], values[slot + 1])
  }
  return spread
}
