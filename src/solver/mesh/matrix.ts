// Small dense matrices, stored by rows.

/** a·b, where a has `inner` columns and b as many rows. Zeros in a cost little. */
export function multiply(
  a: Float64Array,
  b: Float64Array,
  inner: number,
  out: Float64Array = new Float64Array((a.length / inner) * (b.length / inner)),
): Float64Array {
  const columns = (b.length / inner) | 0
  out.fill(0)
  for (let at = 0, first = 0; at < a.length; first += columns) {
    for (let row = 0; row < inner; row++) {
      const factor = a[at++]
      if (factor === 0) continue
      for (let column = 0; column < columns; column++) out[first + column] += factor * b[row * columns + column]
    }
  }
  return out
}

/** By Gauss–Jordan elimination with row pivoting. */
export function inverted(matrix: Float64Array, size: number): Float64Array {
  const rows = Array.from({ length: size }, (_, index) => {
    const row = new Float64Array(2 * size)
    row.set(matrix.subarray(index * size, (index + 1) * size))
    row[size + index] = 1
    return row
  })
  for (let step = 0; step < size; step++) {
    let best = step
    for (let row = step; row < size; row++) if (Math.abs(rows[row][step]) > Math.abs(rows[best][step])) best = row
    const pivot = rows[best].map((entry) => entry / rows[best][step])
    rows[best] = rows[step]
    rows[step] = pivot
    for (const row of rows) {
      const factor = row[step]
      if (row === pivot || factor === 0) continue
      for (let column = step; column < 2 * size; column++) row[column] -= factor * pivot[column]
    }
  }
  const inverse = new Float64Array(size * size)
  rows.forEach((row, index) => inverse.set(row.subarray(size), index * size))
  return inverse
}

/** Writes the cofactors of the 3 × 3 matrix that starts at `m[at]`, at the same place of `out`. */
export function findCofactors(m: Float64Array, out: Float64Array, at = 0): Float64Array {
  for (let row = 0; row < 9; row += 3) {
    const a = at + ((row + 3) % 9)
    const b = at + ((row + 6) % 9)
    out[at + row] = m[a + 1] * m[b + 2] - m[a + 2] * m[b + 1]
    out[at + row + 1] = m[a + 2] * m[b] - m[a] * m[b + 2]
    out[at + row + 2] = m[a] * m[b + 1] - m[a + 1] * m[b]
  }
  return out
}
