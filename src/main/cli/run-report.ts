import { describeWalls } from '../../solver/report/facts.ts'
import { noteOn } from '../../solver/report/response.ts'
import { stopsOf } from '../../solver/report/stop-reasons.ts'
import { condensed } from '../../solver/report/warnings.ts'
import type { StepFigures, StopReason } from '../../solver/study/results.ts'
import { notableShapeError } from '../../solver/study/verdict.ts'
import { formatCount, formatPercent, formatPlural } from '../../solver/text/format.ts'
import type { Run } from '../protocol/records.ts'
import { omissionsIn, runVerdict } from '../protocol/verdicts.ts'
import { answer, tell, type GlobalOptions } from '../terminal/terminal.ts'
import { paragraphs, plainNumber, scientific, table, warningLines, type Column } from '../terminal/text.ts'

interface Row extends StepFigures {
  label: string
  stop?: StopReason
}

const MAX_WARNINGS = 10

const FIGURE_COLUMNS: Column<Row>[] = [
  { title: 'cells', text: (row) => formatCount(row.cells) },
  { title: 'order', text: (row) => String(row.order) },
  { title: 'unknowns', text: (row) => formatCount(row.unknowns) },
  { title: 'estimate η', text: (row) => scientific(row.estimate) },
  { title: 'expected error', text: (row) => formatPercent(row.expectedError) },
  { title: 'shape error', text: (row) => (notableShapeError(row) ? formatPercent(row.shapeError!) : undefined) },
  { title: 'energy error', text: (row) => scientific(row.errors?.energy) },
  { title: 'L² error u', text: (row) => scientific(row.errors?.l2u) },
  { title: 'L² error p', text: (row) => scientific(row.errors?.l2p) },
  { title: 'TL (dB)', text: (row) => row.transmissionLoss?.toFixed(2) },
]
const SECONDS: Column<Row> = { title: 'seconds', text: (row) => row.seconds.total.toFixed(2) }

export function printRun(run: Run, isSaved: boolean, flags: GlobalOptions): void {
  answer(flags, { ...run, run: isSaved ? run.run : null }, () => runReport(run, isSaved))
  if (flags.json && run.warnings.length > 0) tell(warningsReport(run))
}

/** A run for a person to read: a row for each step, or for each frequency of a sweep, and then how far to trust it. */
function runReport(run: Run, isSaved: boolean): string {
  const { name, status, error, notes, mesh, last, frequencyCount, results } = run
  const frequency =
    frequencyCount > 1
      ? `${formatCount(results.length)} of ${formatCount(frequencyCount)} frequencies`
      : last && `${plainNumber(last.frequency)} Hz, k = ${plainNumber(last.wavenumber)} rad/m`
  return paragraphs(
    `${name}: ${status}, ${isSaved ? `saved as ${run.run}` : 'not saved'}\n` +
      [`${mesh.info.dim}D`, mesh.name, describeWalls(run.case, mesh.info), frequency].filter(Boolean).join(', '),
    notes,
    last && (frequencyCount > 1 ? sweepTable(run) : paragraphs(stepTable(run), probeTable(last), powerReport(last))),
    [...stopsOf(results), error].filter(Boolean).join('\n'),
    verdictReport(run),
    warningsReport(run),
  )
}

function verdictReport(run: Run): string {
  if (run.stepCount === 0) return ''
  const { label, summary } = runVerdict(run)
  return [
    `${label}${run.frequencyCount > 1 ? ', judged by the worst frequency' : ''}. ${summary}`,
    'The expected error estimates the relative L² error of u. It leaves out:',
    ...omissionsIn(run).map((omission) => `- ${omission}`),
  ].join('\n')
}

function warningsReport(run: Run): string {
  const warnings = condensed(run.warnings)
  const more = warnings.length - MAX_WARNINGS
  return warningLines([
    ...warnings.slice(0, MAX_WARNINGS),
    ...(more > 0 ? [`--json lists ${formatPlural(more, 'other')}.`] : []),
  ])
}

function stepTable({ results: [{ steps }] }: Run): string {
  const rows = steps.map((figures, step): Row => ({ ...figures, label: String(step) }))
  return table(rows, [{ title: 'step', text: (row) => row.label }, ...FIGURE_COLUMNS, SECONDS])
}

function sweepTable({ results, case: problem }: Run): string {
  const rows = results.map(({ frequency, steps, stop }): Row => {
    const total = steps.reduce((sum, { seconds }) => sum + seconds.total, 0)
    const last = steps.at(-1)!
    return { ...last, seconds: { ...last.seconds, total }, label: plainNumber(frequency), stop }
  })
  return table(rows, [
    { title: 'Hz', text: (row) => row.label },
    ...FIGURE_COLUMNS,
    ...Object.keys(problem.probes ?? {}).map((probe): Column<Row> => ({
      title: `${probe} (dB)`,
      text: (row) => row.probes[probe]?.spl?.toFixed(1),
    })),
    SECONDS,
    { title: 'stopped by', text: (row) => (row.stop === 'single' ? undefined : row.stop), isLeft: true },
    { title: 'note', text: (row) => noteOn(row) || undefined, isLeft: true },
  ])
}

function probeTable({ probes }: StepFigures): string {
  if (Object.keys(probes).length === 0) return ''
  return table(Object.entries(probes), [
    { title: 'probe', text: ([name]) => name, isLeft: true },
    { title: 'Re u', text: ([, { re }]) => re.toPrecision(6) },
    { title: 'Im u', text: ([, { im }]) => im.toPrecision(6) },
    { title: '|u|', text: ([, { re, im }]) => Math.hypot(re, im).toPrecision(6) },
    { title: 'SPL (dB)', text: ([, { spl }]) => spl?.toFixed(1) },
  ])
}

function powerReport({ boundaries = {}, power }: StepFigures): string {
  if (!power) return ''
  const { sources, entering, leaving, dissipated, imbalance } = power
  const terms = Object.entries({ 'from sources': sources, entering, leaving, dissipated }).filter(
    ([, watts]) => watts !== 0,
  )
  return paragraphs(
    Object.keys(boundaries).length > 0 &&
      table(Object.entries(boundaries), [
        { title: 'boundary', text: ([name]) => name, isLeft: true },
        { title: 'area (m²)', text: ([, { area }]) => plainNumber(area, 4) },
        { title: 'mean pressure (dB)', text: ([, { meanPressure }]) => meanPressure.spl?.toFixed(1) },
        { title: 'power out (W)', text: ([, boundary]) => scientific(boundary.power) },
      ]),
    terms.length > 0 &&
      `Power in watts: ${terms.map(([name, watts]) => `${scientific(watts)} ${name}`).join(', ')}. ` +
        `The balance is off by ${formatPercent(Math.abs(imbalance))}.`,
  )
}
