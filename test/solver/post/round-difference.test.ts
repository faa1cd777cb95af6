import { describe, expect, test } from 'vitest'
import { simplexRule } from '../../../src/solver/element/quadrature.ts'
import { cellCount } from '../../../src/solver/mesh/mesh.ts'
import { CellValues } from '../../../src/solver/space/cell-values.ts'
import { straightened } from '../../../src/solver/mesh/curvature.ts'
import { refineUniformly } from '../../../src/solver/mesh/uniform.ts'
import { l2Difference } from '../../../src/solver/post/difference.ts'
import { ResultScene } from '../../../src/solver/post/result-scene.ts'
import { QUARTER_RING_MEASURE, quarterRing } from '../mesh/curved.ts'
import { gradeTowards, range } from '../mesh/support.ts'
import { ring, shell } from './round.ts'
import { project, subjectOf, verticesOf, worst } from './support.ts'

const linear = (x, y, z) => [x + 2 * y - z]
const faceted = (dim, around, options?) => straightened(ring(dim, around, 2, options))

/** The drawn difference of one linear function on two meshes, by vertex. */
function drawn(own, other) {
  const [field, subtract] = [own, other].map((mesh) => project(mesh, mesh.curvature?.order ?? 1, linear))
  const focus = { centre: [0, 0, 0], radius: 40 }
  const { surface } = new ResultScene(subjectOf(field, { subtract })).draw({ quantity: 'real', time: 0, focus })
  return verticesOf(surface).map((point, vertex) => ({ point, value: surface.values[2 * vertex] }))
}

describe.each([2, 3])('in %iD', (dim) => {
  const turned = { turn: 0.21 }
  const refined = (mesh) => refineUniformly(mesh).mesh

  test.each([
    ['straight and straight', faceted(dim, 8), faceted(dim, 11, turned)],
    ['straight and curved', faceted(dim, 8), ring(dim, 10, 3, turned)],
    ['curved and curved', ring(dim, 8, 2), ring(dim, 9, 4, turned)],
    ['coarse and fine', faceted(dim, 7), ring(dim, 40, 2, { across: 4 })],
    ['refined facets and curved', gradeTowards(refined(faceted(dim, 8)), 0, 9), ring(dim, 12, 2, turned)],
  ])('the drawn difference has no holes on round walls: %s', (_, a, b) => {
    for (const points of [drawn(a, b), drawn(b, a)])
      expect(points.filter(({ value }) => Number.isNaN(value))).toEqual([])
  })

  test('a field is extrapolated over the slivers', () => {
    expect(worst(drawn(ring(dim, 10, 3, turned), faceted(dim, 12)), ({ value }) => value)).toBeLessThan(1e-5)
  })

  test.each([
    ['curved', 1.97, (options) => ring(dim, 10, 4, options)],
    ['faceted', 1.7, (options) => faceted(dim, 12, options)],
  ])('a %s wall that is truly elsewhere leaves its gap', (_, radius, make) => {
    const points = drawn(ring(dim, 9, 4), make({ radii: [1, radius] }))
    const onWall = points.filter(({ point: [x, y] }) => Math.hypot(x, y) > 1.999)
    expect(onWall.length).toBeGreaterThan(20)
    expect(onWall.filter(({ value }) => !Number.isNaN(value))).toEqual([])
  })

  test('the norm is exact for nested curved meshes, each in places the finer', () => {
    const root = quarterRing(dim, 1, 3)
    const [a, b] = [0, 2 ** dim - 1].map((vertex) => gradeTowards(root, vertex, 4))
    const [x, zero] = [project(a, 3, (x) => [x]), project(b, 1, () => [0])]
    // The same integral on the unrefined mesh, which needs no search. It is near ∫ x² over the true quarter ring.
    const exact = Math.sqrt(squaredNormOf(project(root, 3, (x) => [x])))
    expect(exact ** 2 / ((15 * Math.PI) / 16)).toBeCloseTo(1, 1)
    expect(l2Difference(x, zero).l2Difference).toBeCloseTo(exact, 11)
    expect(l2Difference(zero, x)).toMatchObject({ l2Difference: expect.closeTo(exact, 11), overlap: { a: 1, b: 1 } })
    expect(
      l2Difference(
        x,
        project(b, 3, (x) => [x]),
      ).l2Difference,
    ).toBeLessThan(1e-10)
  })
})

function squaredNormOf(field) {
  const values = new CellValues(field, simplexRule(field.mesh.dim, 20))
  return range(cellCount(field.mesh)).reduce((sum, cell) => sum + values.moveTo(cell).squaredNorm(), 0)
}

test('a faceted sphere and a curved one leave no holes', () => {
  const [a, b] = [straightened(shell(2)), shell(3)]
  for (const points of [drawn(a, b), drawn(b, a)]) expect(points.filter(({ value }) => Number.isNaN(value))).toEqual([])
})

test('meshes with the same corners and other shapes overlap only where they truly do', () => {
  const curved = quarterRing(2, [1, 2], 6)
  const { l2Difference: difference, overlap } = l2Difference(
    project(curved, 1, () => [3]),
    project(straightened(curved), 1, () => [1]),
  )
  // The two outer chords, and the inner arc.
  const common = 2 * Math.SQRT2 - Math.PI / 4
  expect(overlap.a).toBeCloseTo(common / QUARTER_RING_MEASURE, 2.7)
  expect(overlap.b).toBeCloseTo(common / (1.5 * Math.SQRT2), 2.7)
  expect(difference / (2 * Math.sqrt(common))).toBeCloseTo(1, 3)
})

test('a curved wall gains nothing in overlap from the reach that probes have', () => {
  const [a, b] = [2, 1.99].map((outer) => project(ring(2, 8, 5, { radii: [1, outer] }), 1, () => [1]))
  expect(l2Difference(a, b).overlap.a).toBeCloseTo((1.99 ** 2 - 1) / 3, 3)
})
