import { describe, expect, test } from 'vitest'
import { describeMesh } from '../../../src/solver/mesh/describe.ts'
import { CUBE, fixture, gmsh, measures, read, refusal, SQUARE } from './support.ts'

const readFixture = (name, options) => read({ [name]: fixture(name) }, options)
const measured = (files) => measures(read(files).mesh)

describe('the bar of hexahedra, prisms, pyramids and tetrahedra, as other programs wrote it', () => {
  const named = { boundaries: { inlet: 1, outlet: 1, screen: 1, ends: 2 }, regions: { air: 2, foam: 1 } }
  const numbered = { boundaries: { 1: 1, 2: 1, 3: 1 }, regions: { 1: 2, 2: 1 } }
  test.each([
    ...['22', '22-binary-parametric', '22-partitioned', '40-parametric', '41-binary-partitioned', '41-order-2'].map(
      (kind) => [`bar-${kind}.msh`, named],
    ),
    ['bar.vol', named],
    ...['ascii', 'base64-zlib', 'raw-big-endian', 'raw-lz4', 'appended-lzma', 'joined-header'].map((kind) => [
      `bar-${kind}.vtu`,
      numbered,
    ]),
    ...['bar-42.vtk', 'bar-51.vtk', 'bar-51-binary.vtk', 'bar.meshb'].map((name) => [name, numbered]),
    ['bar-order-2.bdf', { regions: { 1: 1, 2: 1, 3: 1 } }],
  ])('%s', (name, groups) => {
    const { mesh, warnings } = readFixture(name)
    expect(measures(mesh)).toMatchObject({ measure: 3, min: [0, 0, 0], max: [3, 1, 1], ...groups })
    expect(warnings).toEqual([expect.stringMatching(/^Split \d+ elements into tetrahedra/)])
  })

  test.each(['bar-22-partitioned.msh', 'bar-41-binary-partitioned.msh'])('%s has no group for its cut', (name) => {
    expect(measures(readFixture(name).mesh).boundaries).toEqual(named.boundaries)
  })
})

describe('Gmsh', () => {
  const triangles = [
    [2, 0, 1, 2, 3],
    [2, 0, 1, 3, 4],
  ]

  test('maps node numbers that are out of order or very large', () => {
    const text = `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Comments\n$Nodes\n$EndComments\n$Nodes\n4\n3 0 0 0\n1 2 0 0\n9000000000 0 3 0\n2 7 7 0\n$EndNodes
      $Elements\n1\n5 2 0 3 1 9000000000\n$EndElements`
    expect(describeMesh(read({ 'a.msh': text }).mesh)).toMatchObject({ vertices: 3, measure: 3 })
  })

  test('reads version 1', () => {
    const text = '$NOD\n3\n1 0 0 0\n2 2 0 0\n3 0 1 0\n$ENDNOD\n$ELM\n1\n1 2 5 9 3 1 2 3\n$ENDELM\n'
    expect(measured({ 'a.msh': text }).regions).toEqual({ 5: 1 })
  })

  test('falls back on the numbers of the geometry, and says when names are lost', () => {
    const { mesh, warnings } = read(gmsh(SQUARE, triangles, ['2 1 "air"']))
    expect(measures(mesh).regions).toEqual({ 1: 1 })
    expect(warnings).toEqual([expect.stringContaining('Save all elements')])
  })

  test('warns when all that was saved of a volume is one flat face', () => {
    const text = `$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n0 0 0 1\n1 0 0 0 1 1 1 0 0\n$EndEntities
$Nodes\n1 3 1 3\n2 1 0 3\n1 2 3\n0 0 0\n1 0 0\n0 1 0\n$EndNodes\n$Elements\n1 1 1 1\n2 1 2 1\n1 1 2 3\n$EndElements`
    expect(read({ 'a.msh': text }).warnings).toEqual([expect.stringContaining('only a flat face')])
  })

  test('keeps accents in UTF-8 and in Windows-1252', () => {
    const text = gmsh(SQUARE, [[3, 1, 1, 2, 3, 4]], ['2 1 "Entrée d\'air"'])['a.msh']
    for (const encoding of ['utf8', 'latin1'])
      expect(measured({ 'a.msh': Buffer.from(text, encoding) }).regions).toEqual({ "Entrée d'air": 1 })
  })

  test('warns of names that seem to be in another code page, and only of those', () => {
    const warningsFor = (name, encoding) =>
      read({ 'a.msh': Buffer.from(gmsh(SQUARE, [[2, 1, 1, 2, 3]], [`2 1 "${name}"`])['a.msh'], encoding) }).warnings
    expect(warningsFor('\xc2\xf5\xee\xe4', 'latin1')).toEqual([expect.stringContaining('Save the file as UTF-8')])
    expect(warningsFor('Größe', 'latin1')).toEqual([])
    expect(warningsFor('Вход', 'utf8')).toEqual([])
  })

  test('names the line of a decimal comma', () => {
    expect(refusal(gmsh(SQUARE.with(2, ['1,5', 1]), triangles))).toMatch(/^a.msh: Line 11: .*"1,5".*decimal point/)
  })
})

describe('Abaqus', () => {
  const nodes = `*NODE\n${CUBE.map((point, index) => `${index + 1}, ${point}`).join('\n')}\n`

  test('places instances, and keeps their sets and surfaces', () => {
    const { mesh, warnings } = readFixture('assembly.inp', { mergeNodes: true })
    expect(measures(mesh)).toEqual({
      measure: 2,
      min: [0, 0, 0],
      max: [2, 1, 1],
      boundaries: { 'in, let': 1, outlet: 1, ends: 2, walls: 5, floor: 1, Lid: 2, 'Left.Lid': 1, 'Right one.Lid': 1 },
      regions: {
        both: 2,
        Air: 2,
        Gas: 2,
        Left: 1,
        'Right one': 1,
        'Left.Air': 1,
        'Right one.Air': 1,
        'Left.Gas': 1,
        'Right one.Gas': 1,
      },
    })
    const outlet = mesh.boundaries.find(({ name }) => name === 'outlet')
    for (const vertex of outlet.facets) expect(mesh.coordinates[3 * vertex]).toBeCloseTo(2, 12)
    expect(warnings).toContain('Merged 4 coincident nodes.')
  })

  test.each([
    ['C3D4', '1,2,4,5', ['124', '125', '245', '145']],
    ['C3D5', '1,2,3,4,5', ['1234', '125', '235', '345', '145']],
    ['C3D6', '1,2,4,5,6,8', ['124', '568', '1256', '2468', '1458']],
    ['DC3D8', '1,2,3,4,5,6,7,8', ['1234', '5678', '1256', '2367', '3478', '1458']],
    ['CPE4R', '1,2,3,4', ['12', '23', '34', '14']],
  ])('numbers the faces of %s as the manual does', (type, corners, faces) => {
    const surfaces = faces.map((_, face) => `*SURFACE,NAME=f${face}\n1,S${face + 1}\n`).join('')
    const { mesh } = read({ 'a.inp': `${nodes}*ELEMENT,TYPE=${type}\n1,${corners}\n${surfaces}` })
    const used = corners.split(',').sort()
    const found = mesh.boundaries.map(({ facets }) =>
      [...new Set(facets)]
        .map((vertex) => used[vertex])
        .sort()
        .join(''),
    )
    expect(found).toEqual(faces)
  })

  test('follows includes, sets of sets and local systems', () => {
    const files = {
      'a.inp':
        '*SYSTEM\n5,0,0, 5,1,0\n*NODE,SYSTEM=C\n*INCLUDE,INPUT=sub\\nodes.txt\n*ELEMENT,TYPE=CPS3,ELSET=a\n1,1,2,3\n*ELSET,ELSET=b\nA\n*NSET,NSET=rim,ELSET=b',
      'sub/nodes.txt': '1,0,0\n*INCLUDE,INPUT=more.txt',
      'sub/more.txt': '2,2,0\n3,1,90',
    }
    expect(measured(files)).toEqual({
      measure: 1,
      min: [4, 0],
      max: [5, 2],
      regions: { a: 1, b: 1 },
      boundaries: { rim: expect.closeTo(3 + Math.sqrt(5), 8) },
    })
  })

  test('reads the continuation of a long element', () => {
    const element = '1,2,3,4,5,6,7,8,9,9,9,9,9,9,9,\n9,9,9,9,9'
    for (const [type, more] of [
      ['C3D20R', ''],
      ['C3D27', ',9,9,9,9,9,9,9'],
    ])
      expect(measured({ 'a.inp': `${nodes}*ELEMENT,TYPE=${type}\n1,${element}${more}\n` }).measure).toBe(1)
  })

  test('says what it leaves out', () => {
    const text = `${nodes}*INCLUDE,INPUT=steel.inp\n*ELEMENT,TYPE=CAX3\n1,1,2,3\n*ELEMENT,TYPE=SPRING1\n2,1\n*ELSET,ELSET=a\nghost`
    expect(read({ 'a.inp': text }).warnings.join()).toMatch(/axisymmetric.*"SPRING1".*"ghost".*"steel.inp"/)
    expect(refusal({ 'a.inp': '*INCLUDE,INPUT=mesh.inp' })).toMatch(/"mesh.inp" is missing/)
    expect(refusal({ 'a.inp': `${nodes}*NGEN\n1,2` })).toMatch(/Line 10: \*NGEN cannot be read/)
    expect(refusal({ 'a.inp': `${nodes}*ELEMENT,TYPE=CPS3\n1,1,2,30` })).toMatch(/Line 11: element 1 uses node 30/)
  })
})

describe('Nastran', () => {
  const grids = CUBE.map((point, index) => `GRID,${index + 1},,${point}\n`).join('')

  test('reads all three layouts, coordinate systems, sets and names in comments', () => {
    expect(measures(readFixture('systems.bdf').mesh)).toEqual({
      measure: 8,
      min: [0, 0, 0],
      max: [2, 2, 2],
      boundaries: { 3: 4, 'set 4': 4 },
      regions: { 7: 8, air: 8 },
    })
  })

  test.each([
    'CHEXA,1,1,1,2,3,4,5,6,7,8',
    'CHEXA,1,1,1,2,3,4,5,6,+H\n+H,7,8',
    'CHEXA,1,1,1,2,3,4,5,6\n,7,8',
    'CHEXA,1,1,1,2,3,4,+\n+,5,6,7,8',
    'CHEXA\t1\t1\t1\t2\t3\t4\t5\t6\n\t7\t8',
    'CHEXA*  1               1               1               2\n*       3               4               5               6\n*       7               8',
    "INCLUDE 'parts/\n  hex.bdf'",
  ])('reads the hexahedron %j', (card) => {
    const files = { 'a.bdf': `${card}\n${grids}`, 'parts/hex.bdf': 'CHEXA,1,1,1,2,3,4,5,6,7,8' }
    expect(measured(files).regions).toEqual({ 1: 1 })
  })

  test('refuses what it would misread', () => {
    expect(refusal({ 'a.bdf': `${grids}CHEXA,1,1,1,2,3,4,5,6\n` })).toMatch(/Line 9: CHEXA 1 has 6 of its 8 corners/)
    expect(refusal({ 'a.bdf': 'GRID,1,4,0.,0.,0.' })).toMatch(/Coordinate system 4/)
    expect(refusal({ 'a.bdf': 'GRID,1,4\nCORD2R,4,4' })).toMatch(/rest on each other/)
    expect(refusal({ 'a.bdf': 'GRID    1               0,5     0.      0.' })).toMatch(/Line 1: .*decimal point/)
    expect(refusal({ 'a.bdf': 'GRID,1,,0.,0.,0.\n=,*1,=,*1.,==' })).toMatch(/Line 2: cards that repeat/)
  })
})

describe('UNV', () => {
  const dataset = (number, body) => `    -1\n  ${number}\n${body}\n    -1\n`
  const nodes = dataset(2411, CUBE.map((point, index) => `${index + 1} 1 1 11\n${point.join(' ')}`).join('\n'))

  test.each([
    [118, '1 9 2 9 4 9 9 9 9 5', 1 / 6],
    [113, '1 9 2 9 4 9 9 9 9 5 9 6 9 8 9', 1 / 2],
    [116, '1 9 2 9 3 9 4 9 9 9 9 9 5 9 6 9 7 9 8 9', 1],
    [115, `1 2 3 4 5 6 7 8${' 9'.repeat(19)}`, 1],
    [312, '1 2 3 4 5', 1 / 3],
    [45, '1 9 2 9 3 9 4 9', 1],
  ])('finds the corners of type %i', (type, list, measure) => {
    const text = nodes + dataset(2412, `1 ${type} 1 1 7 ${list.split(' ').length}\n${list}`)
    expect(measured({ 'a.unv': text }).measure).toBeCloseTo(measure, 8)
  })

  test('tells of its unit unless the case has it, and takes node groups', () => {
    const units = dataset(164, '         5mm (milli newton)            2\n 1.0D+3 1.0D+3 1.0D+0\n 2.7315D+2')
    const groups = dataset(2429, '1 0 0 0 0 0 2\nleft side\n7 1 7 4')
    const files = { 'a.unv': units + nodes + dataset(2412, '1 41 1 1 7 3\n1 2 4') + groups }
    expect(read(files)).toMatchObject({ unit: 'mm', warnings: [expect.stringContaining('mesh.unit: mm')] })
    expect(read(files, { unit: 'mm' }).warnings).toEqual([])
    expect(measured(files).boundaries).toEqual({ 'left side': 1 })
  })
})

test('COMSOL: version 8, corners in grid order, and selections', () => {
  expect(measures(readFixture('selections.mphtxt').mesh)).toMatchObject({
    measure: 2,
    boundaries: { 0: 1, 1: 1, 'Entrée n° #1': 1 },
    regions: { 1: 1, 2: 1, 'All air': 2 },
  })
})

test('Netgen: boundaries that share a name are one group, and keep their numbers', () => {
  const text = `mesh3d\ndimension\n2\nsurfaceelements\n1\n2 1 0 0 4 1 2 3 4\nedgesegmentsgi3\n3\n1 2 -1 -1 0 1 0\n2 3 -1 -1 0 1 1\n3 4 -1 -1 0 1 2
    points\n4\n${SQUARE.map((point) => `${point.join(' ')} 0`).join('\n')}\nbcnames\n3\n1\twall\n2\twall\n3\topen end\ncd2names\n1\n1 points\nendmesh`
  expect(measured({ 'a.vol': text }).boundaries).toEqual({ wall: 2, 1: 1, 2: 1, 'open end': 1 })
})

test('Medit: skips unknown keywords, and reads second order as Gmsh writes it', () => {
  const text = `MeshVersionFormatted 0\nIdentifier\n"of Vertices"\nDimension\n3\nVertices 4\n${SQUARE.map((point) => `${point.join(' ')} 0 0`).join('\n')}
    SubDomainFromMesh 1 3 1 1 0\nTriangles\n1\n1 2 3 4 4 4 6\n`
  expect(measured({ 'a.mesh': text })).toMatchObject({ max: [1, 1], regions: { 6: 0.5 } })
})

describe('Triangle', () => {
  const files = {
    'a.node': '4 2 1 1\n1 0 0 .5 7\n2 1 0 .5 7\n3 1 1 .5 0\n4 0 1 .5 0',
    'a.ele': '2 3\n1 1 2 3\n2 1 3 4',
  }

  test('takes boundaries from segments, or else from the markers of nodes', () => {
    expect(measured(files).boundaries).toEqual({ 7: 1 })
    expect(measured({ ...files, 'a.poly': '0 2 0 1\n2 1\n1 2 3 5\n2 3 4 5\n0' }).boundaries).toEqual({ 5: 2 })
  })

  test('names a missing or faulty companion', () => {
    expect(refusal({ 'a.ele': files['a.ele'] })).toBe('a.ele: It needs "a.node" beside it.')
    expect(refusal({ ...files, 'a.ele': '1 3\n1 1 2 x 4' })).toMatch(/^a.node: Line 2 of a.ele: /)
  })
})

describe('legacy VTK', () => {
  const vtk = (body) => ({ 'a.vtk': `# vtk DataFile Version 3.0\nASCII art\nASCII\nDATASET ${body}\n` })
  const points = (list) => `POINTS ${list.length} float\n${list.map(([x, y, z = 0]) => `${x} ${y} ${z}`).join('\n')}\n`

  test.each([
    ['STRUCTURED_POINTS\nDIMENSIONS 3 4 2\nORIGIN 1 1 1\nSPACING 1 2 3', 36],
    [
      'RECTILINEAR_GRID\nDIMENSIONS 3 1 2\nX_COORDINATES 3 float\n0 1 5\nY_COORDINATES 1 float\n0\nZ_COORDINATES 2 float\n0 2',
      10,
    ],
    [`STRUCTURED_GRID\nDIMENSIONS 2 2 1\n${points([0, 1, 3, 2].map((corner) => SQUARE[corner]))}`, 1],
    [`POLYDATA\n${points(SQUARE)}TRIANGLE_STRIPS 1 5\n4 0 1 3 2`, 1],
    [
      `POLYDATA\n${points([
        [0, 0],
        [2, 0],
        [2, 1],
        [1, 1],
        [1, 2],
        [0, 2],
      ])}POLYGONS 1 7\n6 0 1 2 3 4 5`,
      3,
    ],
  ])('reads dataset %#', (body, measure) => {
    expect(measured(vtk(body)).measure).toBe(measure)
  })

  test('takes tags from whole numbers, but not from measurements or indices', () => {
    const arrays =
      'FIELD f 4\nquality 1 2 float\n1 nan\nvtkOriginalCellIds 1 2 int\n0 1\nmy%20part 1 2 int\n8 8\nmat_id 1 2 double\n3 4'
    const body = `POLYDATA\n${points(SQUARE)}POLYGONS 2 8\n3 0 1 2\n3 0 2 3\nCELL_DATA 2\n${arrays}`
    expect(measured(vtk(body)).regions).toEqual({ 3: 0.5, 4: 0.5, 'my part=8': 1 })
  })
})
