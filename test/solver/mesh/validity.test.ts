import { describe, expect, test } from 'vitest'
import { latticeOf } from '../../../src/solver/element/lattice.ts'
import { CellPoints, sidePoints } from '../../../src/solver/mesh/cell-points.ts'
import { withCurvature } from '../../../src/solver/mesh/curvature.ts'
import { cellMeasurer, measureOf } from '../../../src/solver/mesh/measures.ts'
import { cellCount } from '../../../src/solver/mesh/mesh.ts'
import { buildTopology, NONE } from '../../../src/solver/mesh/topology.ts'
import { invertedCells, mendCurvature } from '../../../src/solver/mesh/validity.ts'
import { LagrangeBasis } from '../../../src/solver/element/lagrange.ts'
import { bent, quarterRing, unitBox, widestGap } from './curved.ts'
import { randomNumbers, range } from './support.ts'

const simplex = (dim) => ({
  dim,
  coordinates: Float64Array.from(range(dim + 1).flatMap((corner) => range(dim).map((axis) => +(axis + 1 === corner)))),
  cells: Uint32Array.from(range(dim + 1)),
  boundaries: [],
  regions: [],
})

/** The least determinant of each cell on a fine lattice, over its mean there. */
function leastShares(mesh, steps = 12) {
  const points = new CellPoints(mesh, latticeOf(mesh.dim, steps).points)
  return range(cellCount(mesh)).map((cell) => {
    const values = points.moveTo(cell).deformation?.determinants ?? [1]
    const mean = values.reduce((sum, value) => sum + value) / values.length
    return Math.min(...values.map((value) => value / mean))
  })
}

/** A unit box whose floor is pushed up, while the inner edges stay straight as a mesher leaves them. */
function dented(dim, cells, order, height) {
  const floor = ([x, y, ...z]) => [x, y === 0 ? 4 * height * x * (1 - x) : y, ...z]
  return bent(unitBox(dim, cells), floor, order)
}

describe.each([2, 3])('in %iD', (dim) => {
  test('sound meshes are left alone', () => {
    for (const mesh of [unitBox(dim, 2), quarterRing(dim, 1, 3), quarterRing(dim, 3, 6)]) {
      expect(invertedCells(mesh)).toHaveLength(0)
      expect(mendCurvature(mesh).mesh).toBe(mesh)
    }
  })

  test('a fold is found however thin it is, at a corner, along a face or across the inside', () => {
    // The determinant is (x − at)² + least.
    const folded = (at, least) => bent(simplex(dim), ([x, ...rest]) => [(x - at) ** 3 / 3 + least * x, ...rest], 3)
    for (const at of [0, 0.1234, 0.61, 1]) {
      expect(invertedCells(folded(at, -1e-9)), `at ${at}`).toHaveLength(1)
      expect(invertedCells(folded(at, 1e-4)), `at ${at}`).toHaveLength(1)
      expect(invertedCells(folded(at, 0.02)), `at ${at}`).toHaveLength(0)
    }
  })

  test.each([2, 3, 5])('random cells of order %i are judged as dense samples judge them', (order) => {
    const random = randomNumbers(order)
    const { indices } = LagrangeBasis.of(dim, order)
    const verdicts = range(60).map(() => {
      const size = (2 * random()) / order ** 2.5
      const isVertex = (node) => indices.subarray(node * (dim + 1), (node + 1) * (dim + 1)).includes(order)
      const mesh = withCurvature(simplex(dim), order, [0], (_, out) =>
        out.forEach((__, at) => (out[at] = isVertex(Math.floor(at / dim)) ? 0 : size * (2 * random() - 1))),
      )
      const [[least], isInverted] = [leastShares(mesh, 24), invertedCells(mesh).length > 0]
      if (isInverted) expect(least).toBeLessThan(0.03)
      else expect(least).toBeGreaterThan(0.005)
      return isInverted
    })
    expect(new Set(verdicts).size).toBe(2)
  })

  test.each([2, 3])('a wall that cuts into thin cells of order %i keeps its shape', (order) => {
    const mesh = dented(dim, [2, 8, 1].slice(0, dim), order, 0.11)
    const { mesh: mended, warnings, flattened } = mendCurvature(mesh)
    expect(Math.min(...leastShares(mesh))).toBeLessThan(0)
    expect(Math.min(...leastShares(mended))).toBeGreaterThan(0.005)
    expect(widestGap(mended)).toBeLessThan(1e-14)
    expect(measureOf(mended)).toBeCloseTo(1 - (2 / 3) * 0.11, 12)
    expect([flattened, warnings]).toEqual([
      [],
      [expect.stringMatching(/\d curved cells?, the first at \(.*walls keep/)],
    ])
  })

  test('an interface of regions keeps its place, and the cell loses curvature instead', () => {
    const box = dented(dim, [1, 4, 1].slice(0, dim), 2, 0.3)
    const lowest = (cell) =>
      box.cells
        .subarray(cell * (dim + 1), (cell + 1) * (dim + 1))
        .some((vertex) => box.coordinates[dim * vertex + 1] === 0)
    const above = range(cellCount(box)).filter((cell) => !lowest(cell))
    const { mesh, warnings, flattened } = mendCurvature({
      ...box,
      regions: [{ name: 'above', cells: Uint32Array.from(above) }],
    })
    expect(Math.min(...leastShares(mesh))).toBeGreaterThan(0.005)
    expect(widestGap(mesh)).toBeLessThan(1e-14)
    expect(above.map(cellMeasurer(mesh)).reduce((sum, measure) => sum + measure)).toBeCloseTo(0.75, 12)
    expect(flattened.every(({ cell }) => lowest(cell))).toBe(true)
    expect(warnings).toEqual([expect.stringMatching(/straightened, the first at \(/)])
    // Some of the dent is left.
    expect(measureOf(mesh)).toBeLessThan(0.98)
  })

  test('however wild the curvature, the mended mesh is sound and conforming', () => {
    const random = randomNumbers(dim)
    for (const size of [0.06, 1]) {
      const offsets = new Map()
      const shaken = (point) => {
        const key = point.map((value) => Math.round(1e6 * value)).join()
        if (point.every((value) => Number.isInteger(Math.round(1e6 * value) / 5e5))) return point
        if (!offsets.has(key))
          offsets.set(
            key,
            point.map((value) => value + size * (2 * random() - 1)),
          )
        return offsets.get(key)
      }
      const wild = bent(unitBox(dim, 2), shaken, 3)
      const { mesh } = mendCurvature(wild)
      expect(invertedCells(wild).length).toBeGreaterThan(0)
      expect(Math.min(...leastShares(mesh))).toBeGreaterThan(0.005)
      expect(widestGap(mesh)).toBeLessThan(1e-12)
      // No cell lies over another: together they hold what the outer faces enclose.
      const sides = sidePoints(mesh, 8)
      const enclosed = buildTopology(mesh).twins.reduce((sum, twin, side) => {
        const { positions, normals, weights } = sides(side)
        return twin === NONE
          ? weights.reduce((own, weight, at) => own + weight * positions[3 * at] * normals[3 * at], sum)
          : sum
      }, 0)
      expect(measureOf(mesh)).toBeCloseTo(enclosed, 10)
    }
  })
})
