/**
 * Bessel functions at the speed of a polynomial. Each argument is rounded to a point of a grid, and the Taylor series
 * about that point is kept for the arguments that follow. The grid is fixed, so no result depends on what came before.
 */
import { besselTaylor } from './bessel-direct.ts'
import type { Pointwise, Slot } from './elementary.ts'
import type { BesselKind } from './language.ts'

export const MAX_BESSEL_ORDER = 1000

const TERMS = 15
/** An entry holds the grid's spacing, the grid point in units of it, and the coefficients as (re, im). */
const HEADER = 3
const ENTRY = HEADER + 2 * TERMS
const ENTRIES = 2048
const MAX_TABLES = 256
/** Past this, doubles are further apart than the grid's points and the phase has no digits left. */
const MAX_ARGUMENT = 1e15
/** J of whole order takes a smaller argument for 0, since its neighbours among the Hankel functions would overflow. */
const NEGLIGIBLE = 1e-150

class TaylorTable {
  private readonly entries = new Float64Array(ENTRIES * ENTRY)
  private readonly kind: BesselKind
  private readonly order: number

  constructor(kind: BesselKind, order: number) {
    this.kind = kind
    this.order = order
  }

  /** Overwrites z, which lies in the upper half-plane, with the function's value. */
  apply(z: Slot): void {
    const { entries, order } = this
    const size = Math.max(Math.abs(z.re), z.im)
    if (this.kind === 'besselj' && (Number.isInteger(order) ? size < NEGLIGIBLE : order > 0 && size === 0)) {
      z.re = order === 0 ? 1 : 0
      z.im = 0
      return
    }
    if (!(size > 0 && size < MAX_ARGUMENT)) {
      z.re = NaN
      return
    }
    // Near 0 the function varies as z^±ν, so the grid is finer there.
    const widest = size / (10 + 2 * Math.abs(order))
    let spacing = 0.5
    let halvings = 0
    for (; spacing > widest; halvings++) spacing /= 2
    const column = Math.round(z.re / spacing)
    const row = Math.round(z.im / spacing)
    const start = ENTRY * (((column | 0) + 389 * (row | 0) - 97 * halvings) & (ENTRIES - 1))
    if (entries[start] !== spacing || entries[start + 1] !== column || entries[start + 2] !== row) {
      this.fill(start, spacing, column, row)
    }
    const x = z.re / spacing - column
    const y = z.im / spacing - row
    let re = 0
    let im = 0
    if (y === 0) {
      for (let at = start + ENTRY - 2; at >= start + HEADER; at -= 2) {
        re = re * x + entries[at]
        im = im * x + entries[at + 1]
      }
    } else {
      for (let at = start + ENTRY - 2; at >= start + HEADER; at -= 2) {
        const next = re * x - im * y + entries[at]
        im = re * y + im * x + entries[at + 1]
        re = next
      }
    }
    z.re = re
    z.im = im
  }

  private fill(start: number, spacing: number, column: number, row: number): void {
    const centre = { re: column * spacing + 0, im: row * spacing }
    const coefficients = besselTaylor(this.kind, this.order, centre, spacing, TERMS)
    this.entries.set([spacing, column, row, ...coefficients.flatMap(({ re, im }) => [re, im])], start)
  }
}

/** Shared by all expressions, so that a sweep does not start afresh at each frequency. */
const tables = new Map<string, TaylorTable>()

function tableOf(kind: BesselKind, order: number): TaylorTable {
  if (tables.size > MAX_TABLES) tables.clear()
  const key = `${kind} ${order}`
  if (!tables.has(key)) tables.set(key, new TaylorTable(kind, order))
  return tables.get(key)!
}

/** Conjugating the argument conjugates the value of this kind. */
const MIRRORED = { besselj: 'besselj', bessely: 'bessely', hankel1: 'hankel2', hankel2: 'hankel1' } as const

export function besselFunction(kind: BesselKind, order: number): Pointwise {
  let above: TaylorTable | undefined
  let below: TaylorTable | undefined
  return (z) => {
    if (z.im >= 0) return (above ??= tableOf(kind, order)).apply(z)
    z.im = -z.im
    below ??= tableOf(MIRRORED[kind], order)
    below.apply(z)
    z.im = -z.im
  }
}
