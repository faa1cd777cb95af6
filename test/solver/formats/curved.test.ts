import { describe, expect, test } from 'vitest'
import { writeGmsh } from '../../../src/solver/formats/write-gmsh.ts'
import { straightened } from '../../../src/solver/mesh/curvature.ts'
import { measureOf } from '../../../src/solver/mesh/measures.ts'
import { invertedCells } from '../../../src/solver/mesh/validity.ts'
import { bent, widestGap } from '../mesh/curved.ts'
import { irregularBox, randomNumbers, range } from '../mesh/support.ts'
import { HAS_GMSH, runGmsh } from './curved-support.ts'
import { bytesOf, CUBE, gmsh, read, refusal, SQUARE } from './support.ts'

const [TRIANGLE_6, QUADRILATERAL_8, TETRAHEDRON, HEXAHEDRON, HEXAHEDRON_20] = [9, 16, 4, 5, 17]
const HEXAHEDRON_EDGES = '01 03 04 12 15 23 26 37 45 47 56 67'.split(' ').map((edge) => [...edge].map(Number))
const middleOf = (a, b) => a.map((value, axis) => (value + b[axis]) / 2)
const fromOne = (count) => range(count).map((node) => node + 1)
const faults = ({ warnings }) => warnings.filter((warning) => !warning.startsWith('Split'))

/** The unit right triangle with these mid-side nodes. A parabola adds ⅔ of its base times its height. */
// prettier-ignore
const triangle = (bottom = [0.5, 0], slope = [0.5, 0.5], left = [0, 0.5]) => [[0, 0], [1, 0], [0, 1], bottom, slope, left]
const oneTriangle = (points) => gmsh(points, [[TRIANGLE_6, 1, ...fromOne(6)]])

/** The corners of a hexahedron and the middles of its edges, in Gmsh's order. */
const withMiddles = (corners) => [...corners, ...HEXAHEDRON_EDGES.map(([a, b]) => middleOf(corners[a], corners[b]))]

describe('straight cells of higher order', () => {
  const box = irregularBox(3, 3, randomNumbers(4))
  const moved = { ...box, coordinates: box.coordinates.map((value, at) => 37 * value - [11, 20, 300][at % 3]) }
  // With one curved cell listed, the file is of second order throughout.
  const curvature = { order: 2, cells: Uint32Array.of(0), displacements: new Float64Array(30) }
  const text = bytesOf(writeGmsh({ ...moved, curvature })).toString()
  const spelled = (spell) => text.replace(/(?<=\$Nodes[^$]*)-?\d+\.\d+(e-\d+)?/g, (word) => spell(+word))

  test.each([
    ['all digits', String],
    ['six digits', (value) => value.toPrecision(6)],
    ['three decimals', (value) => value.toFixed(3)],
    ['eight columns, cut off', (value) => value.toFixed(8).slice(0, 8)],
    ['single precision', (value) => `${Math.fround(value)}`],
    ['single precision in nine digits', (value) => Math.fround(value).toPrecision(9)],
  ])('stay straight in %s', (_, spell) => {
    const { mesh, warnings } = read({ 'a.msh': spelled(spell) })
    expect([mesh.curvature?.cells, warnings, mesh.cells.length]).toEqual([undefined, [], box.cells.length])
  })

  test('stay straight near the origin of a large file with fixed decimals', () => {
    const small = triangle().map(([x, y]) => [1.1234567 * x + 0.3 * y, 0.1357913 * x + y])
    const points = [...small.map((point) => point.map((value) => (value / 1e3).toFixed(6))), ['987.654321', '0.5']]
    expect(read(oneTriangle(points)).mesh.curvature).toBeUndefined()
  })

  test('stay straight when an Abaqus instance turns them', () => {
    const nodes = triangle().map(
      ([x, y], node) => `${node + 1},${(x / 3).toPrecision(5)},${(y / 7 + x / 9).toPrecision(5)}`,
    )
    const part = `*Part,name=a\n*Node\n${nodes.join('\n')}\n*Element,type=AC2D6\n1,${fromOne(6)}\n*End Part`
    const { mesh } = read({ 'a.inp': `${part}\n*Instance,name=b,part=a\n1,2,0\n0,0,0,0,0,1,25\n*End Instance\n` })
    expect(mesh.curvature).toBeUndefined()
  })

  test('but a slight bulge counts where the digits show it', () => {
    const points = triangle([0.5, -1e-6], [0.5, 0.5]).map(([x, y]) => [x + Math.PI, y + Math.E])
    expect(measureOf(read(oneTriangle(points)).mesh) - 0.5).toBeCloseTo(2e-6 / 3, 12)
    expect(measureOf(read(oneTriangle(triangle([0.5, -0.01]))).mesh)).toBeCloseTo(0.5 + 0.02 / 3, 12)
  })

  test('stay straight when nodes slide along their edges, even to the quarter points', () => {
    const { mesh, warnings } = read(oneTriangle(triangle([0.25, 0], [0.4, 0.6], [0, 0.25])))
    expect([mesh.curvature, warnings]).toEqual([undefined, []])
  })

  test('are split as those of first order are, however warped', () => {
    const corners = CUBE.with(6, [1.3, 1.2, 1.4])
    const [first, second] = [
      [HEXAHEDRON, 8],
      [HEXAHEDRON_20, 20],
    ].map(([type, count]) => read(gmsh(withMiddles(corners), [[type, 1, ...fromOne(count)]])))
    expect(second).toEqual(first)
  })
})

describe('curved cells', () => {
  test('follow a neighbour of higher order, and one of another shape', () => {
    const cube = withMiddles(CUBE).with(16, [0.5, 0, 1.15])
    const result = read(
      gmsh(
        [...cube, [0.5, -1, 1.5], [0.5, -1, 0.5]],
        [
          [HEXAHEDRON_20, 1, ...fromOne(20)],
          [TETRAHEDRON, 2, 5, 6, 21, 22],
        ],
      ),
    )
    expect(result.mesh.curvature.cells).toContain(result.mesh.regions[1].cells[0])
    const above = read(
      gmsh(
        [...cube, ...SQUARE.map((point) => [...point, 2])],
        [
          [HEXAHEDRON_20, 1, ...fromOne(20)],
          [HEXAHEDRON, 1, 5, 6, 7, 8, 21, 22, 23, 24],
        ],
      ),
    )
    expect(faults(above)).toEqual([])
    expect(widestGap(above.mesh)).toBeLessThan(1e-14)
    expect(measureOf(above.mesh)).toBeCloseTo(2, 13)
  })

  test('put the node that a twisted hexahedron needs at its true centre', () => {
    const turned = CUBE.map(([x, y, z]) => {
      const [cos, sin] = [Math.cos(1.2 * z), Math.sin(1.2 * z)]
      return [cos * (x - 0.5) - sin * (y - 0.5), sin * (x - 0.5) + cos * (y - 0.5), 0.3 * z]
    })
    const lifted = withMiddles(turned).map(([x, y, z], node) => [x, y, z + (node < 8 ? 0 : 0.01)])
    const { mesh } = read(gmsh(lifted, [[HEXAHEDRON_20, 1, ...fromOne(20)]]))
    expect(mesh.coordinates.length / 3).toBe(9)
    // Each of the twelve edges weighs a quarter at the centre.
    expect([...mesh.coordinates.subarray(24)]).toEqual([0, 0, 0.18].map((value) => expect.closeTo(value, 13)))
  })

  test('keep their edges where a quadrilateral or a hexahedron has corners that repeat', () => {
    const flat = read(gmsh(triangle([0.5, -0.15]), [[QUADRILATERAL_8, 1, 1, 2, 3, 3, 4, 5, 3, 6]]))
    expect(measureOf(flat.mesh)).toBeCloseTo(0.6, 13)
    const wedge = withMiddles(CUBE.with(2, CUBE[3]).with(6, CUBE[7])).map(([x, y, z]) => [
      x,
      x === 0.5 && y === 0 ? -0.15 : y,
      z,
    ])
    const labels = wedge.map((point) => 1 + wedge.findIndex((other) => `${other}` === `${point}`))
    const solid = read(gmsh(wedge, [[HEXAHEDRON_20, 1, ...labels]]))
    expect([measureOf(solid.mesh), faults(solid)]).toEqual([expect.closeTo(0.6, 13), []])
  })

  test('are one cell if repeated, and are joined by merging', () => {
    const curved = triangle([0.5, -0.15], [0.6, 0.6])
    const beside = [
      [1, 1],
      [1, 1e-9],
      [0, 1],
      [1, 0.5],
      [0.6, 0.6],
      [0.5, 1],
    ]
    const elements = [fromOne(6), [2, 3, 1, 5, 6, 4], fromOne(12).slice(6)].map((nodes) => [TRIANGLE_6, 1, ...nodes])
    const files = gmsh([...curved, ...beside], elements)
    expect(read(files).mergeableNodes).toBe(2)
    const { mesh, warnings } = read(files, { mergeNodes: true })
    expect([mesh.cells.length, measureOf(mesh), warnings]).toEqual([
      6,
      expect.closeTo(1.1, 8),
      ['Merged 2 coincident nodes.'],
    ])
  })

  test('that give one edge two shapes are reported', () => {
    const points = [...triangle(undefined, [0.4, 0.4]), [1, 1], [1, 0.5], [0.6, 0.6], [0.5, 1]]
    const { warnings } = read(
      gmsh(points, [
        [TRIANGLE_6, 1, ...fromOne(6)],
        [TRIANGLE_6, 1, 7, 2, 3, 8, 9, 10],
      ]),
    )
    expect(warnings).toEqual([expect.stringMatching(/another shape.*1 element, the first 2 at \(1, 1\)/)])
  })

  test('may lie in another plane, but not bulge out of it', () => {
    const upright = triangle([0.5, -0.15]).map(([x, z]) => [x, 4, z])
    expect(measureOf(read(oneTriangle(upright)).mesh)).toBeCloseTo(0.6, 13)
    expect(refusal(oneTriangle(upright.with(4, [0.5, 4.1, 0.5])))).toContain('only a surface in space')
  })

  test('do without a mid-side node that the file lacks, and refuse one that is no number', () => {
    const { mesh, warnings } = read(oneTriangle(triangle([0.5, -0.15]).slice(0, 5)))
    expect(measureOf(mesh)).toBeCloseTo(0.6, 13)
    expect(warnings).toEqual([expect.stringMatching(/Mid-side nodes are not in the file.*1 element: 1/)])
    expect(refusal(oneTriangle(triangle([0.5, 1e300])))).toContain('Node 4 has the coordinate')
  })

  test('may leave out mid-side nodes one by one in Nastran and Abaqus', () => {
    const points = [...CUBE, [1.12, 1, 0.5]].map((point, node) => `${node + 1},${point}`)
    const bdf = `${points.map((line) => `GRID,${line.replace(',', ',,')}\n`).join('')}CHEXA,1,1,1,2,3,4,5,6\n,7,8,,,,,,\n,9\n`
    const inp = `*Node\n${points.join('\n')}\n*Element,type=C3D20\n1,${fromOne(8)},${Array(10).fill(0)},9,0\n`
    for (const files of [{ 'a.bdf': bdf }, { 'a.inp': inp }]) {
      const result = read(files)
      // The bulge fades across the face x = 1.
      expect([measureOf(result.mesh), faults(result)]).toEqual([expect.closeTo(1 + (2 / 3) * 0.12 * 0.5, 13), []])
      expect(Math.max(...result.mesh.curvature.displacements)).toBeGreaterThan(0.1)
    }
  })

  const vtk = (type, points) => ({
    'a.vtk': `# vtk DataFile Version 2.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS ${points.length} double\n${points.map(([x, y]) => `${x} ${y} 0`).join('\n')}\nCELLS 1 ${points.length + 1}\n${points.length} ${range(points.length).join(' ')}\nCELL_TYPES 1\n${type}\n`,
  })

  test('pass halfway to the control points of Bézier cells', () => {
    expect(measureOf(read(vtk(76, triangle([0.5, -0.3]))).mesh)).toBeCloseTo(0.6, 13)
    const square = [...SQUARE, [0.5, -0.3], [1, 0.5], [0.5, 1], [0, 0.5], [0.5, 0.4]]
    expect(measureOf(read(vtk(77, square)).mesh)).toBeCloseTo(1.1, 13)
  })

  test('of no known kind are straight, with a warning', () => {
    const result = read(vtk(70, [...SQUARE, [0.5, -0.3], [0.5, 1]]))
    expect([measureOf(result.mesh), faults(result)]).toEqual([1, [expect.stringContaining('Cells with 6 nodes')]])
  })
})

test.each([2, 3])('in %iD, sound cells whose corners are flat or turned over are read without a word', (dim) => {
  // Thin cells along a parabola: the chord of the middle vertex's cell passes through it, or beyond.
  const [points, cell] = [
    [
      [-1, 0],
      [1, 0],
      [0, 0.2],
      [0, 0],
      [0.5, 0.1],
      [-0.5, 0.1],
    ],
    [TRIANGLE_6, 1, ...fromOne(6)],
  ]
  for (const depth of [0.2, 0.3]) {
    const curved = ([x, y, ...z]) => [x, y + depth * (x * x - 1), ...z]
    const flat = read(gmsh(points, [cell])).mesh
    const strip =
      dim === 2
        ? flat
        : {
            ...flat,
            dim,
            coordinates: Float64Array.of(-1, 0, 0, 1, 0, 0, 0, 0.2, 0, 0, 0.1, 1),
            cells: Uint32Array.of(0, 1, 2, 3),
            regions: [],
          }
    const { mesh, warnings } = read({ 'a.msh': bytesOf(writeGmsh(bent(strip, curved, 2))) })
    expect(measureOf(straightened(mesh))).toBeCloseTo((depth - 0.2) / (dim === 2 ? 1 : 3), 13)
    expect([measureOf(mesh), warnings]).toEqual([expect.closeTo(dim === 2 ? 0.2 : 0.2 / 3, 13), []])
  }
})

describe.skipIf(!HAS_GMSH)('meshes from Gmsh', () => {
  const meshed = (geometry, order) =>
    read({ 'a.msh': runGmsh({ 'a.geo': `${geometry}\n` }, '-3', '-order', `${order}`, '-o', 'a.msh').open('a.msh') })

  test('the volume of a ball converges with the order', () => {
    const ball = 'SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 1}; Mesh.MeshSizeMin = 0.6; Mesh.MeshSizeMax = 0.6;'
    for (const [order, tolerance] of [
      [2, 3e-3],
      [4, 1e-4],
      [6, 5e-6],
    ])
      expect(Math.abs(measureOf(meshed(ball, order).mesh) / ((4 * Math.PI) / 3) - 1)).toBeLessThan(tolerance)
  })

  test('a pipe of one block of hexahedra, whose corners are flat, keeps its wall', () => {
    const pipe = `Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {0, 1, 0}; Point(4) = {-1, 0, 0};
      Point(5) = {0, -1, 0}; Circle(1) = {2, 1, 3}; Circle(2) = {3, 1, 4}; Circle(3) = {4, 1, 5}; Circle(4) = {5, 1, 2};
      Curve Loop(1) = {1 : 4}; Plane Surface(1) = {1}; Transfinite Curve{1 : 4} = 4; Transfinite Surface{1};
      Recombine Surface{1}; Extrude{0, 0, 1}{Surface{1}; Layers{1}; Recombine;}`
    const { mesh, mending } = meshed(pipe, 2)
    // Twelve triangles, each with a parabola's segment.
    const [half, sagitta] = [Math.sin(Math.PI / 12), 1 - Math.cos(Math.PI / 12)]
    expect(measureOf(mesh)).toBeCloseTo(3 + 16 * half * sagitta, 8)
    expect([mending.flattened, invertedCells(mesh).length]).toEqual([[], 0])
    expect(widestGap(mesh)).toBeLessThan(1e-14)
  })
})
