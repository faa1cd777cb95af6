import { borrow } from '../../runtime/wasm/workspace'
import { COLUMN, minusProduct, planeBytes, plusProduct, SQUARE, stripOffset } from './strips'

export const ZEROS = memory.data(128, 16)

/** out = start − A Bᵀ for one 4 × 4 square, held in eight registers. Nearly all the time is spent here. */
export function square(out: usize, start: usize, a: usize, b: usize, depth: usize): void {
  let top0 = v128.load(start, 0)
  let low0 = v128.load(start, 16)
  let top1 = v128.load(start, 32)
  let low1 = v128.load(start, 48)
  let top2 = v128.load(start, 64)
  let low2 = v128.load(start, 80)
  let top3 = v128.load(start, 96)
  let low3 = v128.load(start, 112)
  for (const end = a + depth * COLUMN; a < end; a += COLUMN, b += COLUMN) {
    const top = v128.load(a, 0)
    const low = v128.load(a, 16)
    const b0 = v128.load64_splat(b, 0)
    top0 = minusProduct(top0, top, b0)
    low0 = minusProduct(low0, low, b0)
    const b1 = v128.load64_splat(b, 8)
    top1 = minusProduct(top1, top, b1)
    low1 = minusProduct(low1, low, b1)
    const b2 = v128.load64_splat(b, 16)
    top2 = minusProduct(top2, top, b2)
    low2 = minusProduct(low2, low, b2)
    const b3 = v128.load64_splat(b, 24)
    top3 = minusProduct(top3, top, b3)
    low3 = minusProduct(low3, low, b3)
  }
  v128.store(out, top0, 0)
  v128.store(out, low0, 16)
  v128.store(out, top1, 32)
  v128.store(out, low1, 48)
  v128.store(out, top2, 64)
  v128.store(out, low2, 80)
  v128.store(out, top3, 96)
  v128.store(out, low3, 112)
}

/** C −= A Bᴴ for one complex square, by four real products. Each `…Im` is the distance to an imaginary plane. */
function complexSquare(c: usize, cIm: usize, a: usize, aIm: usize, b: usize, bIm: usize, depth: usize): void {
  square(c, c, a, b, depth)
  square(c, c, a + aIm, b + bIm, depth)
  square(c + cIm, c + cIm, a + aIm, b, depth)
  const negative = borrow(SQUARE)
  square(negative, ZEROS, a, b + bIm, depth)
  for (let at: usize = 0; at < SQUARE; at += 16)
    v128.store(c + cIm + at, f64x2.sub(v128.load(c + cIm + at), v128.load(negative + at)))
}

/** out = re + sign · im */
function foldPlanes(out: usize, re: usize, plane: usize, sign: f64): void {
  const scale = f64x2.splat(sign)
  for (let at: usize = 0; at < plane; at += 16)
    v128.store(out + at, plusProduct(v128.load(re + at), scale, v128.load(re + plane + at)))
}

/** C −= A Bᴴ. A complex product takes three real ones. */
export function simdSubtractProduct(
  c: usize,
  a: usize,
  b: usize,
  rows: usize,
  cols: usize,
  depth: usize,
  lower: bool,
  complex: bool,
): void {
  const cIm = planeBytes(rows, cols, lower)
  const aIm = planeBytes(rows, depth, false)
  const bIm = planeBytes(cols, depth, false)
  const partial = complex ? borrow(2 * SQUARE + aIm + bIm) : 0
  const folded = partial + 2 * SQUARE
  if (complex) {
    foldPlanes(folded, a, aIm, 1)
    foldPlanes(folded + aIm, b, bIm, -1)
  }
  for (let row: usize = 0; row < rows; row += 4) {
    const left = stripOffset(row, depth, false)
    let out = c + stripOffset(row, cols, lower)
    for (let col: usize = 0, end = lower ? row + 4 : cols; col < end; col += 4, out += SQUARE) {
      const right = stripOffset(col, depth, false)
      if (!complex) {
        square(out, out, a + left, b + right, depth)
        continue
      }
      // Im(A Bᴴ) = (Ar + Ai)(Br − Bi)ᵀ − Ar Brᵀ + Ai Biᵀ
      square(partial, ZEROS, a + left, b + right, depth)
      square(partial + SQUARE, ZEROS, a + aIm + left, b + bIm + right, depth)
      square(out + cIm, out + cIm, folded + left, folded + aIm + right, depth)
      for (let at: usize = 0; at < SQUARE; at += 16) {
        const first = v128.load(partial + at)
        const second = v128.load(partial + SQUARE + at)
        v128.store(out + at, f64x2.add(v128.load(out + at), f64x2.add(first, second)))
        v128.store(out + cIm + at, f64x2.add(v128.load(out + cIm + at), f64x2.sub(second, first)))
      }
    }
  }
}

/** X ← X L⁻ᵀ for two rows of a real square. */
function solveRealRows(x: usize, l: usize): void {
  const x0 = f64x2.mul(v128.load(x, 0), v128.load64_splat(l, 0))
  let x1 = minusProduct(v128.load(x, 32), x0, v128.load64_splat(l, 8))
  let x2 = minusProduct(v128.load(x, 64), x0, v128.load64_splat(l, 16))
  let x3 = minusProduct(v128.load(x, 96), x0, v128.load64_splat(l, 24))
  x1 = f64x2.mul(x1, v128.load64_splat(l, 40))
  x2 = f64x2.mul(minusProduct(x2, x1, v128.load64_splat(l, 48)), v128.load64_splat(l, 80))
  x3 = minusProduct(minusProduct(x3, x1, v128.load64_splat(l, 56)), x2, v128.load64_splat(l, 88))
  v128.store(x, x0, 0)
  v128.store(x, x1, 32)
  v128.store(x, x2, 64)
  v128.store(x, f64x2.mul(x3, v128.load64_splat(l, 120)), 96)
}

/** X ← X L⁻ᴴ for two rows of a complex square. */
function solveComplexRows(x: usize, xIm: usize, l: usize, lIm: usize): void {
  for (let j: usize = 0; j < 4; j++) {
    let re = v128.load(x + j * COLUMN)
    let im = v128.load(x + xIm + j * COLUMN)
    for (let k: usize = 0; k < j; k++) {
      const lr = v128.load64_splat(l + k * COLUMN + 8 * j)
      const li = v128.load64_splat(l + lIm + k * COLUMN + 8 * j)
      const xr = v128.load(x + k * COLUMN)
      const xi = v128.load(x + xIm + k * COLUMN)
      re = minusProduct(minusProduct(re, xr, lr), xi, li)
      im = plusProduct(minusProduct(im, xi, lr), xr, li)
    }
    const reciprocal = v128.load64_splat(l + j * COLUMN + 8 * j)
    v128.store(x + j * COLUMN, f64x2.mul(re, reciprocal))
    v128.store(x + xIm + j * COLUMN, f64x2.mul(im, reciprocal))
  }
}

/** Finishes columns `col` to `col` + 3 of the strip `x` of X L⁻ᴴ, given the earlier ones and the strip `l` at row `col`. */
export function solveSquare(x: usize, xIm: usize, l: usize, lIm: usize, col: usize, complex: bool): void {
  const out = x + col * COLUMN
  const diagonal = l + col * COLUMN
  if (complex) {
    complexSquare(out, xIm, x, xIm, l, lIm, col)
    solveComplexRows(out, xIm, diagonal, lIm)
    solveComplexRows(out + 16, xIm, diagonal, lIm)
  } else {
    square(out, out, x, l, col)
    solveRealRows(out, diagonal)
    solveRealRows(out + 16, diagonal)
  }
}

/** B ← B L⁻ᴴ */
export function simdSolveRight(b: usize, l: usize, rows: usize, cols: usize, complex: bool): void {
  const bIm = planeBytes(rows, cols, false)
  const lIm = planeBytes(cols, cols, true)
  for (let col: usize = 0; col < cols; col += 4)
    for (let row: usize = 0; row < rows; row += 4)
      solveSquare(b + stripOffset(row, cols, false), bIm, l + stripOffset(col, cols, true), lIm, col, complex)
}

function factorSquare(l: usize, im: usize, complex: bool): bool {
  for (let j: usize = 0; j < 4; j++) {
    let reciprocal: f64 = 0
    for (let i = j; i < 4; i++) {
      const entry = l + j * COLUMN + 8 * i
      let sumRe = load<f64>(entry)
      let sumIm = complex ? load<f64>(entry + im) : 0
      for (let column = l; column < l + j * COLUMN; column += COLUMN) {
        const ar = load<f64>(column + 8 * i)
        const br = load<f64>(column + 8 * j)
        sumRe -= ar * br
        if (!complex) continue
        const ai = load<f64>(column + im + 8 * i)
        const bi = load<f64>(column + im + 8 * j)
        sumRe -= ai * bi
        sumIm -= ai * br - ar * bi
      }
      if (i === j) {
        if (!(sumRe > 0)) return false
        reciprocal = 1 / sqrt(sumRe)
      }
      store<f64>(entry, i === j ? reciprocal : sumRe * reciprocal)
      if (complex) store<f64>(entry + im, sumIm * reciprocal)
    }
  }
  return true
}

/** A ← L with A = L Lᴴ and 1 / L_jj on the diagonal. False if A is not positive definite. */
export function simdFactor(a: usize, size: usize, complex: bool): bool {
  const im = planeBytes(size, size, true)
  for (let col: usize = 0; col < size; col += 4) {
    const strip = a + stripOffset(col, size, true)
    const diagonal = strip + col * COLUMN
    if (complex) complexSquare(diagonal, im, strip, im, strip, im, col)
    else square(diagonal, diagonal, strip, strip, col)
    if (!factorSquare(diagonal, im, complex)) return false
    for (let row = col + 4; row < size; row += 4)
      solveSquare(a + stripOffset(row, size, true), im, strip, im, col, complex)
  }
  return true
}
