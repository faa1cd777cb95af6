import { CellValues } from '../space/cell-values.ts'
import { componentCount, type Field } from '../space/field.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { buildTopology, findSide, NONE } from '../mesh/topology.ts'
import type { Step } from '../study/results.ts'
import { writeDataArray, type DataArray } from './output/data-array.ts'
import { lagrangeNodes } from './elements/vtk-order.ts'
import { XML_DECLARATION } from './output/xml.ts'

const LAGRANGE_CELL_TYPES = { 2: 69, 3: 71 }

const PARTS: Record<string, (re: number, im: number) => number> = {
  real: (re) => re,
  imag: (_, im) => im,
  magnitude: (re, im) => Math.hypot(re, im),
  phase: (re, im) => Math.atan2(im, re),
}

/**
 * One step as a VTU file, in chunks. Each cell is a Lagrange cell with nodes of its own, of the highest order that
 * the field or the shape has.
 */
export function* writeVtu(step: Step): Iterable<Uint8Array> {
  for (const text of vtuText(step)) yield Buffer.from(text)
}

function* vtuText({ field, indicators }: Step): Generator<string> {
  const { mesh } = field
  const cells = cellCount(mesh)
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
      fill: (cell, out) => out.set(layout.at(cell).positions),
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
  yield* section('PointData', fieldArrays(field, layout), ` Scalars="u_real"${hasP(field) ? ' Vectors="p_real"' : ''}`)
  yield* section('CellData', [
    perCell('eta', 'Float64', (cell) => Math.sqrt(indicators[cell])),
    perCell('cell_size', 'Float64', (cell) => layout.at(cell).map.diameter),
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
  private readonly values: CellValues[]

  constructor(field: Field) {
    const { mesh } = field
    const order = Math.max(field.order, mesh.curvature?.order ?? 1)
    const straight = lagrangeNodes(mesh.dim, order)
    const mirrored = straight.map(([first, second, ...rest]) => [second, first, ...rest])
    this.size = straight.length
    this.values = [straight, mirrored].map(
      (nodes) =>
        new CellValues(
          field,
          Float64Array.from(nodes.flat(), (weight) => weight / order),
        ),
    )
    const { map } = this.values[0]
    this.isMirrored = new Uint8Array(cellCount(mesh)).map((_, cell) => +!map.moveTo(cell).isPositive)
  }

  /** The field at a cell's nodes. */
  at(cell: number): CellValues {
    return this.values[this.isMirrored[cell]].moveTo(cell)
  }
}

function fieldArrays(field: Field, layout: NodeLayout): DataArray[] {
  const { dim } = field.mesh
  const { size } = layout
  const ofU = Object.entries(PARTS).map(([name, part]): DataArray => ({
    name: `u_${name}`,
    type: 'Float64',
    perCell: size,
    fill(cell, out) {
      const u = layout.at(cell).u()
      for (let node = 0; node < size; node++) out[node] = part(u[2 * node], u[2 * node + 1])
    },
  }))
  const ofP = Object.entries(PARTS).map(([name, part]): DataArray => ({
    name: `p_${name}`,
    type: 'Float64',
    components: 3,
    perCell: 3 * size,
    fill(cell, out) {
      const values = layout.at(cell).uAndP()
      for (let node = 0, at = 2; node < size; node++, at += 2)
        for (let axis = 0; axis < dim; axis++, at += 2) out[3 * node + axis] = part(values[at], values[at + 1])
    },
  }))
  return hasP(field) ? [...ofU, ...ofP] : ofU
}

const hasP = (field: Field): boolean => componentCount(field) > 1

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
