/** How a complex value becomes the real one that is shown. `value` is for a source that is real already. */
export type Part = 'real' | 'imaginary' | 'magnitude' | 'phase' | 'value'

export type Reader = (re: number, im: number) => number

const DEGREE = Math.PI / 180

export const variesInTime = (part: Part): boolean => part === 'real' || part === 'imaginary' || part === 'phase'

/** That part of z e^{+iωt}. `time` is ωt; it and the phase are in degrees. */
export function readerOf(part: Part, time = 0): Reader {
  const [cos, sin] = [Math.cos(time * DEGREE), Math.sin(time * DEGREE)]
  const readers: Record<Part, Reader> = {
    real: (re, im) => re * cos - im * sin,
    imaginary: (re, im) => re * sin + im * cos,
    magnitude: (re, im) => Math.sqrt(re * re + im * im),
    phase: (re, im) => Math.atan2(re * sin + im * cos, re * cos - im * sin) / DEGREE,
    value: (re) => re,
  }
  return readers[part]
}

/** The places where a part takes one value: the zeros of `offset` at which `side` is positive. */
export interface Contour {
  readonly level: number
  readonly offset: Reader
  readonly side?: Reader
}

export function contourOf(part: Part, time: number, level: number): Contour {
  // The phase jumps by a turn somewhere, which would pass for a crossing; z turned back by the level does not jump.
  if (part === 'phase')
    return { level, offset: readerOf('imaginary', time - level), side: readerOf('real', time - level) }
  const read = readerOf(part, time)
  return { level, offset: (re, im) => read(re, im) - level }
}

/** The values that the ends of a colour map stand for. */
export interface Scale {
  readonly min: number
  readonly max: number
  readonly log: boolean
}

/** Where a value lies on a scale, held between 0 and 1. */
export function shareOf({ min, max, log }: Scale, value: number): number {
  const held = Math.min(max, Math.max(min, value))
  return log ? Math.log(held / min) / Math.log(max / min) : (held - min) / (max - min)
}

export const valueOn = ({ min, max, log }: Scale, share: number): number =>
  log ? min * (max / min) ** share : min + share * (max - min)
