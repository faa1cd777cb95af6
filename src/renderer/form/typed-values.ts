import { parseNumber, rounded } from '../../solver/text/format.ts'

/** `value` is a number or an expression, `count` may have thousands separators, and `percent` is stored as a share. */
export type InputKind = 'text' | 'value' | 'count' | 'percent' | 'list'

/** Commas part the entries, unless something else does: then a comma between digits is a decimal one. */
const entriesOf = (text: string): string[] => text.split(/[\s;]/.test(text) ? /,?[\s;]+|,$/ : ',').filter(Boolean)

/** What typed text puts in the case. Text that is not what its field needs goes in as it is, for the check to find. */
export function fromText(text: string, kind: InputKind): unknown {
  const typed = text.trim()
  if (kind === 'list') return entriesOf(typed).map((entry) => fromText(entry, 'value'))
  if (typed === '') return undefined
  if (kind === 'text') return typed
  const isGrouped = kind === 'count' && /^\d{1,3}([, ]\d{3})+$/.test(typed)
  const number = parseNumber(isGrouped ? typed.replace(/\D/g, '') : typed)
  if (!Number.isFinite(number)) return typed
  return kind === 'percent' ? rounded(number / 100, 12) : number
}

export function toText(value: unknown, kind: InputKind): string {
  if (Array.isArray(value)) return value.join(', ')
  return String(kind === 'percent' && typeof value === 'number' ? rounded(100 * value, 12) : (value ?? ''))
}
