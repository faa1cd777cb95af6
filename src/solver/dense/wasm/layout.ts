import { COLUMN, minusProduct, planeBytes, stripOffset } from './strips'

/** Adds scale · a row-major rectangle to one plane of a block, at (row, col). What lies above a diagonal is dropped. */
export function addRectangle(
  plane: usize,
  planeCols: usize,
  lower: bool,
  row: usize,
  col: usize,
  source: usize,
  rows: usize,
  cols: usize,
  scale: f64,
): void {
  for (const last = row + rows; row < last; row++, source += 8 * cols) {
    let out = plane + stripOffset(row & ~3, planeCols, lower) + col * COLUMN + 8 * (row & 3)
    const width = lower ? min(cols, row + 1 - col) : cols
    for (let at = source, end = source + 8 * width; at < end; at += 8, out += COLUMN)
      store<f64>(out, load<f64>(out) + scale * load<f64>(at))
  }
}

/** Copies a block to or from the layout of BLAS: by columns, with complex entries as pairs. */
function convert(block: usize, matrix: usize, rows: usize, cols: usize, lower: bool, complex: bool, out: bool): void {
  const im = planeBytes(rows, cols, lower)
  const entry: usize = complex ? 16 : 8
  // Four columns at a time, so that both sides use whole cache lines.
  for (let first: usize = 0; first < cols; first += 4) {
    for (let row = lower ? first : 0; row < rows; row += 4) {
      for (let part: usize = 0; part < 8; part++) {
        const inBlock = block + stripOffset(row, cols, lower) + first * COLUMN + 16 * part
        const inMatrix = matrix + entry * ((first + (part >> 1)) * rows + row + 2 * (part & 1))
        if (!complex) {
          v128.store(out ? inMatrix : inBlock, v128.load(out ? inBlock : inMatrix))
          continue
        }
        const a = v128.load(out ? inBlock : inMatrix)
        const b = v128.load(out ? inBlock + im : inMatrix + 16)
        v128.store(out ? inMatrix : inBlock, v128.shuffle<f64>(a, b, 0, 2))
        v128.store(out ? inMatrix + 16 : inBlock + im, v128.shuffle<f64>(a, b, 1, 3))
      }
    }
  }
}

export function toColumnMajor(block: usize, matrix: usize, rows: usize, cols: usize, lower: bool, complex: bool): void {
  convert(block, matrix, rows, cols, lower, complex, true)
}

export function fromColumnMajor(
  block: usize,
  matrix: usize,
  rows: usize,
  cols: usize,
  lower: bool,
  complex: bool,
): void {
  convert(block, matrix, rows, cols, lower, complex, false)
}

/** A −= B diag(factors), for real rectangles. */
export function subtractScaledColumns(a: usize, b: usize, factors: usize, rows: usize, cols: usize): void {
  for (let strip: usize = 0; strip < rows; strip += 4) {
    for (let col: usize = 0; col < cols; col++, a += COLUMN, b += COLUMN) {
      const factor = v128.load64_splat(factors + 8 * col)
      v128.store(a, minusProduct(v128.load(a), factor, v128.load(b)))
      v128.store(a, minusProduct(v128.load(a, 16), factor, v128.load(b, 16)), 16)
    }
  }
}
