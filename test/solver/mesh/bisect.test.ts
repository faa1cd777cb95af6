import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { InputError } from '../../../src/solver/input-error.ts'
import { bisect } from '../../../src/solver/mesh/bisect.ts'
import { describeMesh } from '../../../src/solver/mesh/describe.ts'
import { cellCount, vertexCount } from '../../../src/solver/mesh/mesh.ts'
import {
  cellPoints,
  centreOf,
  expectRefines,
  gradeTowards,
  irregularBox,
  pointOf,
  randomNumbers,
  range,
  shuffled,
  unitBox,
} from './support.ts'

const someCells = (mesh, count, random) => Uint32Array.from(range(count), () => random() * cellCount(mesh))
const allCells = (mesh) => Uint32Array.from(range(cellCount(mesh)))

function middleOfLongestEdge(points) {
  const length = ([a, b]) => Math.hypot(...a.map((x, axis) => x - b[axis]))
  const edges = points.flatMap((a) => points.map((b) => [a, b]))
  return centreOf(edges.toSorted((a, b) => length(b) - length(a))[0])
}

describe.each([2, 3])('bisection in %iD', (dim) => {
  test('keeps volume, conformity and names, and splits every marked cell', () => {
    const property = fc.property(fc.nat(), fc.constantFrom(0, 0.3), fc.nat(30), (seed, jitter, count) => {
      const random = randomNumbers(seed)
      let mesh = irregularBox(dim, 5 - dim, random, jitter)
      for (let round = 0; round < 4; round++) {
        const marked = someCells(mesh, count, random)
        const before = structuredClone(mesh)
        const refinement = bisect(mesh, marked)
        const { parents } = refinement
        expect(mesh).toEqual(before)
        expectRefines(mesh, refinement)
        expect(marked.every((cell) => parents.lastIndexOf(cell) > parents.indexOf(cell))).toBe(true)
        mesh = refinement.mesh
      }
    })
    fc.assert(property, { seed: 4, numRuns: 12 })
  })

  test('stays conforming where the longest edges tie', () => {
    const property = fc.property(fc.nat(), (seed) => {
      const random = randomNumbers(seed)
      const box = irregularBox(dim, 2, random, 0)
      // Sheared so that each cell has several longest edges of exactly the same length.
      const shear = ([x, y, z]) => (dim === 2 ? [2 * x - y, 2 * y] : [x + y - z, x - y + z, y + z - x])
      const coordinates = Float64Array.from(range(vertexCount(box)).flatMap((vertex) => shear(pointOf(box, vertex))))
      let mesh = { ...box, coordinates }
      for (let round = 0; round < 4; round++) {
        const refinement = bisect(mesh, someCells(mesh, 5, random))
        expectRefines(mesh, refinement)
        mesh = refinement.mesh
      }
    })
    fc.assert(property, { seed: 5, numRuns: 8 })
  })

  test('cuts a marked cell at the middle of its longest edge', () => {
    const mesh = irregularBox(dim, 2, randomNumbers(6))
    for (const cell of allCells(mesh)) {
      const fine = bisect(mesh, Uint32Array.of(cell)).mesh
      const added = range(vertexCount(fine)).slice(vertexCount(mesh))
      expect(added.map((vertex) => pointOf(fine, vertex))).toContainEqual(middleOfLongestEdge(cellPoints(mesh, cell)))
    }
  })

  test('gives the same cells in whatever order they are marked', () => {
    const random = randomNumbers(7)
    const mesh = irregularBox(dim, 3, random)
    const marked = [...someCells(mesh, 12, random)]
    const [one, other] = [marked, shuffled(marked, random)].map((cells) => bisect(mesh, Uint32Array.from(cells)))
    expect(one.parents).toEqual(other.parents)
    expect(one.mesh.coordinates.toSorted()).toEqual(other.mesh.coordinates.toSorted())
  })

  test('splits only the block that shares a marked diagonal', () => {
    const mesh = unitBox(dim, 3)
    expect(cellCount(bisect(mesh, Uint32Array.of(7)).mesh) - cellCount(mesh)).toBe(dim === 2 ? 2 : 6)
  })

  test('halves a Kuhn mesh in dim rounds, with the same shapes', () => {
    let mesh = unitBox(dim, 2)
    for (let round = 0; round < dim; round++) mesh = bisect(mesh, allCells(mesh)).mesh
    const { cells, vertices, quality } = describeMesh(unitBox(dim, 4))
    expect(describeMesh(mesh)).toMatchObject({ cells, vertices, quality: { min: expect.closeTo(quality.min, 12) } })
  })

  test('keeps shapes bounded and growth local over many rounds at one point', () => {
    const property = fc.property(fc.nat(), fc.nat(3 ** dim - 1), (seed, vertex) => {
      const mesh = irregularBox(dim, 2, randomNumbers(seed))
      const halfway = gradeTowards(mesh, vertex, 10 * dim)
      const [start, middle, end] = [mesh, halfway, gradeTowards(halfway, vertex, 10 * dim)].map(describeMesh)
      expect(end.cellSize.min).toBeLessThan(2e-6)
      expect(end.quality.min).toBeGreaterThan(start.quality.min / (dim === 2 ? 2 : 4))
      expect(end.cells).toBeLessThan(3 * middle.cells)
    })
    fc.assert(property, { seed: 8, numRuns: 6 })
  })

  test('refuses to go below rounding', () => {
    expect(() => gradeTowards(unitBox(dim, 1), 2 ** dim - 1, 60 * dim)).toThrow(InputError)
  })
})

test('a mark outside the mesh is an error', () => {
  expect(() => bisect(unitBox(2, 1), Uint32Array.of(2))).toThrow(RangeError)
})
