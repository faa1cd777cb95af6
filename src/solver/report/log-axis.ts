import { formatNumber, formatPowerOfTen } from '../text/format.ts'

const MOST_TICKS = 6

/** The data's range with a margin, and never so narrow that it holds no round number. */
export function logRange(min: number, max: number): [number, number] {
  const decades = Math.log10(max / min)
  const margin = 10 ** Math.max(0.05 * decades, (0.4 - decades) / 2)
  return [min / margin, max * margin]
}

/** Powers of ten, thinned out over a wide range and joined by round multiples over a narrow one. */
export function logTicks(min: number, max: number): number[] {
  const decades = Math.log10(max / min)
  const stride = Math.ceil(decades / MOST_TICKS)
  const ticks: number[] = []
  for (let exponent = Math.floor(Math.log10(min)); exponent <= Math.log10(max); exponent++) {
    if (exponent % stride !== 0) continue
    for (const digit of decades < 1 ? [1, 1.5, 2, 3, 5, 7] : decades < 2 ? [1, 2, 5] : [1])
      ticks.push(Number(`${digit}e${exponent}`))
  }
  return ticks.filter((tick) => tick >= min && tick <= max)
}

export function logLabels(ticks: number[]): string[] {
  const exponents = ticks.map((tick) => Number(Math.log10(tick).toFixed(6)))
  const areShort = exponents.every((exponent) => Math.abs(exponent) <= 2)
  return exponents.every(Number.isInteger) && !areShort
    ? exponents.map(formatPowerOfTen)
    : ticks.map((tick) => formatNumber(tick))
}
