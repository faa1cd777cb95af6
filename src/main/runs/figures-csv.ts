import type { Run } from '../protocol/records.ts'

type Row = Record<string, string | number>

/** Nested figures become columns such as `probes.mic.spl`. */
function flatten(value: unknown, path: string[] = []): Row {
  if (value === null || typeof value !== 'object') return { [path.join('.')]: (value ?? '') as string | number }
  return Object.assign({}, ...Object.entries(value).map(([key, inner]) => flatten(inner, [...path, key])))
}

/** A spreadsheet would run text that starts like a formula. */
const cell = (value: string | number = ''): string =>
  typeof value === 'number' || value === ''
    ? String(value)
    : `"${value.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`

/** A row for each step of each frequency, under the names that `--json` uses. */
export function figuresCsv({ results }: Run): string {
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
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column]))]
  // Excel reads UTF-8 only after a byte-order mark.
  return `\uFEFF${lines.map((line) => `${line.map(cell).join(',')}\r\n`).join('')}`
}
