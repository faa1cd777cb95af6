import type { StepFigures } from '../study/results.ts'

/** Something to plot. Undefined where a step does not have it. */
export interface Quantity {
  label: string
  read(step: StepFigures): number | null | undefined
  dashed?: boolean
}

/** One curve. Its x ascend, and need not be those of other curves. A y that is not finite leaves a gap. */
export interface Series {
  label: string
  /** For the heading of its column in a file. */
  unit?: string
  x: ArrayLike<number>
  y: ArrayLike<number>
  colour?: string
  dashed?: boolean
  /** Marks each point. */
  points?: boolean
  /** Which points are not to be relied on. They are crossed out. */
  doubtful?: boolean[]
  /** For each point above a port's first cross mode, the frequency of that mode. The plot is shaded from there on. */
  crossModes?: (number | undefined)[]
  /** Stands after the label in the legend. */
  note?: string
}

export const MARKS = { doubtful: 'Not reliable', crossModes: 'Cross modes in a port' }

export const hasValues = ({ y }: Series): boolean => Array.from(y).some(Number.isFinite)

export function firstCutOn(series: readonly Series[]): number | undefined {
  const lowest = series
    .flatMap(({ crossModes = [] }) => crossModes)
    .reduce((a: number, b = a) => Math.min(a, b), Infinity)
  return lowest < Infinity ? lowest : undefined
}
