import { Basis } from '../element/basis.ts'
import { U, type Field } from '../space/field.ts'
import { CellMap } from '../mesh/cell-map.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { buildTopology, findSide, NONE } from '../mesh/topology.ts'
import type { Step } from '../study/results.ts'
import { writeDataArray, type DataArray } from './output/data-array.ts'
import { lagrangeNodes } from './output/lagrange.ts'
import { XML_DECLARATION } from './output/xml.ts'

const LAGRANGE_CELL_TYPES = { 2: 69, 3: 71 }

const PARTS: Record<string, (re: number, im: number) => number> = {
  real: (re) => re,
  imag: (_, im) => im,
  magnitude: (re, im) => Math.hypot(re, im),
  phase: (re, im) => Math.atan2(im, re),
}

/** One step as a VTU file, in chunks. Each cell is a Lagrange cell of the field's order with nodes of its own. */
export function* writeVtu(step: Step): Iterable<Uint8Array> {
  for (const text of vtuText(step)) yield Buffer.from(text)
}

function* vtuText({ field, indicators }: Step): Generator<string> {
  const { mesh } = field
  const cells = cellCount(mesh)
  const geometry = new CellMap(mesh)
  const layout = new NodeLayout(field)
  const { size } = layout
  function* section(tag: string, arrays: Iterable<DataArray>, options = ''): Generator<string> {
    yield `<${tag}${options}>\n`
    for (const array of arrays) yield* writeDataArray(array, cells)
    yield `</${tag}>\n`
  }

  yield XML_DECLARATION
  yield '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64" '
  yield 'compressor="vtkZLibDataCompressor">\n<UnstructuredGrid>\n'
  yield `<Piece NumberOfPoints="${cells * size}" NumberOfCells="${cells}">\n`
  yield* section('Points', [
    {
      name: 'Points',
      type: 'Float64',
      components: 3,
      perCell: 3 * size,
      fill: (cell, out) => geometry.moveTo(cell).mapPoints(layout.nodesOf(cell), out),
    },
  ])
  yield* section('Cells', [
    {
      name: 'connectivity',
      type: 'Int64',
      perCell: size,
      fill: (cell, out) => out.forEach((_, node) => (out[node] = cell * size + node)),
    },
    perCell('offsets', 'Int64', (cell) => (cell + 1) * size),
    perCell('types', 'UInt8', () => LAGRANGE_CELL_TYPES[mesh.dim]),
  ])
  yield* section('PointData', fieldArrays(field, layout), ' Scalars="u_real" Vectors="p_real"')
  yield* section('CellData', [
    perCell('eta', 'Float64', (cell) => Math.sqrt(indicators[cell])),
    perCell('cell_size', 'Float64', (cell) => geometry.moveTo(cell).diameter),
    perCell('level', 'UInt8', (cell) => mesh.levels?.[cell] ?? 0),
    ...tagArrays(mesh, layout),
  ])
  yield '</Piece>\n</UnstructuredGrid>\n</VTKFile>\n'
}

const perCell = (name: string, type: DataArray['type'], value: (cell: number) => number): DataArray => ({
  name,
  type,
  fill: (cell, out) => (out[0] = value(cell)),
})

/** VTK wants right-handed cells, and ours are sorted: a left-handed one is written with corners 0 and 1 exchanged. */
class NodeLayout {
  readonly size: number
  /** 1 for a cell whose corners are exchanged. */
  readonly isMirrored: Uint8Array
  private readonly nodes: Float64Array[]
  private readonly tables: Float64Array[]

  constructor({ mesh, order }: Field) {
    const geometry = new CellMap(mesh)
    const basis = new Basis(mesh.dim, order)
    const straight = lagrangeNodes(mesh.dim, order)
    const mirrored = straight.map(([first, second, ...rest]) => [second, first, ...rest])
    this.size = basis.size
    this.isMirrored = new Uint8Array(cellCount(mesh)).map((_, cell) => +!geometry.moveTo(cell).isPositive)
    this.nodes = [straight, mirrored].map((nodes) => Float64Array.from(nodes.flat(), (weight) => weight / order))
    this.tables = this.nodes.map((nodes) => basis.tabulate(nodes))
  }

  /** The barycentric coordinates of a cell's nodes. */
  nodesOf(cell: number): Float64Array {
    return this.nodes[this.isMirrored[cell]]
  }

  /** The basis at a cell's nodes. */
  tableOf(cell: number): Float64Array {
    return this.tables[this.isMirrored[cell]]
  }
}

function fieldArrays({ mesh, coefficients }: Field, layout: NodeLayout): DataArray[] {
  const { size } = layout
  const quantities = [
    { symbol: 'u', components: 1, sources: [U] },
    { symbol: 'p', components: 3, sources: [1, 2, 3].slice(0, mesh.dim) },
  ]
  return quantities.flatMap(({ symbol, components, sources }) =>
    Object.entries(PARTS).map(([partName, part]) => ({
      name: `${symbol}_${partName}`,
      type: 'Float64',
      components,
      perCell: components * size,
      fill(cell, out) {
        const table = layout.tableOf(cell)
        sources.forEach((source, component) => {
          const first = 2 * (cell * (mesh.dim + 1) + source) * size
          for (let node = 0; node < size; node++) {
            let re = 0
            let im = 0
            for (let index = 0; index < size; index++) {
              re += table[node * size + index] * coefficients[first + 2 * index]
              im += table[node * size + index] * coefficients[first + 2 * index + 1]
            }
            out[components * node + component] = part(re, im)
          }
        })
      },
    })),
  )
}

/**
 * `region` and `boundary` number the first group that holds a cell, or each of its faces, from 1. Groups may overlap,
 * so each also has an array under its own name: 1 in a region's cells, and bit i where a boundary has face i.
 */
function tagArrays(mesh: Mesh, { isMirrored }: NodeLayout): DataArray[] {
  const width = mesh.dim + 1
  const topology = buildTopology(mesh)
  const regionOfCell = new Int32Array(cellCount(mesh))
  const boundaryOfSide = new Int32Array(mesh.cells.length)
  const regions = mesh.regions.map(({ name, cells }, index) => {
    for (const cell of cells) regionOfCell[cell] ||= index + 1
    const members = new Set(cells)
    return perCell(`region:${name}`, 'UInt8', (cell) => +members.has(cell))
  })
  const boundaries = mesh.boundaries.map(({ name, facets }, index) => {
    const masks = new Map<number, number>()
    for (let facet = 0; facet < facets.length / mesh.dim; facet++) {
      const found = findSide(mesh, topology, facets, facet)
      for (const side of [found, topology.twins[found] ?? NONE].filter((candidate) => candidate !== NONE)) {
        const cell = Math.floor(side / width)
        const face = side % width < 2 ? (side % width) ^ isMirrored[cell] : side % width
        boundaryOfSide[cell * width + face] ||= index + 1
        masks.set(cell, (masks.get(cell) ?? 0) | (1 << face))
      }
    }
    return perCell(`boundary:${name}`, 'UInt8', (cell) => masks.get(cell) ?? 0)
  })
  const boundary: DataArray = {
    name: 'boundary',
    type: 'Int32',
    components: width,
    fill: (cell, out) => out.set(boundaryOfSide.subarray(cell * width, (cell + 1) * width)),
  }
  return [perCell('region', 'Int32', (cell) => regionOfCell[cell]), boundary, ...regions, ...boundaries]
}
