import fc from 'fast-check'
import { expect, test } from 'vitest'
import { describeMesh } from '../../../src/solver/mesh/describe.ts'
import { cellCount } from '../../../src/solver/mesh/mesh.ts'
import { prepareMesh } from '../../../src/solver/problem/prepare-mesh.ts'
import { buildShape } from '../../../src/solver/problem/shapes.ts'
import { refineUniformly } from '../../../src/solver/mesh/uniform.ts'
import { cellPoints, expectRefines, irregularBox, randomNumbers, range, unitBox } from './support.ts'

const cellsByPosition = (mesh) =>
  range(cellCount(mesh))
    .map((cell) => cellPoints(mesh, cell).map((point) => point.map((x) => x.toFixed(7)).join()))
    .map((points) => points.toSorted().join(' '))
    .toSorted()

test.each([2, 3])('uniform refinement in %iD keeps volume, conformity and names', (dim) => {
  const property = fc.property(fc.nat(), (seed) => {
    let mesh = irregularBox(dim, 5 - dim, randomNumbers(seed))
    for (const round of [1, 2]) {
      const refinement = refineUniformly(mesh)
      expectRefines(mesh, refinement)
      mesh = refinement.mesh
      expect(new Set(mesh.levels)).toEqual(new Set([round * dim]))
    }
  })
  fc.assert(property, { seed: 2, numRuns: 5 })
})

test.each([
  { min: [0.1, 0], max: [1, 3], cells: [2, 1] },
  { min: [0, 0, 0], max: [1, 1, 1], cells: [1, 1, 1] },
  { min: [100.1, -3, 0.7], max: [100.2, 4, 1], cells: [1, 2, 1] },
])('a refined box is the box with more cells: %j', (box) => {
  const refined = prepareMesh(buildShape({ shape: 'box', ...box }), { refine: 3 })
  const direct = buildShape({ shape: 'box', ...box, cells: box.cells.map((count) => 8 * count) })
  expect(cellsByPosition(refined)).toEqual(cellsByPosition(direct))
})

test('four rounds leave every cell at least half as good as the tetrahedron it came from', () => {
  const property = fc.property(fc.nat(), (seed) => {
    const coordinates = Float64Array.from(range(12), randomNumbers(seed))
    const cell = { dim: 3, coordinates, cells: Uint32Array.of(0, 1, 2, 3), boundaries: [], regions: [] }
    const [before, after] = [0, 4].map((refine) => describeMesh(prepareMesh(cell, { refine })).quality.min)
    expect(after).toBeGreaterThan(before / 2)
  })
  fc.assert(property, { seed: 3, numRuns: 50 })
})

test('a prepared mesh is in metres and at level 0, and the original is untouched', () => {
  const mesh = unitBox(2, 2)
  const prepared = prepareMesh(mesh, { unit: 'in', refine: 2 })
  expect(describeMesh(prepared)).toMatchObject({ cells: 128, bounds: { min: [0, 0], max: [0.0254, 0.0254] } })
  expect(prepared).not.toHaveProperty('levels')
  expect(mesh).toEqual(unitBox(2, 2))
  expect(prepareMesh(mesh, { shape: 'box' })).toEqual(mesh)
})

test.each([8, 1e9])('refine: %d is refused', (refine) => {
  expect(() => prepareMesh(unitBox(3, 1), { refine })).toThrow(/^mesh\.refine: .* the limit is 20,000,000/)
})
