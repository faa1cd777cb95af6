/** Where each of `count` ranges starts when they follow each other, and then where the last one ends. */
export function offsetsOf(count: number, lengthOf: (index: number) => number): Int32Array {
  const offsets = new Int32Array(count + 1)
  for (let index = 0; index < count; index++) offsets[index + 1] = lengthOf(index)
  return accumulate(offsets)
}

/** Turns lengths that start at index 1 into offsets, in place. */
export function accumulate(lengths: Int32Array): Int32Array {
  for (let at = 1; at < lengths.length; at++) {
    lengths[at] += lengths[at - 1]
    if (lengths[at] < 0) throw new RangeError('The matrix is too large to index.')
  }
  return lengths
}

export function longestRange(offsets: Int32Array): number {
  let longest = 0
  for (let at = 1; at < offsets.length; at++) longest = Math.max(longest, offsets[at] - offsets[at - 1])
  return longest
}
