/** The pattern of a number without its sign. Fortran writes the exponent with D. */
export const UNSIGNED_DECIMAL = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?`

const DECIMAL = new RegExp(`^[+-]?${UNSIGNED_DECIMAL}$`)

/** The number that the whole of `text` spells, if it spells one. */
export function parseDecimal(text: string): number | undefined {
  const plain = text.trim().replaceAll('−', '-')
  return DECIMAL.test(plain) ? Number(plain.replace(/d/i, 'e')) : undefined
}
