// Each reader's node orders, against files of straight elements that other programs wrote.
import { describe, expect, test } from 'vitest'
import { cleanMesh } from '../../../src/solver/formats/clean/index.ts'
import { MeshDraft } from '../../../src/solver/formats/draft.ts'
import { cornerWeights } from '../../../src/solver/formats/elements/basis.ts'
import { MeshSource } from '../../../src/solver/formats/input/source.ts'
import { LabelIndex } from '../../../src/solver/formats/label-index.ts'
import { abaqus } from '../../../src/solver/formats/readers/abaqus/index.ts'
import { comsol } from '../../../src/solver/formats/readers/comsol.ts'
import { gmsh } from '../../../src/solver/formats/readers/gmsh/index.ts'
import { medit } from '../../../src/solver/formats/readers/medit.ts'
import { nastran } from '../../../src/solver/formats/readers/nastran/index.ts'
import { netgen } from '../../../src/solver/formats/readers/netgen.ts'
import { tetgen } from '../../../src/solver/formats/readers/tetgen.ts'
import { unv } from '../../../src/solver/formats/readers/unv.ts'
import { legacyVtk } from '../../../src/solver/formats/readers/vtk/legacy.ts'
import { vtu } from '../../../src/solver/formats/readers/vtk/vtu.ts'
import { CellMap } from '../../../src/solver/mesh/cell-map.ts'
import { cellCount } from '../../../src/solver/mesh/mesh.ts'
import { cellPoints, combine, range } from '../mesh/support.ts'
import { bend, HAS_GMSH, runGmsh, unbend } from './curved-support.ts'
import { fixture } from './support.ts'

const READERS = {
  msh: gmsh,
  inp: abaqus,
  bdf: nastran,
  unv,
  mesh: medit,
  vtk: legacyVtk,
  vtu,
  vol: netgen,
  mphtxt: comsol,
  ele: tetgen,
}

function draftOf(files) {
  const [name] = Object.keys(files)
  const open = (other) => files[other] && Buffer.from(files[other])
  const draft = new MeshDraft()
  READERS[name.split('.').at(-1)].read(new MeshSource(name, open(name), open), draft)
  return draft
}

/** The furthest that a node is from where its reader's table puts it. The clean-up would hide a wrong table. */
function misplacement({ higher, points, nodeLabels }) {
  const index = new LabelIndex(nodeLabels.values)
  const all = Array.from(higher.nodeLabels.values, (label) =>
    [...points.values.subarray(3 * index.find(label))].slice(0, 3),
  )
  expect(all.length).toBeGreaterThan(0)
  const misses = higher.types.flatMap((type) => {
    const nodes = all.splice(0, type.nodes)
    return type.places().map((place, node) => {
      const expected = combine(nodes.slice(0, type.corners), cornerWeights(type, place))
      return Math.hypot(...expected.map((value, axis) => value - nodes[type.corners + node][axis]))
    })
  })
  return Math.max(...misses)
}

/** With its nodes bent by a quadratic map, each cell must be the image of a straight one. Gives the worst miss. */
function missWhenBent(draft) {
  const dim = draft.elementDims.values.includes(3) ? 3 : 2
  const points = [...draft.points.values]
  draft.points.length = 0
  for (let at = 0; at < points.length; at += 3) draft.points.append(bend(points.slice(at, at + 3), dim))
  const { mesh, mending } = cleanMesh(draft, false)
  expect(mending.warnings).toEqual([])
  const map = new CellMap(mesh)
  const at = dim === 2 ? Float64Array.of(0.17, 0.52, 0.31) : Float64Array.of(0.11, 0.43, 0.19, 0.27)
  const misses = range(cellCount(mesh)).map((cell) => {
    const corners = cellPoints(mesh, cell).map((point) => unbend(point, dim))
    const found = map.moveTo(cell).mapPoints(at, new Float64Array(3))
    return Math.hypot(...bend(combine(corners, [...at]), dim).map((value, axis) => value - found[axis]))
  })
  return Math.max(...misses)
}

function expectRight(files, tolerance = 1e-9) {
  expect(misplacement(draftOf(files))).toBeLessThan(tolerance)
  expect(cleanMesh(draftOf(files), false).mesh.curvature).toBeUndefined()
  expect(missWhenBent(draftOf(files))).toBeLessThan(tolerance)
}

test.each(['bar-41-order-2.msh', 'bar-22-order-3.msh', 'lone-faces.vtu', 'lone-solids.vtu'])('%s', (name) =>
  expectRight({ [name]: fixture(name) }),
)

test('bar-order-2.bdf, in which Gmsh leaves the nodes of the pyramid in its own order', () => {
  const text = fixture('bar-order-2.bdf').toString()
  expectRight({ 'a.bdf': text.replace(/^CPYRAM.*\n.*\n/m, '') }, 1e-4)
  expect(missWhenBent(draftOf({ 'a.bdf': text }))).toBeLessThan(1e-4)
})

describe.skipIf(!HAS_GMSH)('as Gmsh writes them', () => {
  const SQUARES = `SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1.5, 0, 0, 1, 1};
    Transfinite Curve{:} = 2; Transfinite Surface{:}; Recombine Surface{1};`
  // Gmsh writes no pyramids to most other formats.
  const SOLIDS = `${SQUARES} Extrude{0, 0, 1}{Surface{:}; Layers{1}; Recombine;}
    Box(9) = {0, 1.5, 0, 1, 1, 1}; Mesh.MeshSizeMin = 9;`
  const written = (geometry, order, isIncomplete, endings) => {
    const saves = endings.map((ending) => `Save "a.${ending}";`).join('')
    const script = `${geometry}\nMesh.ElementOrder = ${order}; Mesh.SecondOrderIncomplete = ${isIncomplete}; Mesh 3; ${saves}\n`
    const { open } = runGmsh({ 'a.geo': script }, '-parse_and_exit')
    return endings.map((ending) => ({ [`a.${ending}`]: open(`a.${ending}`) }))
  }

  test.each([
    [4, 0],
    [4, 1],
    [6, 1],
  ])('every solid of order %i (incomplete: %i)', (order, isIncomplete) =>
    expectRight(written(fixture('bar.geo'), order, isIncomplete, ['msh'])[0]),
  )

  test.each([5, 7, 10])('every face of order %i', (order) => {
    for (const isIncomplete of [0, 1]) expectRight(written(SQUARES, order, isIncomplete, ['msh'])[0], 1e-8)
  })

  test.each([0, 1])('second order in other formats (incomplete: %i)', (isIncomplete) => {
    for (const geometry of [SQUARES, SOLIDS])
      for (const files of written(geometry, 2, isIncomplete, ['inp', 'unv', 'mesh', 'vtk'])) expectRight(files)
  })

  test('complete solids in a Nastran file, whose nodes Gmsh leaves in its own order', () => {
    const [files] = written(SOLIDS, 2, 0, ['bdf'])
    expect(misplacement(draftOf(files))).toBeGreaterThan(0.4)
    expect(missWhenBent(draftOf(files))).toBeLessThan(1e-4)
  })
})

describe('as the formats define them', () => {
  /** Each node is three digits: its x, y and z in sixths. */
  const pointsOf = (nodes) => nodes.split(' ').map((digits) => Array.from(digits, (digit) => digit / 6))
  const numbered = (points) => points.map((point, node) => `${node + 1} ${point.join(' ')}`).join('\n')
  const labels = (points) => points.map((_, node) => node + 1).join(' ')
  const FILES = {
    tetgen: (points) => ({
      'a.ele': `1 ${points.length} 0\n1 ${labels(points)}`,
      'a.node': `${points.length} 3 0 0\n${numbered(points)}`,
    }),
    netgen: (points, section, head) => ({
      'a.vol': `mesh3d\n${section}\n1\n${head} ${points.length} ${labels(points)}\npoints\n${points.length}\n${points.flat().join(' ')}`,
    }),
    comsol: (points, name) => ({
      'a.mphtxt': `0 1 1 1 m 1 3 obj 0 0 1 4 Mesh 4 3 ${points.length} 1 ${points.flat().join(' ')} 1 ${name.length} ${name} ${points.length} 1 ${labels(points)} 0`,
    }),
    unv: (points, type) => ({
      'a.unv': `    -1\n  2411\n${numbered(points).replace(/^\d+/gm, '$& 1 1 11\n')}\n    -1\n    -1\n  2412\n1 ${type} 1 1 7 ${points.length}\n${labels(points)}\n    -1\n`,
    }),
    abaqus: (points, type) => ({
      'a.inp': `*Node\n${numbered(points)}\n*Element,type=${type}\n1 ${labels(points)}\n`.replaceAll(' ', ','),
    }),
    nastran: (points, card) => ({
      'a.bdf': `${numbered(points).replace(/^\d+/gm, 'GRID $& ')}\n${card} 1 1 ${labels(points)}\n`.replaceAll(
        ' ',
        ',',
      ),
    }),
  }
  const PRISM = '000 600 060 006 606 066'

  // prettier-ignore
  test.each([
    ['tetgen', '000 600 060 330 030 300'],
    ['tetgen', '000 600 060 006 033 003 300 330 303 030'],
    ['netgen', '000 600 060 330 030 300', 'surfaceelements', '1 1 1 0'],
    ['netgen', '000 600 660 060 300 360 030 630', 'surfaceelements', '1 1 1 0'],
    ['netgen', '000 600 060 006 300 030 003 330 303 033', 'volumeelements', '1'],
    ['netgen', '000 600 660 060 006 300 360 030 630 003 303 333 033', 'volumeelements', '1'],
    ['netgen', `${PRISM} 030 300 330 036 306 336`, 'volumeelements', '1'],
    ['netgen', `${PRISM} 300 030 330 003 603 063 306 036 336`, 'volumeelements', '1'],
    ['netgen', '000 600 660 060 006 606 666 066 300 360 030 630 306 366 036 636 003 603 663 063', 'volumeelements', '1'],
    ['comsol', '000 600 060 300 030 330', 'tri2'],
    ['comsol', '000 600 060 660 300 030 330 630 360', 'quad2'],
    ['comsol', '000 600 060 006 300 030 330 003 303 033', 'tet2'],
    ['comsol', '000 600 060 660 006 300 030 330 630 360 003 303 033 333', 'pyr2'],
    ['comsol', `${PRISM} 300 030 330 003 303 603 033 333 063 306 036 336`, 'prism2'],
    ['comsol', '000 600 060 660 006 606 066 666 300 030 330 630 360 003 303 603 033 333 633 063 363 663 306 036 336 636 366', 'hex2'],
    ['unv', '000 200 400 600 420 240 060 040 020', 93],
    ['unv', '000 300 600 630 660 360 060 030 003 303 333 033 006', 312],
    ['unv', '000 300 600 330 060 030 006 306 606 336 066 036', 102],
    ['unv', '000 200 400 600 420 240 060 040 020 002 602 062 004 604 064 006 206 406 606 426 246 066 046 026', 114],
    ['abaqus', `${PRISM} 300 330 030 306 336 036 003 603 063 303 333 033`, 'C3D15V'],
    ['nastran', '000 300 600 330 060 030', 'CTRIAX6'],
    ['nastran', '000 600 660 060 300 630 360 030 330', 'CQUAD'],
  ])('%s: %s', (format, nodes, ...more) => expectRight(FILES[format](pointsOf(nodes), ...more)))

  test('nodes in another order are found by where they lie, as those of TetGen 1.4', () => {
    const files = FILES.tetgen(pointsOf('000 600 060 006 300 330 030 003 303 033'))
    expect(misplacement(draftOf(files))).toBeGreaterThan(0.4)
    expect(missWhenBent(draftOf(files))).toBeLessThan(1e-12)
  })
})
