/** The bytes of one column of a strip, and of a 4 × 4 square. */
export const COLUMN: usize = 32
export const SQUARE: usize = 128

/** Where the strip that starts at `row` begins, in a lower triangle or in a rectangle of `cols` columns. */
export function stripOffset(row: usize, cols: usize, lower: bool): usize {
  return lower ? 4 * row * (row + 4) : 8 * row * cols
}

export function planeBytes(rows: usize, cols: usize, lower: bool): usize {
  return stripOffset(rows, cols, lower)
}

/** i · z, for a complex number held as (re, im). */
export function timesI(z: v128): v128 {
  return f64x2.mul(v128.shuffle<f64>(z, z, 1, 0), f64x2(-1, 1))
}

/** sum + a · b */
export function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b))
}

/** sum − a · b */
export function minusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(a, b))
}
