import { expect, test } from 'vitest'
import { CellMap } from '../../../src/solver/mesh/cell-map.ts'
import { bisect } from '../../../src/solver/mesh/bisect.ts'
import { cellCount } from '../../../src/solver/mesh/mesh.ts'
import { buildTopology, cellOfSide } from '../../../src/solver/mesh/topology.ts'
import { assignConditions } from '../../../src/solver/problem/conditions.ts'
import { cellPoints, centreOf, range, unitBox } from '../mesh/support.ts'

const cellsBetween = (mesh, from, to) =>
  Uint32Array.from(range(cellCount(mesh))).filter((cell) => {
    const [x] = centreOf(cellPoints(mesh, cell))
    return x > from && x < to
  })

/** The unit square, with a region and a stretch of its floor over each of these spans of x. */
function strips(spans) {
  const box = unitBox(2, 4)
  const floor = box.boundaries.find(({ name }) => name === 'ymin').facets
  const xOf = (slot) => (box.coordinates[2 * floor[slot]] + box.coordinates[2 * floor[slot ^ 1]]) / 2
  return {
    ...box,
    regions: Object.entries(spans).map(([name, [from, to]]) => ({ name, cells: cellsBetween(box, from, to) })),
    boundaries: Object.entries(spans).map(([name, [from, to]]) => ({
      name,
      facets: floor.filter((_, slot) => xOf(slot) > from && xOf(slot) < to),
    })),
  }
}

/** The length of each condition and the area of each medium, in the order of `names`. */
function applied(mesh, names) {
  const each = (value) => Object.fromEntries(names.map((name) => [name, value]))
  const problem = { boundaries: each({ type: 'absorbing' }), regions: each({ preset: 'water' }) }
  const { conditionOfSide, mediumOfCell, warnings } = assignConditions(problem, mesh, buildTopology(mesh))
  const geometry = new CellMap(mesh)
  const totals = (indices, measureOf) =>
    names.map(
      (_, name) => +indices.reduce((sum, index, at) => sum + (index === name + 1) * measureOf(at), 0).toFixed(9),
    )
  return {
    lengths: totals(conditionOfSide, (side) => geometry.moveTo(cellOfSide(mesh, side)).affineFaceMeasures[side % 3]),
    areas: totals(mediumOfCell, (cell) => geometry.moveTo(cell).affineMeasure),
    warnings,
  }
}

function refinedOnTheLeft(mesh) {
  for (let round = 0; round < 4; round++) mesh = bisect(mesh, cellsBetween(mesh, 0, 0.25)).mesh
  return mesh
}

test('where groups overlap the smaller applies, with a warning, however finely either is divided', () => {
  const mesh = strips({ small: [0, 0.5], large: [0.25, 1] })
  for (const cells of [mesh, refinedOnTheLeft(mesh)])
    expect(applied(cells, ['small', 'large'])).toEqual({
      lengths: [0.5, 0.5],
      areas: [0.5, 0.5],
      warnings: ['boundaries', 'regions'].map(
        (kind) => `The ${kind} "large" and "small" overlap; "small" applies there.`,
      ),
    })
})

test('of two groups of one size, the later in the case applies', () => {
  const mesh = strips({ left: [0, 0.75], right: [0.25, 1] })
  for (const cells of [mesh, refinedOnTheLeft(mesh)])
    for (const names of [
      ['left', 'right'],
      ['right', 'left'],
    ])
      expect(applied(cells, names)).toMatchObject({ lengths: [0.25, 0.75], areas: [0.25, 0.75] })
})

test('a name is found in any letter case, and however its accents and spaces are stored', () => {
  const mesh = strips({ 'Entr\u00e9e 1': [0, 0.5] })
  expect(applied(mesh, ['entre\u0301e\u00a01'])).toEqual({ lengths: [0.5], areas: [0.5], warnings: [] })
})
