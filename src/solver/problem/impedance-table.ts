/** Reads a table of impedance over frequency, as instruments and spreadsheets save it. */
import { InputError } from '../input-error.ts'
import { parseDecimal } from '../text/decimal.ts'
import { decodeText } from '../text/decode.ts'
import { formatPlural, rounded } from '../text/format.ts'
import { quoted } from '../text/phrases.ts'
import type { Case, TableRows } from './case.ts'

export const MAX_TABLE_BYTES = 2 ** 24
/** So many still fit in a case file. */
const MAX_ROWS = 15_000

/** In the order in which they are tried: a comma may be a decimal mark. */
const SEPARATORS = [';', '\t', ' ', ',']
const HEADINGS = [/freq|fréq|hz|^f\b/, /^re\b|\bre\b|real|réel|resist|^z?_?re_?z?\b/, /\bim\b|imag|react|^z?_?im_?z?\b/]
const OTHER_QUANTITY = /magn|modul|betrag|\babs|phase|\barg|\||alpha|α|admit|normali[sz]|normier|ρ|rho|\/\s*z_?0/
const NOT_HERTZ = /rad\s*\/|rad.s|^\s*(omega|ω)|angular|kreisfreq|pulsation|wave.?number/

/** Words that would change how the columns are read. */
const TELLING = /[km](hz|pa|rayl)|magnitude|phase|normali[sz]/i
const LIKE_THOUSANDS = /^[+−-]?[1-9]\d{0,2}[.,]\d{3}$/
/** Spreadsheets group digits with no-break spaces, which can mean nothing else. */
const THOUSANDS_SPACE = /(?<=\d)[\u00a0\u202f](?=\d{3}(?!\d))/g

interface Line {
  readonly number: number
  readonly text: string
}

const numberIn = (field = ''): number | undefined =>
  parseDecimal(field.replace(THOUSANDS_SPACE, '').replace(/,(?=\d)/, '.'))

function fieldsOf(text: string, separator: string): string[] {
  const fields = ['']
  let isQuoted = false
  for (const letter of separator === ' ' ? text.trim().replace(/\s+/g, ' ') : text) {
    if (letter === '"') isQuoted = !isQuoted
    else if (letter === separator && !isQuoted) fields.push('')
    else fields[fields.length - 1] += letter
  }
  const trimmed = fields.map((field) => field.trim())
  return trimmed.slice(0, trimmed.findLastIndex(Boolean) + 1)
}

/** The separator with which a line reads as data: it starts with a number, and has another. */
function separatorOf({ text }: Line): string | undefined {
  return SEPARATORS.find((separator) => {
    const numbers = fieldsOf(text, separator).map(numberIn)
    return numbers[0] !== undefined && numbers.slice(1).some((number) => number !== undefined)
  })
}

/** Rows of [Hz, Re Z, Im Z] in Pa·s/m, by rising frequency. */
export function parseImpedanceTable(bytes: Uint8Array, fileName: string): TableRows {
  const refusal = (line: Line | undefined, cause: string): InputError =>
    new InputError(`${fileName}${line ? `, line ${line.number}` : ''}: ${cause}`)
  const lines = decodeText(bytes)
    .split(/\r\n?|\n/)
    .map((text, index) => ({ number: index + 1, text: text.replaceAll('\x1a', '') }))
    .filter(({ text }) => /[^\s,;"]/.test(text))
  const start = lines.findIndex(separatorOf)
  if (start < 0) throw refusal(undefined, 'There are no rows of numbers. Give the frequency in Hz, Re Z and Im Z.')
  const separator = separatorOf(lines[start])!
  const body = lines.slice(start).filter(({ text }) => !/^\s*(#|%|\/\/|```)/.test(text))
  if (body.length > MAX_ROWS)
    throw refusal(undefined, `There are ${body.length} rows, and a table may have ${MAX_ROWS}.`)
  const width = fieldsOf(body[0].text, separator).length

  // A header may have its units on a line of their own. Its labels hold spaces, so it splits at wider gaps.
  const labelsOf = ({ text }: Line): string[] => {
    const bare = text.replace(/^\s*[#%]/, '').toLowerCase()
    return separator === ' ' ? fieldsOf(bare.replace(/\s+([([])/g, '$1'), ' ') : fieldsOf(bare, separator)
  }
  const above = lines.slice(Math.max(0, start - 2), start)
  const header = above.filter((line) => labelsOf(line).length === width && (line === above.at(-1) || separator !== ' '))
  const broken = header.find(
    (line) => numberIn(labelsOf(line)[0]) !== undefined || numberIn(labelsOf(line)[1]) !== undefined,
  )
  if (broken) throw refusal(broken, 'This is neither a header nor a row of numbers.')
  if (header.length === 0 && TELLING.test(above.at(-1)?.text ?? ''))
    throw refusal(above.at(-1), `This header does not have the ${width} columns of the rows, so its units are unclear.`)
  const labels = Array.from({ length: width }, (_, column) => header.map((line) => labelsOf(line)[column]).join(' '))
  const named = HEADINGS.map((heading) => labels.findIndex((label) => heading.test(label)))
  // Of three columns, two headings settle the third.
  const unnamed = [0, 1, 2].filter((column) => !named.includes(column))
  if (width === 3 && unnamed.length === 1 && named.includes(-1)) named[named.indexOf(-1)] = unnamed[0]
  const isNamed = !named.includes(-1) && new Set(named).size === 3
  if (!isNamed && width !== 3) {
    const hint = separator === ',' && width > 3 ? ' With decimal commas, separate them with semicolons.' : ''
    throw refusal(body[0], `There are ${width} columns. Give three: the frequency in Hz, Re Z and Im Z.${hint}`)
  }
  const columns = isNamed ? named : [0, 1, 2]
  const other = columns.find((column) => OTHER_QUANTITY.test(labels[column]))
  if (other !== undefined)
    throw refusal(header[0], `The column ${quoted(labels[other])} is not a real or an imaginary part in Pa·s/m.`)
  if (NOT_HERTZ.test(labels[columns[0]]))
    throw refusal(header[0], `The column ${quoted(labels[columns[0]])} is not a frequency in Hz.`)
  const scales = columns.map((column) =>
    /k(hz|pa|rayl)/.test(labels[column]) ? 1e3 : /m(hz|pa|rayl)/.test(labels[column]) ? 1e6 : 1,
  )

  const marks = new Set<string>()
  const marked: { line: Line; field: string }[] = []
  const rows = body.map((line) => {
    const fields = fieldsOf(line.text, separator)
    if (fields.length !== width)
      throw refusal(line, `This row has ${formatPlural(fields.length, 'column')}, and those above have ${width}.`)
    const row = columns.map((column, at) => {
      const value = numberIn(fields[column])
      if (!Number.isFinite(value)) throw refusal(line, `${quoted(fields[column])} is not a number.`)
      for (const mark of fields[column].match(/[.,]/) ?? []) {
        marks.add(mark)
        marked.push({ line, field: fields[column] })
      }
      if (marks.size > 1)
        throw refusal(line, 'Both points and commas are used in numbers: one may be a thousands mark.')
      return rounded(scales[at] * value!, 15)
    })
    if (row[0] < 0) throw refusal(line, 'The frequency is negative.')
    return { line, row }
  })
  // Semicolons go with decimal commas, and the other separators with points. The unusual mark must prove itself.
  if (marks.has(separator === ';' ? '.' : ',') && marked.every(({ field }) => LIKE_THOUSANDS.test(field)))
    throw refusal(marked[0].line, `${quoted(marked[0].field)} may have a thousands mark. Save the numbers without one.`)
  rows.sort((a, b) => a.row[0] - b.row[0])
  const twice = rows.find(({ row }, index) => row[0] === rows[index - 1]?.row[0])
  if (twice) throw refusal(twice.line, `${twice.row[0]} Hz is given twice.`)
  return rows.map(({ row }) => row)
}

/** The case with each table file's rows in place of its path, so that it needs the file no more. */
export function withTables(problem: Case, read: (path: string) => Uint8Array): Case {
  if (!problem.boundaries) return problem
  const boundaries = Object.entries(problem.boundaries).map(([name, condition]) =>
    condition.type === 'impedance' && typeof condition.table === 'string'
      ? [name, { ...condition, table: parseImpedanceTable(read(condition.table), condition.table) }]
      : [name, condition],
  )
  return { ...problem, boundaries: Object.fromEntries(boundaries) }
}
