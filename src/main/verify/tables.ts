// The columns of a finding, for the terminal and for the manual.
import { UNDER_RESOLVED } from '../../solver/study/verdict.ts'
import { formatCount, formatGibibytes, formatPercent } from '../../solver/text/format.ts'
import { scientific, type Column } from '../terminal/text.ts'
import { NORMS, type Cost, type Finding, type Level, type Norm } from './report.ts'

/** `label` is left empty after the first row of a series. */
type Row = Level & { label: string }

/** A relative error. These studies go on to ten digits, where a percentage would be mostly zeros. */
export const relative = (share: number): string => (share >= 1e-4 ? formatPercent(share) : share.toExponential(1))

const NORM_NAMES: Record<Norm, string> = { energy: 'energy', l2u: 'u', l2p: 'p' }

export const rowsOf = ({ series }: Finding): Row[] =>
  series.flatMap(({ label, levels }) => levels.map((level, index) => ({ ...level, label: index === 0 ? label : '' })))

const ifKnown = (value: number | undefined, format: (value: number) => string): string | undefined =>
  value === undefined ? undefined : format(value)

export function levelColumns(rows: Row[]): Column<Row>[] {
  const hasPaper = rows.some(({ paper }) => paper?.errors.l2u !== undefined)
  const beside = (ours: string | undefined, papers: string | undefined): string | undefined =>
    ours && papers ? `${ours} (${papers})` : ours
  const rate = (value: number | undefined): string | undefined => value?.toFixed(2)
  const sizes: Column<Row>[] = [
    { title: 'cells', text: ({ cells }) => formatCount(cells) },
    { title: 'unknowns', text: ({ unknowns }) => formatCount(unknowns) },
  ]
  const shares: Column<Row>[] = [
    { title: 'η', text: ({ errors, estimate }) => (errors ? undefined : scientific(estimate)) },
    { title: 'relative energy', text: (row) => ifKnown(row.relativeEnergyError, relative) },
    { title: 'relative u', text: (row) => ifKnown(row.relativeError, relative) },
    { title: 'expected', text: (row) => relative(row.expectedError) },
  ]
  return [
    { title: '', isLeft: true, text: ({ label }) => label },
    { title: 'h', text: ({ oneOverH }) => ifKnown(oneOverH, (n) => `1/${n}`) },
    ...(hasPaper ? [] : sizes),
    ...NORMS.flatMap((norm): Column<Row>[] => [
      {
        title: NORM_NAMES[norm] + (rows.some(({ paper }) => paper?.errors[norm]) ? ' (paper)' : ''),
        text: ({ errors, paper }) => beside(scientific(errors?.[norm]), scientific(paper?.errors[norm])),
      },
      { title: 'rate', text: ({ rates, paper }) => beside(rate(rates?.[norm]), rate(paper?.rates[norm])) },
    ]),
    ...(hasPaper ? [] : shares),
    { title: '', isLeft: true, text: ({ expectedError }) => (expectedError > UNDER_RESOLVED ? '*' : '') },
  ]
}

export const footnoteOf = (rows: Row[]): string | undefined =>
  rows.some(({ expectedError }) => expectedError > UNDER_RESOLVED)
    ? `* under-resolved: the solver expects an error over ${relative(UNDER_RESOLVED)}, and warns`
    : undefined

export const COST_COLUMNS: Column<Cost>[] = [
  { title: '', isLeft: true, text: ({ label }) => label },
  { title: 'cells', text: ({ cells }) => formatCount(cells) },
  { title: 'unknowns', text: ({ unknowns }) => formatCount(unknowns) },
  { title: 'solver', isLeft: true, text: ({ solver }) => solver.method },
  {
    title: 'iterations',
    text: ({ solver }) => (solver.method === 'iterative' ? formatCount(solver.iterations) : undefined),
  },
  { title: 'kernels', isLeft: true, text: ({ solver }) => solver.kernels },
  { title: 'solve', text: ({ solveSeconds }) => `${solveSeconds.toFixed(1)} s` },
  { title: 'in all', text: ({ seconds }) => `${seconds.toFixed(1)} s` },
  { title: 'peak memory', text: ({ peakBytes }) => formatGibibytes(peakBytes) },
]
