import type { Result } from '../study/results.ts'
import { ANGLE_LABEL, directivityCurve } from './directivity.ts'
import { chartsOf, errorChartOf, finalSteps, FREQUENCY_LABEL, noteOf, noteOn, responseCurve } from './response.ts'
import type { Series } from './series.ts'

export type Cell = string | number | null | undefined

/** Excel reads UTF-8 only after this. */
export const BYTE_ORDER_MARK = '\uFEFF'

function csvCell(cell: Cell): string {
  if (typeof cell !== 'string') return Number.isFinite(cell) ? String(cell) : ''
  // A spreadsheet would run a name that begins like a formula. Some split a line at semicolons or tabs too.
  const text = cell.replace(/(^|[;\t\r\n])(?=\s*[=+\-@])/g, "$1'")
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

export const toCsv = (rows: Cell[][]): string => rows.map((row) => `${row.map(csvCell).join(',')}\r\n`).join('')

/** A row for each x of any curve. Where a point is marked, a last column says why. */
export function curveRows(xLabel: string, series: readonly Series[]): Cell[][] {
  const points = series.map(({ x }) => new Map(Array.from(x, (value, index) => [value, index])))
  const xs = [...new Set(points.flatMap((indices) => [...indices.keys()]))].sort((a, b) => a - b)
  const column = <Value>(x: number, read: (curve: Series, index: number) => Value): (Value | undefined)[] =>
    series.map((curve, which) => (points[which].has(x) ? read(curve, points[which].get(x)!) : undefined))
  const notes = xs.map((x) =>
    noteOf(
      column(x, ({ doubtful }, index) => doubtful?.[index]).some(Boolean),
      column(x, ({ crossModes }, index) => crossModes?.[index]).some(Boolean),
    ),
  )
  const hasNotes = notes.some(Boolean)
  return [
    [xLabel, ...series.map(({ label, unit }) => (unit ? `${label} (${unit})` : label)), ...(hasNotes ? ['Note'] : [])],
    ...xs.map((x, row) => [x, ...column(x, ({ y }, index) => y[index]), ...(hasNotes ? [notes[row]] : [])]),
  ]
}

/** Every curve over frequency, a row a frequency. */
export const responseRows = (results: Result[]): Cell[][] =>
  curveRows(
    FREQUENCY_LABEL,
    [...chartsOf(results), errorChartOf(results)].flatMap(({ unit, quantities }) =>
      quantities.map((quantity) => responseCurve(results, quantity, unit)),
    ),
  )

/** The far field's level, a row an angle and a column a frequency. */
export const directivityRows = (results: Result[]): Cell[][] =>
  curveRows(
    ANGLE_LABEL,
    finalSteps(results).flatMap(({ frequency, step }) => {
      const label = [`SPL at 1 m and ${frequency} Hz`, noteOn(step)].filter(Boolean).join(', ')
      return step.farField ? [directivityCurve(step.farField, label)] : []
    }),
  )
