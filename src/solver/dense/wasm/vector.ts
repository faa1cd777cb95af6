import { plusProduct, timesI } from './strips'

/** The bytes of one complex entry of a vector. */
export const ENTRY: usize = 16

/** y += scale · x, for real or complex numbers. */
export function addMultiple(y: usize, x: usize, bytes: usize, scale: f64): void {
  const factor = f64x2.splat(scale)
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(y + at, plusProduct(v128.load(y + at), factor, v128.load(x + at)))
}

/** y ← scale · x */
export function setMultiple(y: usize, x: usize, bytes: usize, scale: f64): void {
  const factor = f64x2.splat(scale)
  for (let at: usize = 0; at < bytes; at += 16) v128.store(y + at, f64x2.mul(factor, v128.load(x + at)))
}

/** y += (re + i im) · x, for `count` complex entries. */
export function addScaled(y: usize, x: usize, count: usize, re: f64, im: f64): void {
  if (re !== 0) addMultiple(y, x, ENTRY * count, re)
  if (im === 0) return
  const factor = f64x2.splat(im)
  for (const end = y + ENTRY * count; y < end; y += ENTRY, x += ENTRY)
    v128.store(y, plusProduct(v128.load(y), factor, timesI(v128.load(x))))
}

/** Re(xᴴ y), for `count` complex entries. */
export function dot(x: usize, y: usize, count: usize): f64 {
  let sum = f64x2.splat(0)
  for (const end = x + 16 * count; x < end; x += 16, y += 16) sum = plusProduct(sum, v128.load(x), v128.load(y))
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1)
}

/** out = Σ weights[t] · terms[t], over `count` real arrays of a `length` that 4 divides. False if every weight is 0. */
export function combine(out: usize, terms: usize, weights: usize, count: usize, length: usize): bool {
  let started = false
  for (let term: usize = 0; term < count; term++, terms += 8 * length) {
    if (load<f64>(weights + 8 * term) === 0) continue
    const weight = v128.load64_splat(weights + 8 * term)
    for (let at: usize = 0; at < 8 * length; at += 32) {
      const first = f64x2.mul(weight, v128.load(terms + at))
      const second = f64x2.mul(weight, v128.load(terms + at, 16))
      v128.store(out + at, started ? f64x2.add(first, v128.load(out + at)) : first)
      v128.store(out + at, started ? f64x2.add(second, v128.load(out + at, 16)) : second, 16)
    }
    started = true
  }
  return started
}
