/**
 * The elementary functions on their principal branches. Each overwrites its first argument, so that none allocates.
 * On a cut they take the value from above. Those that are for real numbers only give NaN for any other.
 */

export interface Slot {
  re: number
  im: number
}
export type Pointwise = (z: Slot, w: Slot) => void

/** Starts as NaN so that the engine stores doubles in it from the first. */
export const newSlot = (): Slot => ({ re: NaN, im: NaN })

const first = newSlot()
const second = newSlot()

function set(z: Slot, re: number, im: number): void {
  z.re = re
  z.im = im
}

function modulus(z: Slot): number {
  const square = z.re * z.re + z.im * z.im
  // Math.hypot is many times slower, and needed only where the square leaves the range of doubles.
  return square > 1e-290 && square < 1e290 ? Math.sqrt(square) : Math.hypot(z.re, z.im)
}

/** Smith's division, which does not overflow on the way. */
export function divide(z: Slot, w: Readonly<Slot>): void {
  if (w.im === 0) return set(z, z.re / w.re, z.im === 0 ? 0 : z.im / w.re)
  if (Math.abs(w.re) >= Math.abs(w.im)) {
    const ratio = w.im / w.re
    const size = w.re + w.im * ratio
    set(z, (z.re + z.im * ratio) / size, (z.im - z.re * ratio) / size)
  } else {
    const ratio = w.re / w.im
    const size = w.re * ratio + w.im
    set(z, (z.re * ratio + z.im) / size, (z.im * ratio - z.re) / size)
  }
}

/** An imaginary part of −0 asks for the value from below the cut. */
export function sqrt(z: Slot): void {
  const { re, im } = z
  if (im === 0 && re >= 0) return set(z, Math.sqrt(re), im)
  const larger = Math.sqrt((modulus(z) + Math.abs(re)) / 2)
  if (re >= 0) set(z, larger, im / (2 * larger))
  else set(z, Math.abs(im) / (2 * larger), im < 0 || 1 / im < 0 ? -larger : larger)
}

export function exp(z: Slot): void {
  const size = z.re === 0 ? 1 : Math.exp(z.re)
  if (z.im === 0) z.re = size
  else set(z, size * Math.cos(z.im), size * Math.sin(z.im))
}

export function log(z: Slot): void {
  if (z.im === 0 && z.re >= 0) z.re = Math.log(z.re)
  else set(z, Math.log(modulus(z)), Math.atan2(z.im, z.re))
}

function pow(z: Slot, w: Slot): void {
  if (z.im === 0 && w.im === 0 && (z.re >= 0 || Number.isInteger(w.re))) return set(z, z.re ** w.re, 0)
  if (z.re === 0 && z.im === 0) return set(z, w.re > 0 ? 0 : NaN, 0)
  log(z)
  set(z, z.re * w.re - z.im * w.im, z.re * w.im + z.im * w.re)
  exp(z)
}

function sin(z: Slot): void {
  if (z.im === 0) z.re = Math.sin(z.re)
  else set(z, Math.sin(z.re) * Math.cosh(z.im), Math.cos(z.re) * Math.sinh(z.im))
}

function cos(z: Slot): void {
  if (z.im === 0) z.re = Math.cos(z.re)
  else set(z, Math.cos(z.re) * Math.cosh(z.im), -Math.sin(z.re) * Math.sinh(z.im))
}

function sinh(z: Slot): void {
  if (z.im === 0) z.re = Math.sinh(z.re)
  else set(z, Math.sinh(z.re) * Math.cos(z.im), Math.cosh(z.re) * Math.sin(z.im))
}

function cosh(z: Slot): void {
  if (z.im === 0) z.re = Math.cosh(z.re)
  else set(z, Math.cosh(z.re) * Math.cos(z.im), Math.sinh(z.re) * Math.sin(z.im))
}

function tanh(z: Slot): void {
  const t = Math.tanh(z.re)
  if (z.im === 0) return set(z, t, 0)
  const u = Math.tan(z.im)
  const size = 1 + (t * u) ** 2
  set(z, (t * (1 + u * u)) / size, u / Math.cosh(z.re) ** 2 / size)
}

/** tan z = −i tanh(iz) */
function tan(z: Slot): void {
  if (z.im === 0) return set(z, Math.tan(z.re), 0)
  set(z, -z.im, z.re)
  tanh(z)
  set(z, z.im, -z.re)
}

/** Puts √(side · (z − 1)) in `first` and √(z + 1) in `second`: Kahan's way to inverse functions that keep their digits. */
function rootsAboutOne(z: Slot, side: 1 | -1): void {
  set(first, side * (z.re - 1), side * z.im)
  set(second, z.re + 1, z.im)
  sqrt(first)
  sqrt(second)
}

function asin(z: Slot): void {
  rootsAboutOne(z, -1)
  const re = Math.atan2(z.re, first.re * second.re - first.im * second.im)
  set(z, re, Math.asinh(first.re * second.im - first.im * second.re))
}

function acos(z: Slot): void {
  rootsAboutOne(z, -1)
  set(z, 2 * Math.atan2(first.re, second.re), Math.asinh(second.re * first.im - second.im * first.re))
}

function acosh(z: Slot): void {
  rootsAboutOne(z, 1)
  set(z, Math.asinh(first.re * second.re + first.im * second.im), 2 * Math.atan2(first.im, second.re))
}

function atanh(z: Slot): void {
  const x = Math.abs(z.re)
  const y = z.im
  const re = Math.log1p((4 * x) / ((1 - x) ** 2 + y * y)) / 4
  set(z, Math.sign(z.re) * re, Math.atan2(2 * y, (1 - x) * (1 + x) - y * y) / 2)
}

export const ELEMENTARY = {
  sqrt,
  exp,
  log,
  pow,
  sin,
  cos,
  tan,
  sinh,
  cosh,
  tanh,
  asin,
  acos,
  acosh,
  atanh,
  abs: (z) => set(z, z.im === 0 ? Math.abs(z.re) : modulus(z), 0),
  arg: (z) => set(z, Math.atan2(z.im, z.re), 0),
  re: (z) => set(z, z.re, 0),
  im: (z) => set(z, z.im, 0),
  conj: (z) => set(z, z.re, -z.im),
  sign: (z) => set(z, z.im === 0 ? Math.sign(z.re) : NaN, 0),
  atan2: (y, x) => set(y, y.im === 0 && x.im === 0 ? Math.atan2(y.re, x.re) : NaN, 0),
  min: (z, w) => set(z, z.im === 0 && w.im === 0 ? Math.min(z.re, w.re) : NaN, 0),
  max: (z, w) => set(z, z.im === 0 && w.im === 0 ? Math.max(z.re, w.re) : NaN, 0),
} satisfies Record<string, Pointwise>

export type Elementary = keyof typeof ELEMENTARY
