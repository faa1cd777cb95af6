import Table from 'cli-table3'
import { rounded } from '../../solver/text/format.ts'

/** A column is left out when no row has a value for it. */
export interface Column<Row> {
  title: string
  text(row: Row): string | undefined
  isLeft?: boolean
}

const BORDERS =
  'top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid'
const NO_BORDERS = { ...Object.fromEntries(BORDERS.split(' ').map((name) => [name, ''])), middle: '  ' }

export function table<Row>(rows: readonly Row[], allColumns: Column<Row>[]): string {
  const columns = allColumns.filter(({ text }) => rows.some((row) => text(row) !== undefined))
  const grid = new Table({
    head: columns.map(({ title }) => title),
    colAligns: columns.map(({ isLeft }) => (isLeft ? 'left' : 'right')),
    chars: NO_BORDERS,
    style: { head: [], border: [], compact: true, 'padding-left': 0, 'padding-right': 0 },
  })
  for (const row of rows) grid.push(columns.map(({ text }) => text(row) ?? '-'))
  return grid.toString().replace(/ +$/gm, '')
}

/** These keep to ASCII, so that a number can be copied from the terminal into a program. */
export const plainNumber = (value: number, digits = 6): string => String(rounded(value, digits))

export const scientific = (value: number | undefined): string | undefined => value?.toExponential(2)

/** Leaves out the parts that are empty. */
export const paragraphs = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join('\n\n')

export const warningLines = (warnings: string[]): string => warnings.map((warning) => `warning: ${warning}`).join('\n')
