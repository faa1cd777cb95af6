import { scaleLinear } from 'd3-scale'
import { valueOn, type Scale } from './parts.ts'
import type { Quantity } from './quantities.ts'
import type { Spread } from './spread.ts'

export interface ScaleChoice {
  log?: boolean
  range?: { min: number; max: number }
}

/** A field passes through zero, so its log scale must stop somewhere. */
const FIELD_DECADES = 6
/** A quantity that varies by less than this share is shown as constant, not as its own noise magnified. */
const NEARLY_CONSTANT = 0.01

export const LEVEL_COUNTS = { isolines: 11, isosurfaces: 4 }

export const canBeLog = ({ part, isWhole, span }: Quantity): boolean =>
  (part === 'magnitude' || part === 'value') && !isWhole && !span

const isLog = (quantity: Quantity, { log }: ScaleChoice): boolean => canBeLog(quantity) && Boolean(log ?? quantity.log)

/** Always a range of some width, and a positive one if it is logarithmic. */
export function scaleOf(quantity: Quantity, spread: Spread, choice: ScaleChoice = {}): Scale {
  const { range } = choice
  const log = isLog(quantity, choice)
  if (range && range.min < range.max && (!log || range.max > 0))
    return { min: log && range.min <= 0 ? range.max / 10 ** FIELD_DECADES : range.min, max: range.max, log }
  if (quantity.part === 'phase') return { min: -180, max: 180, log }
  if (quantity.span && Number.isFinite(spread.max)) {
    const [least, most] = quantity.span
    return { min: spread.max - Math.max(least, Math.min(most, spread.max - spread.min)), max: spread.max, log }
  }
  const amplitude = spread.amplitude || 1
  if (quantity.part === 'real' || quantity.part === 'imaginary') return { min: -amplitude, max: amplitude, log }
  if (log) {
    const least = Math.max(spread.leastPositive, 'cells' in quantity ? 0 : amplitude / 10 ** FIELD_DECADES)
    return { min: least < (1 - NEARLY_CONSTANT) * amplitude ? least : amplitude / 10, max: amplitude, log }
  }
  const nearsZero = spread.min >= 0 && spread.min < NEARLY_CONSTANT * amplitude
  if (spread.max - spread.min > NEARLY_CONSTANT * amplitude && !nearsZero)
    return { min: spread.min, max: spread.max, log }
  return spread.max < 0 ? { min: -amplitude, max: 0, log } : { min: 0, max: amplitude, log }
}

/** Values for isolines or isosurfaces, evenly over the part of the scale that `spread` reaches. */
export function levelsOf({ part }: Quantity, scale: Scale, count: number, spread?: Spread): number[] {
  if (part === 'phase') return Array.from({ length: count }, (_, index) => (((360 * index) / count + 180) % 360) - 180)
  const min = Math.max(scale.min, spread?.min ?? -Infinity)
  const max = Math.min(scale.max, spread?.max ?? Infinity)
  const reached = max - min > NEARLY_CONSTANT * (scale.max - scale.min) ? { ...scale, min, max } : scale
  return Array.from({ length: count }, (_, index) => valueOn(reached, (index + 1) / (count + 1)))
}

/** Round values for a legend. */
export function ticksOf({ part, isWhole }: Quantity, { min, max, log }: Scale): number[] {
  if (part === 'phase' && max - min === 360) return [-90, 0, 90].filter((tick) => tick > min && tick < max)
  const [low, high] = log ? [Math.log10(min), Math.log10(max)] : [min, max]
  if (log && high - low > 1)
    return scaleLinear([low, high], [])
      .ticks(4)
      .filter(Number.isInteger)
      .map((exponent) => 10 ** exponent)
  return scaleLinear([min, max], [])
    .ticks(5)
    .filter((tick) => !isWhole || Number.isInteger(tick))
}

/** Enough significant digits to tell the two ends of a range apart. */
export const digitsFor = (min: number, max: number): number =>
  Math.min(12, 3 + Math.max(0, Math.floor(Math.log10(Math.max(Math.abs(min), Math.abs(max)) / (max - min)))))
