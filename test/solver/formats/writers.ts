// A plain writer for each text format, to read back. Each gives { name: text } for a mesh whose groups are numbered.
import { writeGmsh } from '../../../src/solver/formats/write-gmsh.ts'
import { vertexCount } from '../../../src/solver/mesh/mesh.ts'
import { pointOf, range, simplicesOf } from '../mesh/support.ts'
import { bytesOf } from './support.ts'

/** Nodes count from 1. A cell is listed once for each region that holds it, so every cell must be in one. */
function tables(mesh) {
  const { dim } = mesh
  const fromOne = (simplex) => simplex.map((vertex) => vertex + 1)
  const all = simplicesOf(mesh.cells, dim + 1).map(fromOne)
  const points = range(vertexCount(mesh)).map((vertex) => pointOf(mesh, vertex))
  const cells = mesh.regions.flatMap(({ name, cells }) =>
    Array.from(cells, (cell) => ({ nodes: all[cell], tag: name })),
  )
  const facets = mesh.boundaries.flatMap(({ name, facets }) =>
    simplicesOf(facets, dim).map((facet) => ({ nodes: fromOne(facet), tag: name })),
  )
  const spatial = points.map(([x, y, z = 0]) => [x, y, z])
  const elements = [...cells, ...facets].map((element, index) => ({ ...element, label: 3 * index + 2 }))
  return { dim, points, spatial, cells, facets, elements }
}

const lines = (...rows) => `${rows.map((row) => [row].flat(2).join(' ')).join('\n')}\n`
const tagged = (elements) => elements.map(({ nodes, tag }) => [nodes, tag])
const pick = (nodes, ...choices) => choices[nodes.length - 2]
const fromZero = (nodes) => nodes.map((node) => node - 1)

// prettier-ignore
const FORMATS = {
  medit: ({ dim, points, cells, facets }) => ({
    'a.mesh': lines(
      'MeshVersionFormatted 2', 'Dimension', dim, 'Vertices', points.length, ...points.map((point) => [point, 0]),
      'Corners 1', 1, dim === 2 ? 'Edges' : 'Triangles', facets.length, ...tagged(facets),
      dim === 2 ? 'Triangles' : 'Tetrahedra', cells.length, ...tagged(cells), 'End',
    ),
  }),
  freefem: ({ points, cells, facets }) => ({
    'a.msh': lines([points.length, cells.length, facets.length], ...points.map((point) => [point, 0]), ...tagged(cells), ...tagged(facets)),
  }),
  tetgen: ({ dim, points, cells, facets }) => {
    const numbered = (elements) => elements.map(({ nodes, tag }, index) => [index, fromZero(nodes), tag])
    return {
      'a.1.ele': lines([cells.length, dim + 1, 1], ...numbered(cells), '# the end'),
      'a.1.node': lines([points.length, dim, 0, 0], ...points.map((point, index) => [index, point])),
      [dim === 2 ? 'a.1.edge' : 'a.1.face']: lines([facets.length, 1], ...numbered(facets)),
    }
  },
  netgen: ({ dim, spatial, cells, facets }) => {
    const [faces, solids, edges] = dim === 2 ? [cells, [], facets] : [facets, cells, []]
    return {
      'a.vol': lines(
        'mesh3d', 'dimension', dim,
        'surfaceelementsuv', faces.length, ...faces.map(({ nodes, tag }) => [9, tag, 1, 0, 3, nodes, Array(6).fill(0.5)]),
        'volumeelements', solids.length, ...solids.map(({ nodes, tag }) => [tag, 4, nodes]),
        'edgesegmentsgi2', edges.length, ...edges.map(({ nodes, tag }) => [tag, 0, nodes, Array(8).fill(-1)]),
        'points', spatial.length, ...spatial, 'endmesh',
      ),
    }
  },
  comsol: ({ dim, points, cells, facets }) => ({
    'a.mphtxt': lines(
      '# Major & minor version', '0 1', 1, '5 mesh1', 1, '3 obj', '0 0 1', '4 Mesh # class', 4, dim, points.length, 1, ...points, 2,
      ...[facets, cells].flatMap((elements) => [
        `3 ${pick(elements[0].nodes, 'edg', 'tri', 'tet')}`, elements[0].nodes.length, elements.length,
        ...elements.map(({ nodes }) => nodes), elements.length, ...elements.map(({ tag }) => tag),
      ]),
    ),
  }),
  abaqus: ({ dim, points, elements }) => ({
    'a.inp': lines(
      '*Node', ...points.map((point, index) => [7 * index + 7, ...point].join(', ')),
      ...elements.flatMap(({ nodes, tag, label }) => [
        `*Element, type=${pick(nodes, 'ASI2D2', dim === 2 ? 'AC2D3' : 'ASI3D3', 'AC3D4')}, elset=${tag}`,
        [label, ...nodes.map((node) => 7 * node)].join(', '),
      ]),
    ),
  }),
  nastran: ({ spatial, elements }) => ({
    'a.bdf': lines(
      'BEGIN BULK',
      ...elements.map(({ nodes, tag, label }) => [pick(nodes, 'CROD', 'CTRIA3', 'CTETRA'), label, tag, ...nodes].map((field) => `${field}`.padEnd(8)).join('')),
      ...spatial.map((point, index) => `GRID,${index + 1},,${point}`),
      'ENDDATA',
    ),
  }),
  unv: ({ spatial, elements }) => ({
    'a.unv': lines(
      '    -1', '  2411', ...spatial.flatMap((point, index) => [[index + 1, 1, 1, 11], point]), '    -1',
      '    -1', '  2412',
      ...elements.flatMap(({ nodes, label }) => [[label, pick(nodes, 21, 91, 111), 2, 1, 7, nodes.length], ...(nodes.length === 2 ? ['0 1 1'] : []), nodes]),
      '    -1', '    -1', '  2477',
      ...[...Map.groupBy(elements, ({ tag }) => tag)].flatMap(([tag, members]) => [[1, 0, 0, 0, 0, 0, 0, members.length], tag, ...members.map(({ label }) => [8, label, 0, 0])]),
      '    -1',
    ),
  }),
  vtk: ({ spatial, elements }) => ({
    'a.vtk': lines(
      '# vtk DataFile Version 2.0', '', 'ASCII', 'DATASET UNSTRUCTURED_GRID', `POINTS ${spatial.length} double`, ...spatial,
      ['CELLS', elements.length, elements.flatMap(({ nodes }) => [0, ...nodes]).length], ...elements.map(({ nodes }) => [nodes.length, fromZero(nodes)]),
      ['CELL_TYPES', elements.length], elements.map(({ nodes }) => pick(nodes, 3, 5, 10)),
      ['CELL_DATA', elements.length], 'SCALARS material int', 'LOOKUP_TABLE default', elements.map(({ tag }) => tag),
    ),
  }),
  vtu: ({ spatial, elements }) => {
    const array = (name, type, values, more = '') => [`<DataArray Name="${name}" type="${type}" ${more}>`, values, '</DataArray>']
    let end = 0
    return {
      'a.vtu': lines(
        '<?xml version="1.0"?>', '<!-- a > b -->', '<VTKFile type="UnstructuredGrid"><UnstructuredGrid>',
        `<Piece NumberOfPoints='${spatial.length}' NumberOfCells="${elements.length}"><Points>`,
        ...array('Points', 'Float64', spatial, 'NumberOfComponents="3"'), '</Points><Cells>',
        ...array('connectivity', 'Int32', elements.map(({ nodes }) => fromZero(nodes))),
        ...array('offsets', 'Int32', elements.map(({ nodes }) => (end += nodes.length))),
        ...array('types', 'UInt8', elements.map(({ nodes }) => pick(nodes, 3, 5, 10))), '</Cells><CellData>',
        ...array('MaterialIDs', 'Int32', elements.map(({ tag }) => tag)), '</CellData></Piece></UnstructuredGrid></VTKFile>',
      ),
    }
  },
}

export const WRITERS = {
  gmsh: (mesh) => ({ 'a.msh': bytesOf(writeGmsh(mesh)).toString() }),
  ...Object.fromEntries(Object.entries(FORMATS).map(([format, write]) => [format, (mesh) => write(tables(mesh))])),
}
