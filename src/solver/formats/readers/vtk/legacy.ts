import { InputError } from '../../../input-error.ts'
import { NumberList } from '../../../mesh/number-list.ts'
import { quoted } from '../../../text/phrases.ts'
import { readInts } from '../../input/records.ts'
import { Scanner } from '../../input/scanner.ts'
import { checkLimit, MESH_LIMITS } from '../../limits.ts'
import type { MeshReader } from '../../reader.ts'
import { addGrid, CELL_TYPES, type Grid } from './grid.ts'
import { LegacyArrays } from './legacy-arrays.ts'

/** The lists of polygonal data with their cell types, in the order that numbers the cells. */
const POLYGONAL_LISTS = new Map([
  ['vertices', CELL_TYPES.polyVertex],
  ['lines', CELL_TYPES.polyLine],
  ['polygons', CELL_TYPES.polygon],
  ['triangle_strips', CELL_TYPES.strip],
])

type CellList = Pick<Grid, 'connectivity' | 'ends'>

/** A structured grid: its points along each axis, and where they are unless it lists them all. */
interface Lattice {
  counts?: number[]
  origin: number[]
  spacing: number[]
  ticks: Float64Array[]
}

export const legacyVtk: MeshReader = {
  format: 'legacy VTK',
  extensions: ['vtk'],
  recognises: (head) => /^\s*#\s*vtk\s+DataFile/i.test(head),

  read(source, draft) {
    const scanner = new Scanner(source.bytes)
    readHeader(scanner)
    const arrays = new LegacyArrays(scanner)
    const lists = new Map<string, CellList>()
    const lattice: Lattice = { origin: [0, 0, 0], spacing: [1, 1, 1], ticks: [] }
    let points: Float64Array | undefined
    let types: Float64Array = new Float64Array()
    while (scanner.hasMore()) {
      const keyword = scanner.word().toLowerCase()
      if (keyword === 'points') points = arrays.read(3 * scanner.int(), scanner.word(), 3)
      else if (keyword === 'cells' || POLYGONAL_LISTS.has(keyword)) lists.set(keyword, readCells(scanner, arrays))
      else if (keyword === 'cell_types') types = arrays.read(scanner.int(), 'int')
      else if (keyword === 'dimensions') lattice.counts = readInts(scanner, 3)
      else if (keyword === 'origin') lattice.origin = lattice.origin.map(() => scanner.real())
      else if (keyword === 'spacing' || keyword === 'aspect_ratio')
        lattice.spacing = lattice.spacing.map(() => scanner.real())
      else if (/^[xyz]_coordinates$/.test(keyword))
        lattice.ticks['xyz'.indexOf(keyword[0])] = arrays.read(scanner.int(), scanner.word())
      else if (!arrays.readAttribute(keyword)) throw scanner.unexpected('a VTK keyword', keyword)
    }
    const cells = lists.get('cells')
    const grid = lattice.counts
      ? latticeGrid(lattice, lattice.counts, points)
      : { points: points ?? new Float64Array(), ...(cells ? { ...cells, types } : joinPolygonalLists(lists)) }
    const uneven = arrays.cellArrays.find(({ values }) => values.length !== grid.ends.length)
    if (uneven) throw new InputError(`The array ${quoted(uneven.name)} does not have one value for each cell.`)
    addGrid({ ...grid, arrays: arrays.cellArrays }, draft)
  },
}

/** A version, a title that may be any text or none, the encoding, and the kind of dataset. */
function readHeader(scanner: Scanner): void {
  for (let lines = 0; lines < 8 && scanner.hasMore(); lines++) {
    const encoding = scanner.word().toLowerCase()
    if ((encoding === 'ascii' || encoding === 'binary') && scanner.accept('DATASET')) {
      scanner.word()
      scanner.isBinary = encoding === 'binary'
      return
    }
    scanner.skipLine()
  }
  throw new InputError('Its header lacks ASCII or BINARY and then DATASET.')
}

/** Version 5 has offsets and connectivity. Before that, each cell's points follow their count. */
function readCells(scanner: Scanner, arrays: LegacyArrays): CellList {
  const [count, size] = readInts(scanner, 2)
  if (scanner.accept('OFFSETS')) {
    const ends = arrays.read(count, scanner.word()).subarray(1)
    scanner.expect('CONNECTIVITY')
    return { ends, connectivity: arrays.read(size, scanner.word()) }
  }
  const list = arrays.read(size, 'int')
  const mismatch = 'the cells before this do not fit the counts in their header.'
  if (count < 0 || count > size) throw scanner.fault(mismatch)
  const ends = new Float64Array(count)
  for (let cell = 0, filled = 0; cell < count; cell++) {
    const first = filled + cell + 1
    const length = list[first - 1]
    if (!(length >= 0 && first + length <= size)) throw scanner.fault(mismatch)
    list.copyWithin(filled, first, first + length)
    ends[cell] = filled += length
  }
  return { ends, connectivity: list.subarray(0, ends.at(-1) ?? 0) }
}

function joinPolygonalLists(lists: Map<string, CellList>): Omit<Grid, 'points' | 'arrays'> {
  const [connectivity, ends, types] = [new NumberList(), new NumberList(), new NumberList()]
  for (const [keyword, type] of POLYGONAL_LISTS) {
    for (const end of lists.get(keyword)?.ends ?? []) {
      ends.push(connectivity.length + end)
      types.push(type)
    }
    connectivity.append(lists.get(keyword)?.connectivity ?? [])
  }
  return { connectivity: connectivity.values, ends: ends.values, types: types.values }
}

function latticeGrid(
  { origin, spacing, ticks }: Lattice,
  counts: number[],
  listed?: Float64Array,
): Omit<Grid, 'arrays'> {
  const strides = [1, counts[0], counts[0] * counts[1]]
  const pointCount = strides[2] * counts[2]
  const axes = [0, 1, 2].filter((axis) => counts[axis] > 1)
  if (counts.some((count) => count < 1) || axes.length < 2 || (listed && listed.length !== 3 * pointCount))
    throw new InputError(`DIMENSIONS ${counts.join(' ')} do not fit its points, or span no area.`)
  const cellCount = axes.reduce((product, axis) => product * (counts[axis] - 1), 1)
  checkLimit(cellCount * (axes.length === 2 ? 2 : 6), MESH_LIMITS.cells, 'cells')

  const indexOn = (axis: number, point: number): number => Math.floor(point / strides[axis]) % counts[axis]
  const points =
    listed ??
    new Float64Array(3 * pointCount).map((_, at) => {
      const [axis, index] = [at % 3, indexOn(at % 3, Math.floor(at / 3))]
      return ticks[axis] ? ticks[axis][index] : origin[axis] + index * spacing[axis]
    })
  const offsets = axes.reduce((below, axis) => [...below, ...below.map((offset) => offset + strides[axis])], [0])
  const connectivity = new NumberList()
  for (let point = 0; point < pointCount; point++)
    if (axes.every((axis) => indexOn(axis, point) < counts[axis] - 1))
      for (const offset of offsets) connectivity.push(point + offset)
  return {
    points,
    connectivity: connectivity.values,
    ends: new Float64Array(cellCount).map((_, cell) => (cell + 1) * offsets.length),
    types: new Float64Array(cellCount).fill(axes.length === 2 ? CELL_TYPES.pixel : CELL_TYPES.voxel),
  }
}
