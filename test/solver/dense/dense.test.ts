import { describe, expect, test } from 'vitest'
import { complex, minus, plus, times } from '../../../src/solver/complex.ts'
import { BlasKernels } from '../../../src/solver/dense/blas/blas-kernels.ts'
import { findBlas, probeBlas } from '../../../src/solver/dense/blas/find-blas.ts'
import { faultOf } from '../../../src/solver/dense/blas/self-test.ts'
import { Breakdown, SimdKernels } from '../../../src/solver/dense/kernels.ts'
import { loneThread } from '../../../src/solver/threads/thread.ts'
import { systemBlas } from './system-blas.ts'

const { workspace } = loneThread()
const { numbers } = workspace
const conj = ({ re, im }) => complex(re, -im)
const matrix = (rows, cols, entry) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => entry(i, j)))
const timesAdjoint = (a, b) =>
  matrix(a.length, b.length, (i, j) =>
    a[i].reduce((sum, entry, k) => plus(sum, times(entry, conj(b[j][k]))), complex(0)),
  )
const adjoint = (a) => matrix(a[0].length, a.length, (i, j) => conj(a[j][i]))
const distance = (a, b) =>
  Math.max(...a.flatMap((row, i) => row.map((entry, j) => Math.hypot(entry.re - b[i][j].re, entry.im - b[i][j].im))))

function blockOf(entries, lower, isComplex) {
  const [rows, cols] = [entries.length, entries[0].length]
  const block = workspace.allocateBlock(rows, cols, lower).reshape(rows, cols, lower, isComplex)
  matrix(rows, cols, (i, j) => {
    if (lower && j > (i | 3)) return
    numbers[block.entry(i, j)] = entries[i][j].re
    if (isComplex) numbers[block.entry(i, j) + block.plane] = entries[i][j].im
  })
  return block
}
const entryAt = (block, i, j) =>
  complex(numbers[block.entry(i, j)], block.complex ? numbers[block.entry(i, j) + block.plane] : 0)
const entriesOf = (block) =>
  matrix(block.rows, block.cols, (i, j) =>
    block.lower && j > (i | 3) ? conj(entryAt(block, j, i)) : entryAt(block, i, j),
  )
const factorOf = (block) =>
  matrix(block.rows, block.rows, (i, j) =>
    j > i ? complex(0) : j < i ? entryAt(block, i, j) : complex(1 / entryAt(block, i, i).re),
  )

describe.each([false, true])('with complex = %s', (isComplex) => {
  const noise = (rows, cols, seed, hasImaginary = isComplex) =>
    matrix(rows, cols, (i, j) =>
      complex(Math.sin(seed + 7 * i * i + 3 * j * j + i * j), hasImaginary ? Math.cos(seed * i + j * j) : 0),
    )
  const positiveDefinite = (size) => timesAdjoint(noise(size, 2 * size, 1), noise(size, 2 * size, 1))

  describe.for([
    { name: 'SIMD', size: 4 },
    { name: 'SIMD', size: 28 },
    { name: 'BLAS', size: 88 },
  ])('the $name kernels of size $size', ({ name, size }) => {
    const kernelTest = test.skipIf(name === 'BLAS' && !systemBlas)
    const kernels = () => (name === 'BLAS' ? new BlasKernels(workspace, systemBlas) : new SimdKernels(workspace))

    kernelTest('factorise and solve', () => {
      const [a, b] = [positiveDefinite(size), noise(size + 8, size, 2)]
      const [factor, panel] = [blockOf(a, true, isComplex), blockOf(b, false, isComplex)]
      kernels().factor(factor)
      kernels().solveRight(panel, factor)
      expect(distance(timesAdjoint(factorOf(factor), factorOf(factor)), a)).toBeLessThan(1e-12)
      expect(distance(timesAdjoint(entriesOf(panel), factorOf(factor)), b)).toBeLessThan(1e-12)
    })

    kernelTest.each([false, true])('subtract a product, with lower = %s', (lower) => {
      const a = noise(size, size + 4, 3)
      const [b, c] = lower ? [a, positiveDefinite(size)] : [noise(size + 8, size + 4, 4), noise(size, size + 8, 5)]
      const [left, result] = [blockOf(a, false, isComplex), blockOf(c, lower, isComplex)]
      kernels().subtractProduct(result, left, lower ? left : blockOf(b, false, isComplex))
      const wanted = timesAdjoint(a, b).map((row, i) => row.map((entry, j) => minus(c[i][j], entry)))
      expect(distance(entriesOf(result), wanted)).toBeLessThan(1e-12)
    })

    kernelTest.each([-1, NaN])('report a pivot of %d', (pivot) => {
      const a = positiveDefinite(size)
      a[size - 2][size - 2] = complex(pivot)
      expect(() => kernels().factor(blockOf(a, true, isComplex))).toThrow(Breakdown)
    })
  })

  test('matrices act on complex vectors', () => {
    const vectorOf = ([row]) => {
      const at = workspace.allocate(2 * row.length)
      numbers.set(
        row.flatMap(({ re, im }) => [re, im]),
        at,
      )
      return at
    }
    const rowAt = (at, length) => matrix(1, length, (_, j) => complex(numbers[at + 2 * j], numbers[at + 2 * j + 1]))
    const apply = (a, x) =>
      timesAdjoint(
        x,
        a.map((row) => row.map(conj)),
      )
    const into = (length, act) => {
      const at = vectorOf(matrix(1, length, () => complex(0)))
      act(at)
      return rowAt(at, length)
    }
    const [a, s, x, y] = [noise(20, 12, 6), positiveDefinite(12), noise(1, 12, 7, true), noise(1, 20, 8, true)]
    const [block, lower] = [blockOf(a, false, isComplex), blockOf(s, true, isComplex)]
    expect(
      distance(
        into(20, (at) => workspace.addTimes(at, block, vectorOf(x), 1)),
        apply(a, x),
      ),
    ).toBeLessThan(1e-13)
    expect(
      distance(
        into(12, (at) => workspace.addAdjointTimes(at, block, vectorOf(y), 1)),
        apply(adjoint(a), y),
      ),
    ).toBeLessThan(1e-13)

    new SimdKernels(workspace).factor(lower)
    const solution = vectorOf(apply(s, x))
    workspace.wasm.solveLower(8 * solution, 8 * lower.at, 12, isComplex)
    workspace.wasm.solveAdjoint(8 * solution, 8 * lower.at, 12, isComplex)
    expect(distance(rowAt(solution, 12), x)).toBeLessThan(1e-13)
  })
})

describe('a library is ignored', () => {
  const wasm = new SimdKernels(workspace)
  const withProduct = (subtractProduct) => ({
    factor: wasm.factor.bind(wasm),
    solveRight: wasm.solveRight.bind(wasm),
    subtractProduct,
  })

  test('if one entry is wrong in the ninth digit', () => {
    const faulty = withProduct((c, a, b) => {
      wasm.subtractProduct(c, a, b)
      if (c.complex) numbers[c.entry(100, 50) + c.plane] += 1e-9
    })
    expect(faultOf(workspace, faulty, wasm)).toBe('wrong')
  })

  test.each([
    [1, 'slower'],
    [0.5, undefined],
  ])('if its products take %d of our time, as %s', (share, fault) => {
    let time = 0
    const taking = (ticks) =>
      withProduct((c, a, b) => {
        time += ticks
        wasm.subtractProduct(c, a, b)
      })
    expect(faultOf(workspace, taking(share), taking(1), () => time)).toBe(fault)
  })

  test('if it is not there', () => {
    expect(probeBlas('libnothing-of-this-name.so')).toBe('unavailable')
    expect(findBlas('libnothing-of-this-name.so')).toBeUndefined()
  })

  test.runIf(process.platform === 'linux')('if it fails when called', () => {
    expect(probeBlas('libm.so.6')).toBe('broken')
  })
})
