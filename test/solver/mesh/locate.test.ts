import { describe, expect, test } from 'vitest'
import { CellLocator } from '../../../src/solver/mesh/locate.ts'
import { cellCount, vertexCount } from '../../../src/solver/mesh/mesh.ts'
import { buildShape } from '../../../src/solver/problem/shapes.ts'
import { buildTopology, NONE, sideVertex } from '../../../src/solver/mesh/topology.ts'
import {
  cellPoints,
  centreOf,
  combine,
  gradeTowards,
  irregularBox,
  pointOf,
  randomNumbers,
  range,
  shuffled,
  unitBox,
} from './support.ts'

describe.each([2, 3])('in %iD', (dim) => {
  const random = randomNumbers(dim)

  test('a point of each cell is found, on a mesh graded by a million', () => {
    const mesh = gradeTowards(unitBox(dim, 2), (3 ** dim - 1) / 2, 20 * dim)
    const locator = new CellLocator(mesh)
    for (const cell of shuffled(range(cellCount(mesh)), random)) {
      const weights = range(dim + 1).map(() => 1e-3 + random())
      const barycentric = weights.map((weight) => weight / weights.reduce((a, b) => a + b))
      const found = locator.find(combine(cellPoints(mesh, cell), barycentric))
      expect(found.cell).toBe(cell)
      expect(Math.hypot(...barycentric.map((weight, corner) => weight - found.barycentric[corner]))).toBeLessThan(1e-8)
    }
  })

  test('a shared face or vertex belongs to the lowest cell, whatever was asked before', () => {
    const mesh = irregularBox(dim, 3, random)
    const locator = new CellLocator(mesh)
    const cellOf = (slot) => Math.floor(slot / (dim + 1))
    buildTopology(mesh).twins.forEach((twin, side) => {
      const middle = centreOf(range(dim).map((corner) => pointOf(mesh, sideVertex(mesh, side, corner))))
      locator.find(centreOf(cellPoints(mesh, cellOf(side))))
      expect(locator.find(middle).cell).toBe(cellOf(twin === NONE ? side : Math.min(side, twin)))
    })
    for (const vertex of range(vertexCount(mesh)))
      expect(locator.find(pointOf(mesh, vertex)).cell).toBe(cellOf(mesh.cells.indexOf(vertex)))
  })

  test.each([1e-6, 1, 1e6])(
    'a point just outside a mesh of size %d is moved onto it; one further out is not',
    (size) => {
      const box = irregularBox(dim, 3, random)
      const mesh = { ...box, coordinates: box.coordinates.map((x) => x * size) }
      const locator = new CellLocator(mesh)
      for (const inside of [range(dim - 1).map(random), Array(dim - 1).fill(0)]) {
        const beyond = (gap) => [1 + gap, ...inside].map((x) => x * size)
        const { cell, barycentric } = locator.find(beyond(1e-7))
        expect(Math.min(...barycentric)).toBeGreaterThanOrEqual(0)
        const moved = combine(cellPoints(mesh, cell), barycentric).map((x) => x / size)
        expect(moved).toEqual([expect.closeTo(1, 12), ...inside.map((x) => expect.closeTo(x, 6))])
        expect(locator.find(beyond(1e-5))).toBeUndefined()
      }
    },
  )
})

test('holes and points that are not numbers hold nothing', () => {
  const locator = new CellLocator(buildShape({ shape: 'annulus' }))
  expect(locator.find([1.5, 0.1])).toBeDefined()
  for (const point of [[0, 0], [0.69, 0.69], [1.5, 1.5], [NaN, 0.1], [1.5, Infinity], [1.5]])
    expect(locator.find(point)).toBeUndefined()
})

test('a result outlives the next query', () => {
  const locator = new CellLocator(unitBox(2, 1))
  const first = locator.find([0.75, 0.25])
  locator.find([0.1, 0.8])
  expect(first).toEqual({ cell: 0, barycentric: Float64Array.of(0.25, 0.5, 0.25) })
})
