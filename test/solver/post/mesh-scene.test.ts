import { expect, test } from 'vitest'
import { buildTopology, sideVertex } from '../../../src/solver/mesh/topology.ts'
import { drawMesh, membersOf } from '../../../src/solver/post/mesh-scene.ts'
import { pickSegment, pickTriangle } from '../../../src/solver/post/pick.ts'
import { cellPoints, centreOf, pointOf, range, unitBox } from '../mesh/support.ts'
import { measureOf } from './support.ts'

/** A unit box with a sheet at y = ½, a group of all its walls, and a region behind the sheet. */
function dividedBox(dim) {
  const box = unitBox(dim, 2)
  const { twins } = buildTopology(box)
  const sheet = range(twins.length)
    .filter((side) => twins[side] > side)
    .map((side) => range(dim).map((corner) => sideVertex(box, side, corner)))
    .filter((facet) => facet.every((vertex) => pointOf(box, vertex)[1] === 0.5))
  const walls = box.boundaries.flatMap(({ facets }) => [...facets])
  const back = range(twins.length / (dim + 1)).filter((cell) => centreOf(cellPoints(box, cell))[1] > 0.5)
  return {
    ...box,
    boundaries: [
      { name: 'walls', facets: Uint32Array.from(walls) },
      ...box.boundaries,
      { name: 'sheet', facets: Uint32Array.from(sheet.flat()) },
    ],
    regions: [...box.regions, { name: 'back', cells: Uint32Array.from(back) }],
  }
}

const groupsOf = ({ kinds, memberships }, hit) => memberships[kinds[hit.index]]

test('in 3D a click finds the groups of the near wall, smallest first, or what lies behind it', () => {
  const { boundaries, regions } = drawMesh(dividedBox(3))
  const sight = { through: [0.3, 0, 0.6], right: [1, 0, 0], up: [0, 0, 1] }
  const seen = (grouped, backOnly) => groupsOf(grouped, pickTriangle(grouped.layer, sight, Infinity, backOnly))
  expect(seen(boundaries, false)).toEqual(['ymin', 'walls'])
  expect(seen(boundaries, true)).toEqual(['sheet'])
  expect(seen(regions, false)).toEqual(['domain'])
  expect(seen(regions, true)).toEqual(['back', 'domain'])
})

test('a group is highlighted whole, and outlined where it ends', () => {
  const { boundaries, regions, outline } = drawMesh(dividedBox(3))
  expect(measureOf(membersOf(boundaries, 'walls'))).toBeCloseTo(6, 12)
  expect(measureOf(membersOf(regions, 'back'))).toBeCloseTo(4, 12)
  expect(membersOf(regions, 'unknown').indices).toHaveLength(0)
  expect(measureOf(outline)).toBeCloseTo(12 + 4, 12)
})

test('in 2D a boundary is picked from nearby, and a region from within', () => {
  const { boundaries, regions } = drawMesh(dividedBox(2))
  const from = (x, y) => ({ through: [x, y, 0], right: [1, 0, 0], up: [0, 1, 0] })
  expect(groupsOf(boundaries, pickSegment(boundaries.layer, from(1.04, 0.2), 0.05))).toEqual(['xmax', 'walls'])
  expect(groupsOf(boundaries, pickSegment(boundaries.layer, from(0.3, 0.47), 0.05))).toEqual(['sheet'])
  expect(pickSegment(boundaries.layer, from(0.3, 0.3), 0.05)).toBeUndefined()
  expect(groupsOf(regions, pickTriangle(regions.layer, from(0.3, 0.9)))).toEqual(['back', 'domain'])
})
