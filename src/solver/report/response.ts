/** The curves over frequency. The window, the CSV files and the report all draw on these. */
import type { Case } from '../problem/case.ts'
import type { PowerBalance } from '../acoustics/results.ts'
import type { Result, StepFigures } from '../study/results.ts'
import { largerError, notableShapeError, UNDER_RESOLVED } from '../study/verdict.ts'
import type { Quantity, Series } from './series.ts'

/** Quantities that share an axis. */
export interface Chart {
  title: string
  unit: string
  isLog?: boolean
  /** Whether its figures are worth a column in a table of the frequencies. */
  isMain?: boolean
  quantities: Quantity[]
}

export const FREQUENCY_LABEL = 'Frequency (Hz)'

export const POWER_TERMS = {
  sources: 'Power of the sources',
  entering: 'Power entering',
  leaving: 'Power leaving',
  dissipated: 'Power dissipated',
} satisfies Partial<Record<keyof PowerBalance, string>>

const isUnreliable = (step: StepFigures): boolean => largerError(step) > UNDER_RESOLVED

export const hasShapeError = (results: Result[]): boolean =>
  finalSteps(results).some(({ step }) => notableShapeError(step))

export function errorChartOf(results: Result[]): Chart {
  const quantities: Quantity[] = [{ label: 'Expected error', read: (step) => 100 * step.expectedError }]
  if (hasShapeError(results))
    quantities.push({ label: 'Shape error', read: ({ shapeError }) => shapeError && 100 * shapeError, dashed: true })
  return { title: 'Expected error', unit: '%', isLog: true, quantities }
}

/** With more points than this, marking each would only thicken the line. */
const MOST_MARKED = 40

/** Octave bands are evenly spaced on a log axis. */
export const isInBands = ({ frequency }: Case): boolean =>
  typeof frequency === 'object' && !Array.isArray(frequency) && frequency.perOctave !== undefined

/** The last step of each frequency that has one, from the lowest up. */
export const finalSteps = (results: Result[]): { frequency: number; step: StepFigures }[] =>
  results
    .filter(({ steps }) => steps.length > 0)
    .map(({ frequency, steps }) => ({ frequency, step: steps.at(-1)! }))
    .sort((a, b) => a.frequency - b.frequency)

/** What these results have to show, the most telling first. The expected error is not among them. */
export function chartsOf(results: Result[]): Chart[] {
  const steps = finalSteps(results).map(({ step }) => step)
  const namesIn = (key: 'probes' | 'boundaries'): string[] => [
    ...new Set(steps.flatMap((step) => Object.keys(step[key] ?? {}))),
  ]
  const [probes, boundaries] = [namesIn('probes'), namesIn('boundaries')]
  const charts: Chart[] = [
    {
      title: 'Transmission loss',
      unit: 'dB',
      isMain: true,
      quantities: [{ label: 'Transmission loss', read: (step) => step.transmissionLoss }],
    },
    {
      title: 'SPL at probes',
      unit: 'dB',
      isMain: true,
      quantities: probes.flatMap((name): Quantity[] => [
        { label: `SPL at ${name}`, read: (step) => step.probes[name]?.spl },
        { label: `Scattered SPL at ${name}`, read: (step) => step.probes[name]?.scattered?.spl, dashed: true },
      ]),
    },
    {
      title: 'Balance of power',
      unit: 'W',
      isLog: true,
      quantities: (Object.keys(POWER_TERMS) as (keyof typeof POWER_TERMS)[]).map((term) => ({
        label: POWER_TERMS[term],
        read: (step) => step.power?.[term],
      })),
    },
    {
      title: 'Power out by boundary',
      unit: 'W',
      quantities: boundaries.map((name) => ({
        label: `Power out of ${name}`,
        read: (step) => step.boundaries?.[name]?.power,
      })),
    },
    {
      title: 'Mean pressure by boundary',
      unit: 'dB',
      quantities: boundaries.map((name) => ({
        label: `Mean pressure on ${name}`,
        read: (step) => step.boundaries?.[name]?.meanPressure.spl,
      })),
    },
  ]
  // A power that is zero throughout, as that of a hard wall, is no curve.
  const isShown = ({ unit, isLog }: Chart, value?: number | null): boolean =>
    value != null && (isLog ? value > 0 : value !== 0 || unit === 'dB')
  return charts
    .map((chart) => ({
      ...chart,
      quantities: chart.quantities.filter(({ read }) => steps.some((step) => isShown(chart, read(step)))),
    }))
    .filter(({ quantities }) => quantities.length > 0)
}

/** Against the frequency, from the last step of each. */
export function responseCurve(results: Result[], { label, read, dashed }: Quantity, unit?: string): Series {
  const solved = finalSteps(results)
  return {
    label,
    unit,
    dashed,
    x: solved.map(({ frequency }) => frequency),
    y: solved.map(({ step }) => read(step) ?? NaN),
    doubtful: solved.map(({ step }) => isUnreliable(step)),
    crossModes: solved.map(({ step }) => step.crossModesAbove),
    points: solved.length <= MOST_MARKED,
  }
}

/** Why a step's place on a curve may mislead, in a few words. */
export const noteOn = (step: StepFigures): string => noteOf(isUnreliable(step), step.crossModesAbove !== undefined)

export const noteOf = (isDoubtful: boolean, hasCrossModes: boolean): string =>
  [isDoubtful && 'not reliable', hasCrossModes && 'cross modes'].filter(Boolean).join(', ')
