import type { Result, StepFigures } from '../../solver/study/results.ts'
import { formatFixed } from '../format.ts'
import type { Series } from '../plot/series.ts'
import { judge } from './verdict.ts'

/** Something to plot. Undefined where a step does not have it. */
export interface Quantity {
  label: string
  read(step: StepFigures): number | null | undefined
  dashed?: boolean
}

export const ERROR_QUANTITIES: Quantity[] = [
  { label: 'Expected error', read: (step) => step.expectedError },
  { label: 'η', read: (step) => step.estimate },
  { label: 'Energy error', read: (step) => step.errors?.energy, dashed: true },
  { label: 'L² error of u', read: (step) => step.errors?.l2u, dashed: true },
  { label: 'L² error of p', read: (step) => step.errors?.l2p, dashed: true },
]

/** The least-squares slope of log y against log x over the later half of the points, where the rate has settled. */
export function fittedSlope(x: number[], y: number[]): number | undefined {
  const usable = x.map((_, index) => [Math.log(x[index]), Math.log(y[index])]).filter((p) => p.every(Number.isFinite))
  const points = usable.slice(Math.floor((usable.length - 1) / 2))
  const mean = (read: (point: number[]) => number): number =>
    points.reduce((sum, p) => sum + read(p), 0) / points.length
  const centre = mean(([logX]) => logX)
  const variance = mean(([logX]) => (logX - centre) ** 2)
  return variance > 1e-20 ? mean(([logX, logY]) => (logX - centre) * logY) / variance : undefined
}

export const hasValues = ({ y }: Series): boolean => Array.from(y).some(Number.isFinite)

/** Against the unknowns, with its fitted slope. */
export function convergenceCurve(steps: StepFigures[], { label, read, dashed }: Quantity): Series {
  const x = steps.map((step) => step.unknowns)
  const y = steps.map((step) => read(step) ?? NaN)
  const slope = fittedSlope(x, y)
  return { label, x, y, dashed, points: true, note: slope === undefined ? undefined : `slope ${formatFixed(slope, 2)}` }
}

/** The quantities in decibels that some step has. */
export function levelQuantities(results: Result[]): Quantity[] {
  const steps = results.flatMap((result) => result.steps)
  const probes = [...new Set(steps.flatMap((step) => Object.keys(step.probes)))]
  const loss: Quantity = { label: 'Transmission loss', read: (step) => step.transmissionLoss }
  return [
    ...(steps.some((step) => loss.read(step) !== undefined) ? [loss] : []),
    ...probes.map((name): Quantity => ({ label: `SPL at ${name}`, read: (step) => step.probes[name]?.spl })),
  ]
}

/** Against the frequency, from the last step of each. */
export function responseCurve(results: Result[], { label, read }: Quantity): Series {
  const solved = results.filter(({ steps }) => steps.length > 0).toSorted((a, b) => a.frequency - b.frequency)
  const doubtful = solved.map(({ steps }) => judge(steps.at(-1)!.expectedError, 0).tone === 'bad')
  const y = solved.map(({ steps }) => read(steps.at(-1)!) ?? NaN)
  return { label, x: solved.map(({ frequency }) => frequency), y, doubtful, points: solved.length <= 40 }
}
