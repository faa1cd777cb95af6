import type { Complex } from '../complex.ts'
import { parseDecimal } from './decimal.ts'

const MISSING = '–'
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹'

const withMinus = (text: string): string => text.replaceAll('-', '−')

export const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits))

/** `digits` significant digits at most, with an exponent only where the plain form would be long. */
export function formatNumber(value: number | null | undefined, digits = 3): string {
  if (value == null || !Number.isFinite(value)) return MISSING
  const short = rounded(value, digits)
  const plain = short === 0 || (Math.abs(short) >= 1e-3 && Math.abs(short) < 1e6)
  return withMinus(plain ? String(short) : short.toExponential().replace('e+', 'e'))
}

/** For columns of errors, which line up only if all have an exponent. */
export const formatScientific = (value: number | undefined): string =>
  value === undefined ? MISSING : withMinus(value.toExponential(2).replace('e+', 'e'))

export const formatFixed = (value: number | null | undefined, decimals: number): string =>
  value == null || !Number.isFinite(value) ? MISSING : withMinus(value.toFixed(decimals).replace(/^-(?=[0.]+$)/, ''))

/** Not `toLocaleString`, whose first call would slow the start of every command. */
export const formatCount = (count: number): string => String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',')

export const formatPlural = (count: number, one: string, many = `${one}s`): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`

export const formatRange = (low: string, high: string): string => (low === high ? low : `${low} to ${high}`)

/** With an exponent only where it is smaller than anyone needs. */
export const formatPercent = (share: number): string =>
  `${share >= 1e-8 && share < 1 ? rounded(100 * share, 2) : formatNumber(100 * share, 2)}%`

export const formatPowerOfTen = (exponent: number): string =>
  `10${String(exponent).replace(/./g, (sign) => (sign === '-' ? '⁻' : SUPERSCRIPTS[Number(sign)]))}`

/** Both parts to the precision of the larger, so that rounding noise in the smaller does not show. */
export function formatComplex({ re, im }: Complex, digits = 4): string {
  const unit = 10 ** (Math.floor(Math.log10(Math.max(Math.abs(re), Math.abs(im)) || 1)) + 1 - digits)
  const [real, imaginary] = [re, im].map((part) => unit * Math.round(part / unit))
  return `${formatNumber(real, digits)} ${imaginary < 0 ? '−' : '+'} ${formatNumber(Math.abs(imaginary), digits)}i`
}

/** In the largest of `units` that the value reaches, or else the last. */
function formatScaled(value: number, units: Record<string, number>, digits = 3): string {
  const scales = Object.entries(units)
  const reached = scales.find(([, size]) => rounded(Math.abs(value), digits) >= size)
  const [unit, size] = reached ?? scales[scales.length - 1]
  return `${formatNumber(value / size, digits)} ${unit}`
}

export const formatLength = (metres: number): string =>
  metres === 0 ? '0 m' : formatScaled(metres, { km: 1e3, m: 1, mm: 1e-3, µm: 1e-6, nm: 1e-9 })

export const formatBytes = (bytes: number): string => formatScaled(bytes, { GB: 1e9, MB: 1e6, kB: 1e3 }, 2)

export const formatGibibytes = (bytes: number): string =>
  `${(bytes / 2 ** 30).toPrecision(bytes < 2 ** 30 ? 2 : 3)} GiB`

export const formatFrequency = (hertz: number): string => formatScaled(hertz, { MHz: 1e6, Hz: 1 }, 5)

export const formatDuration = (seconds: number): string =>
  formatScaled(seconds, { h: 3600, min: 60, s: 1, ms: 1e-3 }, 2)

export const formatDate = (date: string | number): string =>
  new Date(date).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' })

/** A number as people type it, with a decimal comma or a typographic minus too. NaN if it is none. */
export function parseNumber(text: string): number {
  // "1,500" is a thousand and a half to some and one and a half to others.
  const isAmbiguous = /^\D*[1-9]\d{0,2},\d{3}\s*$/.test(text)
  return isAmbiguous ? NaN : (parseDecimal(text.replace(',', '.')) ?? NaN)
}

export const formatCells = (count: number, dim: number): string =>
  dim === 2 ? formatPlural(count, 'triangle') : formatPlural(count, 'tetrahedron', 'tetrahedra')
