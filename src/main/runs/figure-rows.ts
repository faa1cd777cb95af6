import type { Cell } from '../../solver/report/csv.ts'
import type { Run } from '../protocol/records.ts'

type Row = Record<string, string | number>

/** Nested figures become columns such as `probes.mic.spl`. */
function flatten(value: unknown, path: string[] = []): Row {
  if (value === null || typeof value !== 'object') return { [path.join('.')]: (value ?? '') as string | number }
  return Object.assign({}, ...Object.entries(value).map(([key, inner]) => flatten(inner, [...path, key])))
}

/** A row for each step of each frequency, under the names that `--json` uses. */
export function figureRows({ results }: Run): Cell[][] {
  const rows = results.flatMap(({ frequency, wavenumber, steps }) =>
    steps.map(({ warnings, farField, ...figures }, step) =>
      flatten({
        frequency,
        wavenumber,
        step,
        ...figures,
        warnings: warnings.join(' '),
        farField: Object.fromEntries(
          farField?.angles.map((angle, index) => [`${angle}°`, farField.pattern[index]]) ?? [],
        ),
      }),
    ),
  )
  const columns = [...new Set(rows.flatMap(Object.keys))]
  return [columns, ...rows.map((row) => columns.map((column) => row[column]))]
}
