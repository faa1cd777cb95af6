import type { StepFigures } from '../study/results.ts'
import { notableShapeError } from '../study/verdict.ts'
import { formatFixed } from '../text/format.ts'
import type { Quantity, Series } from './series.ts'

/** A share is relative to the field, and is given in percent outside the convergence plot. */
export const ERROR_QUANTITIES: (Quantity & { isShare?: true })[] = [
  { label: 'Expected error', read: (step) => step.expectedError, isShare: true },
  { label: 'Shape error', read: notableShapeError, dashed: true, isShare: true },
  { label: 'η', read: (step) => step.estimate },
  { label: 'Energy error', read: (step) => step.errors?.energy, dashed: true },
  { label: 'L² error of u', read: (step) => step.errors?.l2u, dashed: true },
  { label: 'L² error of p', read: (step) => step.errors?.l2p, dashed: true },
]

/** The least-squares slope of log y against log x, or undefined if the x do not differ. */
export function logSlope(pairs: number[][]): number | undefined {
  const points = pairs.map((pair) => pair.map(Math.log))
  const mean = (read: (point: number[]) => number): number =>
    points.reduce((sum, p) => sum + read(p), 0) / points.length
  const centre = mean(([logX]) => logX)
  const variance = mean(([logX]) => (logX - centre) ** 2)
  return variance > 1e-20 ? mean(([logX, logY]) => (logX - centre) * logY) / variance : undefined
}

/** Over the later half of the points, where the rate has settled. */
export function fittedSlope(x: number[], y: number[]): number | undefined {
  const usable = x.map((_, index) => [x[index], y[index]]).filter((pair) => pair.map(Math.log).every(Number.isFinite))
  return logSlope(usable.slice(Math.floor((usable.length - 1) / 2)))
}

/** Against the unknowns, with its fitted slope. */
export function convergenceCurve(steps: StepFigures[], { label, read, dashed }: Quantity): Series {
  const x = steps.map((step) => step.unknowns)
  const y = steps.map((step) => read(step) ?? NaN)
  const slope = fittedSlope(x, y)
  return { label, x, y, dashed, points: true, note: slope === undefined ? undefined : `slope ${formatFixed(slope, 2)}` }
}
