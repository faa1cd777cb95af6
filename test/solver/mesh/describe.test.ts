import { expect, test } from 'vitest'
import { describeMesh } from '../../../src/solver/mesh/describe.ts'

const meshOf = (dim, coordinates, cells, groups = {}) => ({
  dim,
  coordinates: Float64Array.from(coordinates),
  cells: Uint32Array.from(cells),
  boundaries: [],
  regions: [],
  ...groups,
})

test('a 4 × 3 rectangle with overlapping and interior groups', () => {
  const mesh = meshOf(2, [1, -1, 5, -1, 1, 2, 5, 2], [0, 1, 3, 0, 2, 3], {
    boundaries: [
      { name: 'floor', facets: Uint32Array.of(0, 1) },
      { name: 'wedge', facets: Uint32Array.of(0, 1, 0, 3, 1, 3) },
    ],
    regions: [{ name: 'upper', cells: Uint32Array.of(1) }],
  })
  // A 3-4-5 triangle has inradius 1.
  const quality = expect.closeTo(Math.sqrt(12) / 5, 14)
  expect(describeMesh(mesh)).toEqual({
    dim: 2,
    cells: 2,
    vertices: 4,
    measure: 12,
    boundaries: [
      { name: 'floor', facets: 1, interiorFacets: 0, measure: expect.closeTo(4, 14) },
      { name: 'wedge', facets: 3, interiorFacets: 1, measure: expect.closeTo(12, 13) },
    ],
    regions: [{ name: 'upper', cells: 1, measure: 6 }],
    bounds: { min: [1, -1], max: [5, 2] },
    cellSize: { min: 5, mean: 5, max: 5 },
    quality: { min: quality, mean: quality, poorCells: 0, histogram: [0, 0, 0, 0, 0, 0, 2, 0, 0, 0] },
    outerFacets: 4,
    unnamedFacets: 2,
  })
})

test('a regular tetrahedron has quality 1, and a flat one 0', () => {
  const regular = describeMesh(meshOf(3, [1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1], [0, 1, 2, 3]))
  expect(regular.quality.min).toBeCloseTo(1, 14)
  expect(regular.quality.histogram[9]).toBe(1)
  const flat = describeMesh(meshOf(3, [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0], [0, 1, 2, 3]))
  expect(flat.quality).toMatchObject({ min: 0, poorCells: 1 })
})
