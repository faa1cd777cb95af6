import { expect, test } from 'vitest'
import { withPatches } from '../../../src/solver/mesh/patches.ts'
import { prepareMesh } from '../../../src/solver/problem/prepare-mesh.ts'
import { buildShape } from '../../../src/solver/problem/shapes.ts'
import { expectWellFormed, irregularBox, pointOf, randomNumbers, simplicesOf, unitBox } from './support.ts'

const bare = (mesh) => ({ ...mesh, boundaries: [] })
const facetsOf = (mesh, name) =>
  simplicesOf(mesh.boundaries.find((group) => group.name === name).facets, mesh.dim)
    .map(String)
    .sort()
const namesOf = (mesh) => mesh.boundaries.map(({ name }) => name)

test.each([2, 5])('the patches of a cube are its sides, in an order that the mesh does not change (%i cells)', (n) => {
  const cube = irregularBox(3, n, randomNumbers(n))
  const patched = withPatches(bare(cube), {})
  expectWellFormed(patched)
  expect(namesOf(patched).map((name) => facetsOf(patched, name))).toEqual(
    ['xmin', 'ymin', 'zmin', 'zmax', 'ymax', 'xmax'].map((name) => facetsOf(cube, name)),
  )
})

test.each([
  [{ shape: 'lshape' }, undefined, 6],
  [{ shape: 'lprism' }, undefined, 8],
  [{ shape: 'fichera' }, undefined, 9],
  [{ shape: 'fichera' }, 91, 1],
  [{ shape: 'annulus' }, undefined, 2],
])('%o at an angle of %s has %i patches', (shape, angle, count) => {
  expect(withPatches(bare(buildShape(shape)), { angle }).boundaries).toHaveLength(count)
})

test('of two patches with one centre the smaller comes first', () => {
  const ring = withPatches(bare(buildShape({ shape: 'annulus', inner: 1, outer: 2 })), {})
  expect(Math.hypot(...pointOf(ring, ring.boundaries[0].facets[0]))).toBeCloseTo(1, 12)
})

test('only faces in no group are patched, and boundaries of one name merge', () => {
  const square = unitBox(2, 3)
  const partly = { ...square, boundaries: square.boundaries.filter(({ name }) => name === 'xmin') }
  const patched = withPatches(partly, { names: { patch1: 'wall', patch2: 'wall', patch3: 'xmin' } })
  expect(namesOf(patched)).toEqual(['xmin', 'wall'])
  expect(facetsOf(patched, 'wall')).toEqual([...facetsOf(square, 'ymin'), ...facetsOf(square, 'ymax')].sort())
  expect(facetsOf(patched, 'xmin')).toEqual([...facetsOf(square, 'xmin'), ...facetsOf(square, 'xmax')].sort())
})

test('a case gets its named patches, refined with the mesh', () => {
  const mesh = prepareMesh(bare(unitBox(2, 2)), { refine: 1, patches: { names: { patch1: 'inlet' } } })
  const { facets } = mesh.boundaries.find(({ name }) => name === 'inlet')
  expect(Array.from(facets, (vertex) => pointOf(mesh, vertex)[0])).toEqual(Array(8).fill(0))
})

test('naming a patch that is not there is an error that lists those that are', () => {
  expect(() => withPatches(bare(unitBox(2, 1)), { names: { patch9: 'inlet' } })).toThrow(
    'mesh.patches.names: there is no patch "patch9". This mesh has patch1 to patch4.',
  )
})
