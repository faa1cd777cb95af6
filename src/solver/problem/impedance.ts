import { complex, type Complex } from '../complex.ts'
import { rounded } from '../text/format.ts'
import type { Condition, TableRows } from './case.ts'
import { constant, type Coefficient } from './coefficient.ts'
import { compileExpression, type Constants } from './expression/index.ts'
import { ValueError } from './expression/value-error.ts'

type Impedance = Extract<Condition, { type: 'impedance' }>

/** A table's end stands for frequencies this near to it, as the nominal 160 Hz does for a band's centre at 158.5 Hz. */
const END_SLACK = 0.01

/** Z at one frequency, in Pa·s/m. */
export function impedanceOf(condition: Impedance, constants: Constants, place: string): Coefficient {
  const { value, table } = condition
  checkImpedance(condition, constants.freq, place)
  if (typeof table === 'string')
    throw new ValueError(
      `${place}.table`,
      'names a file that has not been read: open the case beside it, or give rows.',
    )
  return table ? constant(interpolate(table, constants.freq)) : compileExpression(value!, constants, `${place}.value`)
}

export function checkImpedance({ value, table }: Impedance, frequency: number, place: string): void {
  if (value === undefined && table === undefined)
    throw new ValueError(`${place}.value`, 'is missing: give a number or an expression, or give table.')
  if (value !== undefined && table !== undefined)
    throw new ValueError(`${place}.value`, 'and table are both given: keep one of them.')
  if (typeof table !== 'object') return
  const row = table.findIndex(([hertz], index) => index > 0 && hertz <= table[index - 1][0])
  if (row > 0) throw new ValueError(`${place}.table[${row}]`, 'must have a higher frequency than the row before it.')
  const [low, high] = [table[0][0], table.at(-1)![0]]
  if (frequency < (1 - END_SLACK) * low || frequency > (1 + END_SLACK) * high)
    throw new ValueError(
      `${place}.table`,
      `runs from ${low} to ${high} Hz, and so has no value at ${rounded(frequency, 6)} Hz.`,
    )
}

function interpolate(rows: TableRows, frequency: number): Complex {
  const above = rows.findIndex(([hertz]) => hertz >= frequency)
  if (above <= 0) return complex(rows.at(above)![1], rows.at(above)![2])
  const [low, high] = [rows[above - 1], rows[above]]
  const share = (frequency - low[0]) / (high[0] - low[0])
  return complex(low[1] + share * (high[1] - low[1]), low[2] + share * (high[2] - low[2]))
}
