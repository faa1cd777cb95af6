// Vectors are complex, 16 bytes an entry. The processor fetches ahead far better for one steady stream than for two, so
// a matrix is read strictly from its first address to its last, and for its adjoint from its last to its first.
import { COLUMN, minusProduct, planeBytes, plusProduct, stripOffset, timesI } from './strips'

function addPair(y: usize, re: v128, im: v128): void {
  v128.store(y, f64x2.add(v128.load(y), v128.shuffle<f64>(re, im, 0, 2)))
  v128.store(y, f64x2.add(v128.load(y, 16), v128.shuffle<f64>(re, im, 1, 3)), 16)
}

/** y[0..4) += scale · strip · x, times i for an imaginary plane. */
function stripTimes(y: usize, strip: usize, x: usize, cols: usize, scale: f64, imaginary: bool): void {
  let topRe = f64x2.splat(0)
  let lowRe = topRe
  let topIm = topRe
  let lowIm = topRe
  for (const end = strip + cols * COLUMN; strip < end; strip += COLUMN, x += 16) {
    const top = v128.load(strip)
    const low = v128.load(strip, 16)
    const re = v128.load64_splat(x)
    const im = v128.load64_splat(x, 8)
    topRe = plusProduct(topRe, top, re)
    lowRe = plusProduct(lowRe, low, re)
    topIm = plusProduct(topIm, top, im)
    lowIm = plusProduct(lowIm, low, im)
  }
  const plus = f64x2.splat(scale)
  const minus = f64x2.splat(-scale)
  if (imaginary) {
    addPair(y, f64x2.mul(topIm, minus), f64x2.mul(topRe, plus))
    addPair(y + 32, f64x2.mul(lowIm, minus), f64x2.mul(lowRe, plus))
  } else {
    addPair(y, f64x2.mul(topRe, plus), f64x2.mul(topIm, plus))
    addPair(y + 32, f64x2.mul(lowRe, plus), f64x2.mul(lowIm, plus))
  }
}

function scaled(z: usize, scale: f64, imaginary: bool): v128 {
  return imaginary ? f64x2.mul(timesI(v128.load(z)), f64x2.splat(-scale)) : f64x2.mul(v128.load(z), f64x2.splat(scale))
}

/** x += scale · stripᵀ · y[0..4), times −i for an imaginary plane. */
function stripAdjointTimes(x: usize, strip: usize, y: usize, cols: usize, scale: f64, imaginary: bool): void {
  const y0 = scaled(y, scale, imaginary)
  const y1 = scaled(y + 16, scale, imaginary)
  const y2 = scaled(y + 32, scale, imaginary)
  const y3 = scaled(y + 48, scale, imaginary)
  for (let column = strip + cols * COLUMN, to = x + 16 * cols; column > strip;) {
    column -= COLUMN
    to -= 16
    const low = plusProduct(f64x2.mul(y3, v128.load64_splat(column, 24)), y2, v128.load64_splat(column, 16))
    const top = plusProduct(f64x2.mul(y1, v128.load64_splat(column, 8)), y0, v128.load64_splat(column))
    v128.store(to, f64x2.add(v128.load(to), f64x2.add(top, low)))
  }
}

/** y += scale · A x */
export function addTimes(y: usize, a: usize, x: usize, rows: usize, cols: usize, complex: bool, scale: f64): void {
  for (let plane = 0; plane <= i32(complex); plane++)
    for (let row: usize = 0; row < rows; row += 4, a += cols * COLUMN)
      stripTimes(y + 16 * row, a, x, cols, scale, plane === 1)
}

/** x += scale · Aᴴ y */
export function addAdjointTimes(
  x: usize,
  a: usize,
  y: usize,
  rows: usize,
  cols: usize,
  complex: bool,
  scale: f64,
): void {
  for (let plane = i32(complex); plane >= 0; plane--)
    for (let row = i32(rows) - 4; row >= 0; row -= 4)
      stripAdjointTimes(x, a + stripOffset(plane * rows + row, cols, false), y + 16 * row, cols, scale, plane === 1)
}

/** x ← L⁻¹ x */
export function solveLower(x: usize, l: usize, size: usize, complex: bool): void {
  const im = complex ? planeBytes(size, size, true) : 0
  for (let row: usize = 0; row < size; row += 4, l += row * COLUMN) {
    const own = x + 16 * row
    const diagonal = l + row * COLUMN
    stripTimes(own, l, x, row, -1, false)
    if (complex) stripTimes(own, l + im, x, row, -1, true)
    for (let i: usize = 0; i < 4; i++) {
      let sum = v128.load(own + 16 * i)
      for (let j: usize = 0; j < i; j++) {
        const known = v128.load(own + 16 * j)
        sum = minusProduct(sum, known, v128.load64_splat(diagonal + j * COLUMN + 8 * i))
        if (im) sum = minusProduct(sum, timesI(known), v128.load64_splat(diagonal + im + j * COLUMN + 8 * i))
      }
      v128.store(own + 16 * i, f64x2.mul(sum, v128.load64_splat(diagonal + i * COLUMN + 8 * i)))
    }
  }
}

/** x ← L⁻ᴴ x */
export function solveAdjoint(x: usize, l: usize, size: usize, complex: bool): void {
  const im = complex ? planeBytes(size, size, true) : 0
  for (let row = size; row > 0;) {
    row -= 4
    const own = x + 16 * row
    const strip = l + stripOffset(row, size, true)
    for (let j: usize = 4; j > 0;) {
      j--
      const column = strip + (row + j) * COLUMN
      let sum = v128.load(own + 16 * j)
      for (let i = j + 1; i < 4; i++) {
        const known = v128.load(own + 16 * i)
        sum = minusProduct(sum, known, v128.load64_splat(column + 8 * i))
        if (im) sum = plusProduct(sum, timesI(known), v128.load64_splat(column + im + 8 * i))
      }
      v128.store(own + 16 * j, f64x2.mul(sum, v128.load64_splat(column + 8 * j)))
    }
    stripAdjointTimes(x, strip, own, row, -1, false)
    if (complex) stripAdjointTimes(x, strip + im, own, row, -1, true)
  }
}
