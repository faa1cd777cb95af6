/** A file is taken to have at least this many digits, however round its numbers are. */
const FEWEST_DIGITS = 4
const MOST_DIGITS = 14
/** How many digits a number may have fewer than the file's longest, as where a sign and an exponent share its field. */
const SPREAD = 3
const SINGLE = 2 ** -23

/**
 * How far each of a file's coordinates may be from what was meant: the value of its last digit. Files fix the digits,
 * the decimals or the width, so that is found for each sign and decade, from the number that needs the most.
 */
export function roundingOf(values: ArrayLike<number>): Float64Array {
  const decadeOf = (value: number): number => Math.max(-99, Math.min(99, Math.ceil(Math.log10(Math.abs(value)))))
  const classOf = (value: number): number => 2 * (decadeOf(value) + 99) + +(value < 0)
  const powers = Array.from({ length: 220 }, (_, at) => Number(`1e${at - 120}`))
  const unitOf = (group: number, count: number): number => powers[(group >> 1) + 21 - count]
  const digits = new Uint8Array(400).fill(1)
  const classes = new Uint16Array(values.length)
  for (let at = 0; at < values.length; at++) {
    const group = (classes[at] = classOf(values[at]))
    for (; group > 1 && digits[group] < MOST_DIGITS; digits[group]++) {
      const units = values[at] / unitOf(group, digits[group])
      if (!(Math.abs(units - Math.round(units)) > 1e-15 * Math.abs(units))) break
    }
  }
  const most = Math.max(FEWEST_DIGITS, ...digits)
  const fewest = Math.max(FEWEST_DIGITS, most - SPREAD)
  // With fixed decimals, small numbers have few digits, but none is finer than the finest of the file.
  const units = Array.from(new Set(classes), (group) => (group > 1 ? unitOf(group, digits[group]) : Infinity))
  const finest = most > FEWEST_DIGITS ? Math.min(...units) : 0
  const rounding = new Float64Array(values.length)
  let isSingle = true
  for (let at = 0; at < values.length; at++) {
    rounding[at] = Math.max(finest, unitOf(classes[at], Math.max(fewest, digits[classes[at]])))
    if (Math.abs(Math.fround(values[at]) - values[at]) > rounding[at]) isSingle = false
  }
  return isSingle && most > 7 ? rounding.map((unit, at) => Math.max(unit, SINGLE * Math.abs(values[at]))) : rounding
}
