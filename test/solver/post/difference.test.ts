import { describe, expect, test } from 'vitest'
import { valueAt } from '../../../src/solver/space/point-values.ts'
import { InputError } from '../../../src/solver/input-error.ts'
import { buildShape } from '../../../src/solver/problem/shapes.ts'
import { refineUniformly } from '../../../src/solver/mesh/uniform.ts'
import { l2Difference } from '../../../src/solver/post/difference.ts'
import { gradeTowards, irregularBox, randomNumbers, unitBox } from '../mesh/support.ts'
import { project } from './support.ts'

const box = (min, max, n) => buildShape({ shape: 'box', min, max, cells: min.map(() => n) })

describe.each([2, 3])('in %iD', (dim) => {
  test('a field differs from itself by nothing, though it jumps between cells', () => {
    const field = project(irregularBox(dim, 3, randomNumbers(1)), 2, (x, y, _z, cell) => [Math.sin(cell) + x, y * y])
    const { l2Difference: difference, overlap } = l2Difference(field, field)
    expect(difference).toBeLessThan(1e-13)
    expect(overlap).toEqual({ a: 1, b: 1 })
  })

  test('it is exact where each mesh is in places the finer one', () => {
    const root = unitBox(dim, 2)
    const a = project(gradeTowards(root, 0, 9), 2, (x, y) => [x < 0.5 ? x * x : 0, y])
    const b = project(gradeTowards(root, 3 ** dim - 1, 9), 1, (_x, y) => [0, y < 0.5 ? y : y + 3])
    // ∫ x⁴ over x < ½ is 1/160, and the imaginary parts differ by 3 on half of the domain.
    const exact = Math.sqrt(1 / 160 + 9 / 2)
    expect(l2Difference(a, b).l2Difference).toBeCloseTo(exact, 11)
    expect(l2Difference(b, a).l2Difference).toBeCloseTo(exact, 11)
    expect(l2Difference(a, b).relativeDifference).toBeCloseTo(exact / Math.sqrt(1 / 160 + 1 / 3), 11)
  })

  test('it sees a difference that lies in a few tiny cells', () => {
    const coarse = unitBox(dim, 1)
    let fine = coarse
    for (let round = 0; round < 3; round++) fine = refineUniformly(fine).mesh
    const spike = project(fine, 1, (_x, _y, _z, cell) => [cell === 5 ? 1 : 0])
    const cells = fine.cells.length / (dim + 1)
    expect(
      l2Difference(
        project(coarse, 1, () => [0]),
        spike,
      ).l2Difference,
    ).toBeCloseTo(Math.sqrt(1 / cells), 12)
  })

  test('across unrelated meshes it has three digits, jumps and all', () => {
    const a = project(unitBox(dim, 3), 1, (x) => [x < 1 / 3 ? 1 : 0])
    const b = project(unitBox(dim, 4), 2, (x) => [x < 1 / 2 ? 1 : 0, x * x])
    const { l2Difference: difference, overlap } = l2Difference(a, b)
    expect(difference / Math.sqrt(1 / 6 + 1 / 5)).toBeCloseTo(1, 3)
    expect(overlap).toEqual({ a: 1, b: 1 })
  })

  test('two approximations of a wave differ as they do on a mesh that refines both', () => {
    const wave = (x, y, z) => [Math.cos(5 * x + 3 * y + 2 * z), Math.sin(5 * x + 3 * y + 2 * z)]
    const [a, b] = [4, 6].map((n) => project(unitBox(dim, n), 1, wave))
    const refined = project(unitBox(dim, 12), 1, (x, y, z) => Object.values(valueAt(b, [x, y, z]).u))
    expect(Math.abs(l2Difference(a, b).l2Difference / l2Difference(a, refined).l2Difference - 1)).toBeLessThan(1e-3)
  })

  test('it keeps to the common part, and says how large that is', () => {
    const a = project(unitBox(dim, 3), 1, () => [3])
    const b = project(box([0.6, 0, 0].slice(0, dim), [2.6, 1, 1].slice(0, dim), 4), 1, () => [1])
    const { l2Difference: difference, relativeDifference, overlap } = l2Difference(a, b)
    expect(difference / (2 * Math.sqrt(0.4))).toBeCloseTo(1, 2)
    expect(relativeDifference).toBeCloseTo(2 / 3, 10)
    expect(overlap.a).toBeCloseTo(0.4, 2)
    expect(overlap.b).toBeCloseTo(0.2, 2)
  })
})

test('the same domain overlaps wholly, whatever its meshes', () => {
  const [a, b] = [unitBox(2, 3), gradeTowards(irregularBox(2, 5, randomNumbers(2)), 7, 6)].map((mesh) =>
    project(mesh, 1, (x) => [x]),
  )
  expect(l2Difference(a, b).overlap).toEqual({ a: 1, b: 1 })
})

test('a zero field has a finite relative difference', () => {
  const [zero, one] = [0, 1].map((value) => project(unitBox(2, 1), 1, () => [value]))
  expect(l2Difference(zero, zero).relativeDifference).toBe(0)
  expect(l2Difference(zero, one).relativeDifference).toBeCloseTo(1, 12)
})

test('what cannot be compared is refused', () => {
  const [square, cube, far] = [unitBox(2, 1), unitBox(3, 1), box([2, 2], [3, 3], 1)].map((mesh) =>
    project(mesh, 1, () => [1]),
  )
  expect(() => l2Difference(square, cube)).toThrow(new InputError('A 2D result cannot be compared with a 3D one.'))
  expect(() => l2Difference(square, far)).toThrow(/do not overlap/)
})
