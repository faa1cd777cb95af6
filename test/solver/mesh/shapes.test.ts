import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { InputError } from '../../../src/solver/input-error.ts'
import { describeMesh } from '../../../src/solver/mesh/describe.ts'
import { cellCount } from '../../../src/solver/mesh/mesh.ts'
import { buildShape } from '../../../src/solver/problem/shapes.ts'
import { cellPoints, centreOf, expectWellFormed, pointOf, range, unitBox } from './support.ts'

const pointsOn = (mesh, name) =>
  Array.from(mesh.boundaries.find((group) => group.name === name).facets, (vertex) => pointOf(mesh, vertex))

test.each([
  [{ shape: 'box', min: [-1, 0.1], max: [2, 0.3], cells: [3, 7] }, 42, 0.6, { xmin: 0.2, xmax: 0.2, ymin: 3, ymax: 3 }],
  [
    { shape: 'box', min: [0, 0, 1], max: [1, 2, 4], cells: [2, 1, 3] },
    36,
    6,
    { xmin: 6, xmax: 6, ymin: 3, ymax: 3, zmin: 2, zmax: 2 },
  ],
  [{ shape: 'lshape' }, 96, 3, { corner: 2, outer: 6 }],
  [{ shape: 'lshape', cells: 49 }, 6 * 49 ** 2, 3, { corner: 2, outer: 6 }],
  [{ shape: 'lprism', cells: 3 }, 486, 3, { corner: 2, outer: 6, bottom: 3, top: 3 }],
  [{ shape: 'fichera' }, 336, 7, { corner: 3, outer: 21 }],
])('%j has the right size and names each outer facet once', (shape, cells, measure, sides) => {
  const mesh = buildShape(shape)
  const description = describeMesh(mesh)
  expectWellFormed(mesh)
  expect(description).toMatchObject({
    cells,
    measure: expect.closeTo(measure, 10),
    unnamedFacets: 0,
    regions: [{ name: 'domain', cells }],
    boundaries: Object.entries(sides).map(([name, size]) => ({ name, measure: expect.closeTo(size, 10) })),
  })
  expect(description.boundaries.reduce((sum, { facets }) => sum + facets, 0)).toBe(description.outerFacets)
})

test.each([2, 3])('every cell of a %iD block holds its diagonal from min to max', (dim) => {
  const mesh = unitBox(dim, 1)
  for (const cell of range(cellCount(mesh)))
    expect(cellPoints(mesh, cell)).toEqual(expect.arrayContaining([Array(dim).fill(0), Array(dim).fill(1)]))
})

test('the sides of a box lie exactly where their names say', () => {
  const box = { shape: 'box', min: [0.1, -0.7, 1e-3], max: [0.3, 0.1, 0.7], cells: [3, 7, 2] }
  const mesh = buildShape(box)
  for (const [axis, name] of ['x', 'y', 'z'].entries())
    for (const end of ['min', 'max'])
      expect(new Set(pointsOn(mesh, name + end).map((point) => point[axis]))).toEqual(new Set([box[end][axis]]))
})

test.each([
  ['lshape', ([x, y]) => x >= 0 && y <= 0],
  ['lprism', ([x, y]) => x >= 0 && y <= 0],
  ['fichera', (point) => point.every((x) => x >= 0)],
])('%s leaves out the right part, and `corner` lines it', (shape, isInHole) => {
  const mesh = buildShape({ shape })
  expect(range(cellCount(mesh)).some((cell) => isInHole(centreOf(cellPoints(mesh, cell))))).toBe(false)
  expect(pointsOn(mesh, 'corner').every(isInHole)).toBe(true)
})

test('the prism stands on `bottom`', () => {
  const mesh = buildShape({ shape: 'lprism' })
  expect(pointsOn(mesh, 'bottom').every(([, , z]) => z === 0)).toBe(true)
  expect(pointsOn(mesh, 'top').every(([, , z]) => z === 1)).toBe(true)
})

describe('an annulus', () => {
  const polygonArea = (radius, sides) => (sides / 2) * radius ** 2 * Math.sin((2 * Math.PI) / sides)
  const radii = fc.record({ inner: fc.constantFrom(1e-3, 1, 40), ratio: fc.constantFrom(1.05, 1.3, 2, 3, 10, 1000) })

  test('has radii 1 and 2 unless told', () => {
    const mesh = buildShape({ shape: 'annulus' })
    for (const point of pointsOn(mesh, 'inner')) expect(Math.hypot(...point)).toBeCloseTo(1, 14)
    for (const point of pointsOn(mesh, 'outer')) expect(Math.hypot(...point)).toBeCloseTo(2, 14)
  })

  test('fills the space between two polygons once, in the layers asked for', () => {
    const property = fc.property(radii, fc.integer({ min: 1, max: 7 }), ({ inner, ratio }, cells) => {
      const mesh = buildShape({ shape: 'annulus', inner, outer: inner * ratio, cells })
      const { measure, boundaries, unnamedFacets, vertices } = describeMesh(mesh)
      expectWellFormed(mesh)
      expect(unnamedFacets).toBe(0)
      const area = polygonArea(inner * ratio, boundaries[1].facets) - polygonArea(inner, boundaries[0].facets)
      expect(measure / area).toBeCloseTo(1, 10)
      const rings = new Set(range(vertices).map((vertex) => Math.fround(Math.hypot(...pointOf(mesh, vertex)))))
      expect(rings.size).toBe(cells + 1)
    })
    fc.assert(property, { seed: 1, numRuns: 40 })
  })

  test.each([1.05, 1.5, 2, 5, 30, 1e4])('has well-shaped cells out to radius %d', (outer) => {
    expect(describeMesh(buildShape({ shape: 'annulus', outer })).quality.min).toBeGreaterThan(0.6)
  })
})

test.each([
  [{ shape: 'box', min: [0, 0], max: [1, 1, 1], cells: [1, 1] }, /^mesh\.max has 3 numbers/],
  [{ shape: 'box', min: [0, 0, 0], max: [1, 1, 1], cells: [1, 1] }, /^mesh\.cells has 2 numbers/],
  [{ shape: 'box', min: [0, 1], max: [1, 1], cells: [1, 1] }, /^mesh\.max\[1\] must be above/],
  [{ shape: 'box', min: [1e15, 0], max: [1e15 + 1, 1], cells: [100, 1] }, /^mesh\.cells: rounding/],
  [{ shape: 'box', min: [0, 0], max: [1, 1], cells: [1e5, 1e5] }, /^mesh\.cells: .* 20,000,000,000 cells/],
  [{ shape: 'lshape', cells: 1e12 }, /^mesh\.cells: .* limit/],
  [{ shape: 'lprism', cells: 200 }, /^mesh\.cells: .* limit/],
  [{ shape: 'fichera', cells: 100 }, /^mesh\.cells: .* 42,000,000 cells/],
  [{ shape: 'annulus', inner: 3 }, /^mesh\.outer must be above mesh\.inner, 3, but is 2/],
  [{ shape: 'annulus', cells: 1e12 }, /^mesh\.cells: .* limit/],
  [{ shape: 'annulus', outer: 1 + 1e-9 }, /^mesh\.cells: .* limit/],
])('%j is refused', (shape, message) => {
  expect(() => buildShape(shape)).toThrow(InputError)
  expect(() => buildShape(shape)).toThrow(message)
})
