/** The parts of a report that come from a run's figures alone. */
import { convergenceCurve, ERROR_QUANTITIES } from '../../solver/report/convergence.ts'
import { describeDirectivity, directivityCurve, FAR_LEVEL_LABEL, polarSvg } from '../../solver/report/directivity.ts'
import { balanceFacts, BOUNDARY_COLUMNS, powerNote } from '../../solver/report/power.ts'
import { describePosition, PROBE_COLUMNS } from '../../solver/report/probes.ts'
import {
  chartsOf,
  errorChartOf,
  finalSteps,
  FREQUENCY_LABEL,
  hasShapeError,
  isInBands,
  noteOn,
  responseCurve,
} from '../../solver/report/response.ts'
import { hasValues } from '../../solver/report/series.ts'
import type { StepFigures } from '../../solver/study/results.ts'
import { formatCount, formatFixed, formatNumber, formatPercent } from '../../solver/text/format.ts'
import type { Run } from '../protocol/records.ts'
import { linePlot } from './line-plot.ts'
import { factList, markup, raw, table, type Html } from './markup.ts'

const MOST_ROWS = 200
const MOST_LEVEL_COLUMNS = 4
const POLAR_SIZE = 340

export const responsePlots = ({ results, case: problem }: Run): (Html | false)[] =>
  chartsOf(results)
    .toSpliced(1, 0, errorChartOf(results))
    .map((chart) =>
      linePlot({
        title: `${chart.title} (${chart.unit})`,
        series: chart.quantities.map((quantity) => responseCurve(results, quantity)),
        xLabel: FREQUENCY_LABEL,
        logX: isInBands(problem),
        logY: chart.isLog,
      }),
    )

export function frequencyTable({ results }: Run): Html {
  if (results.length > MOST_ROWS)
    return markup`<p>The ${formatCount(results.length)} frequencies are too many to list here. The CSV export has them all.</p>`
  const levels = chartsOf(results)
    .flatMap(({ quantities, isMain }) => (isMain ? quantities : []))
    .slice(0, MOST_LEVEL_COLUMNS)
  const solved = finalSteps(results)
  const hasNotes = solved.some(({ step }) => noteOn(step))
  const hasShape = hasShapeError(results)
  return table(
    [
      'Hz',
      ...levels.map(({ label }) => `${label} (dB)`),
      'Order',
      'Unknowns',
      'Expected error',
      ...(hasShape ? ['Shape error'] : []),
      hasNotes ? 'Note' : '',
    ],
    solved.map(({ frequency, step }) => [
      formatNumber(frequency, 5),
      ...levels.map(({ read }) => formatFixed(read(step), 2)),
      step.order,
      formatCount(step.unknowns),
      formatPercent(step.expectedError),
      ...(hasShape ? [formatPercent(step.shapeError ?? 0)] : []),
      markup`<b class="fair">${noteOn(step)}</b>`,
    ]),
    0,
  )
}

export const convergencePlot = (steps: StepFigures[]): Html | false =>
  steps.length > 1 &&
  linePlot({
    title: 'Errors over the adaptive steps',
    series: ERROR_QUANTITIES.map((quantity) => convergenceCurve(steps, quantity)).filter(hasValues),
    xLabel: 'Unknowns',
    logX: true,
    logY: true,
  })

export const directivityPlot = (run: Run, { farField }: StepFigures): Html | undefined =>
  farField &&
  markup`<figure><figcaption>${FAR_LEVEL_LABEL}</figcaption><p class="muted">${describeDirectivity(run.case)}</p>
    ${raw(polarSvg([directivityCurve(farField, FAR_LEVEL_LABEL)], POLAR_SIZE))}</figure>`

export function probeTable({ case: { probes = {}, mesh } }: Run, figures: StepFigures): Html | false {
  const rows = Object.entries(probes).map(([name, point]) => [
    name,
    describePosition(point),
    ...Object.values(PROBE_COLUMNS).map((format) =>
      Object.hasOwn(figures.probes, name) ? format(figures.probes[name]) : '–',
    ),
  ])
  return rows.length > 0 && table(['Probe', `Position (${mesh.unit ?? 'm'})`, ...Object.keys(PROBE_COLUMNS)], rows, 2)
}

export function powerTables({ dim }: Run, { boundaries = {}, power }: StepFigures): Html | false {
  const rows = Object.entries(boundaries).map(([name, figures]) => [
    name,
    ...Object.values(BOUNDARY_COLUMNS).map((format) => format(figures)),
  ])
  if (rows.length === 0 && !power) return false
  return markup`${rows.length > 0 && table(['Boundary', ...Object.keys(BOUNDARY_COLUMNS)], rows)}
    ${power && factList(balanceFacts(power))}<p class="muted">${powerNote(dim)}</p>`
}
