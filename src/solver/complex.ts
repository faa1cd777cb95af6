/** One complex number. Arrays of them are Float64Arrays of (re, im) pairs. */
export interface Complex {
  readonly re: number
  readonly im: number
}

export const complex = (re: number, im = 0): Complex => ({ re, im })

export const I = complex(0, 1)

export const plus = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im)

export const minus = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im)

export const times = (a: Complex, b: Complex): Complex => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re)

export const scaled = (factor: number, a: Complex): Complex => complex(factor * a.re, factor * a.im)

export const absSquared = (a: Complex): number => a.re * a.re + a.im * a.im

export const over = (a: Complex, b: Complex): Complex => scaled(1 / absSquared(b), times(a, complex(b.re, -b.im)))

export const exp = ({ re, im }: Complex): Complex => scaled(Math.exp(re), complex(Math.cos(im), Math.sin(im)))

/** The principal root. */
export const sqrt = ({ re, im }: Complex): Complex =>
  scaled(Math.sqrt(Math.hypot(re, im)), exp(complex(0, Math.atan2(im, re) / 2)))

/** Entry `index` of an array of pairs. */
export const entryOf = (pairs: Float64Array, index: number): Complex => complex(pairs[2 * index], pairs[2 * index + 1])
