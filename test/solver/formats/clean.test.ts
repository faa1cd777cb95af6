import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { describeMesh } from '../../../src/solver/mesh/describe.ts'
import { expectWellFormed, randomNumbers, range, shuffled } from '../mesh/support.ts'
import { CUBE, fixture, gmsh, measures, read, refusal, SQUARE } from './support.ts'

const [LINE, TRIANGLE, QUADRILATERAL, TETRAHEDRON, HEXAHEDRON, PRISM, PYRAMID] = [1, 2, 3, 4, 5, 6, 7]
const halves = [
  [TRIANGLE, 1, 1, 2, 3],
  [TRIANGLE, 1, 1, 4, 3],
]
const moved = (points, by) => points.map(([x, ...rest]) => [x + by, ...rest])

describe('splitting', () => {
  test('hexahedra, prisms and pyramids match across their faces, however the nodes are numbered', () => {
    const property = fc.property(fc.nat(), (seed) => {
      const random = randomNumbers(seed)
      const lattice = range(27).map((index) => [index % 3, Math.floor(index / 3) % 3, Math.floor(index / 9)])
      const centres = lattice.filter((point) => point.every((x) => x < 2)).map((point) => point.map((x) => x + 0.5))
      const points = shuffled([...lattice, ...centres], random)
      const nodeAt = (point) => 1 + points.findIndex((other) => `${other}` === `${point}`)
      const elements = centres.flatMap((centre) => {
        const corners = CUBE.map((corner) => nodeAt(corner.map((x, axis) => x + centre[axis] - 0.5)))
        const pick = (digits) => [...digits].map((digit) => corners[digit])
        // A whole column is prisms or none of it, since their ends are triangles.
        if (centre[0] + centre[1] === 1) return ['012456', '023467'].map((prism) => [PRISM, 1, ...pick(prism)])
        const floor = centre[2] < 1 ? [[QUADRILATERAL, 1, ...pick('1230')]] : []
        if (random() < 0.5) return [[HEXAHEDRON, 1, ...corners], ...floor]
        const bases = ['0123', '4567', '0154', '1265', '2376', '3047']
        return [...bases.map((base) => [PYRAMID, 1, ...pick(base), nodeAt(centre)]), ...floor]
      })
      const warped = points.map((point) => point.map((x) => (x === 1 ? x + 0.3 * (random() - 0.5) : x)))
      const { mesh, warnings } = read(gmsh(warped, elements))
      expectWellFormed(mesh)
      expect(describeMesh(mesh)).toMatchObject({
        measure: expect.closeTo(8, 12),
        outerFacets: 48,
        boundaries: [{ facets: 6 }],
      })
      expect(warnings).toHaveLength(1)
    })
    fc.assert(property, { seed: 7, numRuns: 30 })
  })

  test('a quadrilateral that is not convex is cut along its inner diagonal', () => {
    const dart = [
      [0, 0],
      [1, 0.8],
      [2, 0],
      [1, 1],
    ]
    for (const corners of [
      [1, 2, 3, 4],
      [2, 3, 4, 1],
      [4, 3, 2, 1],
    ])
      expect(measures(read(gmsh(dart, [[QUADRILATERAL, 1, ...corners]])).mesh).measure).toBe(0.2)
  })

  test('a hexahedron with repeated corners is a prism, and one with two faces in a plane gets a centre', () => {
    const wedge = read(gmsh(CUBE, [[HEXAHEDRON, 1, 1, 2, 3, 3, 5, 6, 7, 7]])).mesh
    expect(describeMesh(wedge)).toMatchObject({ cells: 3, measure: expect.closeTo(0.5, 12) })
    const flattened = CUBE.map(([x, y, z]) => (x === 1 && y === 0 ? [0.5, 0.5, z] : [x, y, z]))
    const element = [HEXAHEDRON, 1, ...range(8).map((corner) => corner + 1)]
    const { mesh } = read(gmsh(flattened, [element, element]))
    expect(describeMesh(mesh)).toMatchObject({ cells: 12, vertices: 9, measure: expect.closeTo(0.5, 12) })
  })

  test('three corners of a quadrilateral face do not make half of it a boundary', () => {
    const nodes = CUBE.map((point, index) => `${index + 1},${point}`).join('\n')
    const { mesh, warnings } = read({
      'a.inp': `*NODE\n${nodes}\n*ELEMENT,TYPE=C3D8\n1,1,2,3,4,5,6,7,8\n*NSET,NSET=a\n1,2,3`,
    })
    expect(mesh.boundaries).toEqual([])
    expect(warnings.at(-1)).toMatch(/cover no outer face.*"a"/)
  })
})

describe('what is accepted', () => {
  test('unused nodes, either orientation, repeated cells, and interior and overlapping groups', () => {
    const elements = [
      ...halves,
      [TRIANGLE, 2, 3, 2, 1],
      [LINE, 1, 3, 1],
      [LINE, 2, 1, 3],
      [LINE, 2, 1, 2],
      [LINE, 2, 2, 1],
    ]
    const { mesh, warnings } = read(gmsh([...SQUARE, [5, 5, 5]], elements, ['1 1 "2"']))
    expect(describeMesh(mesh)).toMatchObject({
      cells: 2,
      vertices: 4,
      boundaries: [
        { name: '2', facets: 1, interiorFacets: 1 },
        { name: '2 (number)', facets: 2 },
      ],
      regions: [
        { name: '1', cells: 2 },
        { name: '2', cells: 1 },
      ],
    })
    expect(warnings).toEqual([])
  })

  test.each([
    ['yz', ([a, b]) => [7, 2 * a, b]],
    ['xz', ([a, b]) => [2 * a, -1e-9 * a, b]],
  ])('a flat mesh in the %s plane', (plane, place) => {
    const { mesh, warnings } = read(gmsh(SQUARE.map(place), halves))
    expect(measures(mesh)).toMatchObject({ min: [0, 0], max: [2, 1] })
    expect(warnings).toEqual([expect.stringContaining(`${plane} plane`)])
  })
})

describe('what is reported', () => {
  const second = [QUADRILATERAL, 1, 5, 6, 7, 8]

  test('parts that touch, until they are merged', () => {
    const files = gmsh([...SQUARE, ...moved(SQUARE, 1 + 1e-8)], [...halves, second, [LINE, 3, 5, 8]])
    const apart = read(files)
    expect(apart.mergeableNodes).toBe(2)
    expect(apart.warnings.join()).toMatch(/hard wall: 2 coincident nodes.*mesh.mergeNodes.*2 unconnected pieces/)
    const merged = read(files, { mergeNodes: true })
    expect(merged.mergeableNodes).toBe(0)
    expect(merged.warnings.join()).not.toMatch(/hard wall|pieces/)
    expect(describeMesh(merged.mesh)).toMatchObject({ vertices: 6, boundaries: [{ interiorFacets: 1 }] })
  })

  test('pieces with a gap between them, as no more than that', () => {
    const { warnings, mergeableNodes } = read(gmsh([...SQUARE, ...moved(SQUARE, 1.01)], [...halves, second]))
    expect(mergeableNodes).toBe(0)
    expect(warnings.slice(1)).toEqual([expect.stringContaining('2 unconnected pieces, of 2, 2 cells')])
  })

  test('a hanging node, which merging cannot mend', () => {
    const elements = [...halves, [TRIANGLE, 1, 2, 5, 6], [TRIANGLE, 1, 5, 3, 6]]
    const { warnings } = read(gmsh([...SQUARE, [1, 0.4], [2, 0.5]], elements), { mergeNodes: true })
    expect(warnings[0]).toMatch(/faces do not match.*3 faces/)
  })

  test.each([
    [[[TRIANGLE, 1, 1, 1, 2]], /Left out 1 degenerate element whose corners repeat: 3/],
    [[[TRIANGLE, 1, 1, 2, 5]], /Nearly degenerate.*element 3/],
    [[[TRIANGLE, 1, 1, 2, 6]], /Folded over a neighbour/],
    [[[LINE, 4, 2, 4]], /not lying on a face of any cell: 1 element of "4"/],
  ])('the extra element %j', (extra, warning) => {
    const { warnings } = read(gmsh([...SQUARE, [0.5, -1e-6], [0.5, 0.1]], [...halves, ...extra]))
    expect(warnings.join()).toMatch(warning)
  })
})

describe('what is refused', () => {
  test.each([
    [
      gmsh([...SQUARE, [0.5, 0]], [...halves, [TRIANGLE, 1, 1, 5, 2]]),
      /no area: 1 cell, the first in element 3 at \(0, 0\)/,
    ],
    [gmsh(CUBE, [[TETRAHEDRON, 1, 1, 2, 3, 4]]), /no volume/],
    [gmsh([...SQUARE, [3, 0]], [...halves, [TRIANGLE, 1, 1, 3, 5]]), /More than two cells share a face/],
    [gmsh(SQUARE, [[QUADRILATERAL, 1, 1, 2, 4, 3]]), /Element 1 is flat or twisted/],
    [gmsh(CUBE, [...halves, [TRIANGLE, 1, 1, 2, 5]]), /volume mesh is needed/],
    [gmsh(SQUARE, [[LINE, 1, 1, 2]]), /only lines/],
    [gmsh(SQUARE, [[TRIANGLE, 1, 1, 2, 9]]), /Element 1 uses node 9/],
    [{ 'a.bdf': 'GRID,1,,0.\nGRID,1,,1.\nCTRIA3,1,1,1,1,1' }, /Node 1 is given twice/],
    [{ 'a.stl': 'solid a' }, /volume mesh is needed/],
    [{ 'a.txt': 'hello' }, /not a mesh in a known format/],
    [{ 'a.msh': '\n' }, /empty/],
    [{ 'a.msh': 'version https://git-lfs.github.com/spec/v1' }, /Git LFS/],
  ])('fault %#', (files, message) => {
    expect(refusal(files)).toMatch(message)
  })

  const vtu = fixture('bar-base64-zlib.vtu').toString()
  const hugeBlocks = Buffer.from(Uint32Array.of(2, 2 ** 30, 0).buffer).toString('base64')
  test.each([
    [
      { 'a.msh': '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4000000000\n1 0 0 0' },
      /Line 5: 4,000,000,000 nodes are announced/,
    ],
    [
      { 'a.msh': '$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Elements\n1 900000000 1 2\n3 1 4 9' },
      /more than the file holds/,
    ],
    [{ 'a.vtk': '# vtk DataFile\n\nBINARY\nDATASET POLYDATA\nPOINTS 40000000 double\n' }, /more than the file holds/],
    [
      { 'a.vtk': '# vtk DataFile\n\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 999 999 999' },
      /cells are past the limit/,
    ],
    [{ 'a.vtu': vtu.replace(/NumberOfPoints="\d+"/, 'NumberOfPoints="9000000000"') }, /past the limit of 50,000,000/],
    [{ 'a.vtu': vtu.replace(/NumberOfPoints="\d+"/, 'NumberOfPoints="9000000"') }, /fewer values/],
    [
      { 'a.vtu': vtu.replace(/(Name="Points"[^>]*>\s*)\S{16}/, `$1${hugeBlocks}`) },
      /bytes of mesh data are past the limit/,
    ],
    [{ 'a.vtu': `<VTKFile >${'<a>'.repeat(99)}` }, /nested XML elements/],
    [{ 'a.inp': '*INCLUDE,INPUT=a.inp' }, /nested includes/],
    [
      { 'a.msh.gz': Buffer.concat(Array(40).fill(gzipSync(Buffer.alloc(2 ** 20, ' ')))) },
      /unzips to more than 33,554,432/,
    ],
    [{ 'a.msh.gz': gzipSync(fixture('bar-22.msh')).subarray(0, -9) }, /damaged or cut short/],
  ])('claim %#', (files, message) => {
    expect(refusal(files)).toMatch(message)
  })
})
