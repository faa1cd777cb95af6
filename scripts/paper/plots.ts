// What is plotted of each study.
import { NORMS, type Finding, type Level, type Norm, type Series } from '../../src/main/verify/report.ts'
import type { Panel } from '../svg-plot.ts'

const TITLES: Record<Norm, string> = { energy: 'energy error', l2u: 'L² error of u', l2p: 'L² error of p' }

type Reading = (level: Level) => number | undefined

const pointsOf = (levels: Level[], x: Reading, y: Reading): [number, number][] =>
  levels.flatMap((level) => (x(level) && y(level) ? [[x(level)!, y(level)!]] : []))

const oneOverH: Reading = (level) => level.oneOverH
const unknowns: Reading = (level) => level.unknowns

/** A row of panels for each wavenumber. */
function againstH(all: Series[]): Panel[] {
  return [...Map.groupBy(all, ({ wavenumber }) => wavenumber)].flatMap(([k, series]) =>
    NORMS.map((norm) => ({
      title: `${TITLES[norm]}, k = ${k}`,
      xLabel: '1/h',
      curves: series.map(({ order, levels }) => ({
        label: `m = ${order}`,
        points: pointsOf(levels, oneOverH, ({ errors }) => errors?.[norm]),
        paperPoints: pointsOf(levels, oneOverH, ({ paper }) => paper?.errors[norm]),
      })),
    })),
  )
}

const againstUnknowns = (series: Series[], title: string, y: Reading): Panel => ({
  title,
  xLabel: 'unknowns',
  curves: series.map(({ label, levels }) => ({ label, points: pointsOf(levels, unknowns, y) })),
})

const errorHistories = (series: Series[]): Panel[] =>
  NORMS.map((norm) => againstUnknowns(series, TITLES[norm], ({ errors }) => errors?.[norm]))

const estimateHistories = (series: Series[]): Panel[] => [
  againstUnknowns(series, 'η', ({ estimate }) => estimate),
  againstUnknowns(series, 'expected error', ({ expectedError }) => expectedError),
]

function againstWavenumber(series: Series[]): Panel[] {
  const points = series.flatMap(({ wavenumber, levels }) =>
    pointsOf(
      levels,
      () => wavenumber,
      ({ relativeEnergyError }) => relativeEnergyError,
    ),
  )
  return [{ title: 'relative energy error', xLabel: 'k', curves: [{ label: 'm = 1, k²h = 1', points }] }]
}

const PLOTS: Record<string, (series: Series[]) => Panel[]> = {
  'example-1': againstH,
  'example-2': againstH,
  'example-2-k2h': againstWavenumber,
  'example-3': againstH,
  'example-4': againstH,
  'example-6': errorHistories,
  'l-prism': errorHistories,
  fichera: estimateHistories,
}

export const panelsOf = ({ name, series }: Finding): Panel[] =>
  PLOTS[name]?.(series.filter(({ levels }) => levels.length > 0)) ?? []
