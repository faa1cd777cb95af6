/**
 * The fewest cells that hold a share `fraction` of Σ η_K² (Dörfler marking), in ascending order.
 * `indicators` holds η_K². Of equal cells the lower-numbered are taken, and none is taken if all are zero.
 */
export function markBulk(indicators: Float64Array, fraction: number): Uint32Array {
  if (!(fraction > 0 && fraction <= 1)) throw new RangeError(`The fraction to mark must be in (0, 1], not ${fraction}.`)
  const ascending = indicators.toSorted()
  const total = ascending.reduce((sum, indicator) => sum + indicator, 0)
  if (!Number.isFinite(total) || ascending[0] < 0) throw new RangeError('Indicators must be finite and not negative.')
  if (total === 0) return new Uint32Array(0)

  // Counted from the small end, so that rounding cannot hide a small cell from a fraction of 1.
  const spare = total - fraction * total
  let unmarked = 0
  for (let sum = ascending[0]; sum <= spare && unmarked < ascending.length - 1;) sum += ascending[++unmarked]
  const threshold = ascending[unmarked]
  let ties = ascending.lastIndexOf(threshold) + 1 - unmarked

  const marked = new Uint32Array(indicators.length - unmarked)
  for (let cell = 0, count = 0; count < marked.length; cell++)
    if (indicators[cell] > threshold || (indicators[cell] === threshold && ties-- > 0)) marked[count++] = cell
  return marked
}
