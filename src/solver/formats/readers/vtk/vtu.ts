import { InputError } from '../../../input-error.ts'
import { quoted } from '../../../text/phrases.ts'
import { Scanner } from '../../input/scanner.ts'
import type { MeshSource } from '../../input/source.ts'
import { checkLimit, MESH_LIMITS } from '../../limits.ts'
import type { MeshReader } from '../../reader.ts'
import { base64Stream, rawStream, type ByteStream } from './byte-stream.ts'
import { DECOMPRESSORS } from './decompress.ts'
import { addGrid, mayHoldTags, type Grid } from './grid.ts'
import { decodeValues, scanValues, VALUE_TYPES } from './values.ts'
import { parseXml, type XmlElement } from './xml.ts'

export const vtu: MeshReader = {
  format: 'VTU',
  extensions: ['vtu'],
  recognises: (head) => /<VTKFile\s/i.test(head),

  read(source, draft) {
    const [file] = childrenOf(parseXml(source.bytes), 'vtkfile')
    const [grid] = childrenOf(file, 'unstructuredgrid')
    if (!grid)
      throw new InputError(
        `It holds ${quoted(file?.attributes.get('type') ?? 'no VTK data')}, not an unstructured grid of cells. ` +
          'A volume mesh is needed: in ParaView, save one as a single .vtu file.',
      )
    const arrays = new ArrayReader(source, file)
    for (const piece of childrenOf(grid, 'piece')) {
      addGrid(readPiece(piece, arrays), draft)
      if (childrenOf(piece, 'pointdata')[0]?.attributes.has('rationalweights'))
        draft.warnings.add(
          'The rational weights of the Bézier cells are not used, so their shapes are only approximate.',
        )
    }
  },
}

const childrenOf = (parent: XmlElement | undefined, name: string): XmlElement[] =>
  parent?.children.filter((child) => child.name === name) ?? []

const lowerCase = (element: XmlElement, attribute: string): string | undefined =>
  element.attributes.get(attribute)?.toLowerCase()

const typeOf = (array: XmlElement) => VALUE_TYPES.get(lowerCase(array, 'type') ?? '')

function countIn(element: XmlElement, attribute: string, absent?: number): number {
  const text = element.attributes.get(attribute.toLowerCase()) || String(absent)
  if (!/^\d{1,15}$/.test(text)) throw new InputError(`${attribute} is missing or not a whole number.`)
  return Number(text)
}

function readPiece(piece: XmlElement, reader: ArrayReader): Grid {
  const [pointCount, cellCount] = [countIn(piece, 'NumberOfPoints'), countIn(piece, 'NumberOfCells')]
  checkLimit(pointCount, MESH_LIMITS.nodes, 'points')
  checkLimit(cellCount, MESH_LIMITS.cells, 'cells')
  const arraysIn = (section: string): XmlElement[] => childrenOf(childrenOf(piece, section)[0], 'dataarray')
  const cellArray = (name: string, count: number): Float64Array =>
    reader.read(
      arraysIn('cells').find((array) => lowerCase(array, 'name') === name),
      name,
      count,
    )

  const [pointArray] = arraysIn('points')
  const dim = pointArray && countIn(pointArray, 'NumberOfComponents', 3) === 2 ? 2 : 3
  const given = reader.read(pointArray, 'Points', dim * pointCount)
  const points =
    dim === 3
      ? given
      : new Float64Array(3 * pointCount).map((_, at) => (at % 3 < 2 ? given[at - Math.floor(at / 3)] : 0))
  const ends = cellArray('offsets', cellCount)
  const arrays = arraysIn('celldata').flatMap((array) => {
    const [name, type] = [array.attributes.get('name') ?? '', typeOf(array)]
    if (!type || countIn(array, 'NumberOfComponents', 1) !== 1 || !mayHoldTags(name, type.isInteger)) return []
    return [{ name, values: reader.read(array, name, cellCount) }]
  })
  return {
    points,
    ends,
    connectivity: cellArray('connectivity', ends.at(-1) ?? 0),
    types: cellArray('types', cellCount),
    arrays,
  }
}

/** Reads a DataArray in whichever way the file encodes it. */
class ArrayReader {
  private readonly source: MeshSource
  private readonly file: XmlElement
  private readonly littleEndian: boolean

  constructor(source: MeshSource, file: XmlElement) {
    this.source = source
    this.file = file
    this.littleEndian = lowerCase(file, 'byte_order') !== 'bigendian'
  }

  read(array: XmlElement | undefined, name: string, count: number): Float64Array {
    try {
      if (count === 0) return new Float64Array()
      if (!(Number.isInteger(count) && count > 0)) throw new InputError('the offsets give it no valid length.')
      checkLimit(count, MESH_LIMITS.values, 'values')
      const type = array && typeOf(array)
      if (!type) throw new InputError('it is missing, or has no type of number.')
      if ((lowerCase(array, 'format') ?? 'ascii') === 'ascii') return this.scan(array, count)
      return decodeValues(this.unpack(this.streamOf(array), count * type.bytes), type, this.littleEndian)
    } catch (error) {
      throw error instanceof InputError ? new InputError(`Array ${quoted(name)}: ${error.message}`) : error
    }
  }

  private scan({ textStart }: XmlElement, count: number): Float64Array {
    const { bytes } = this.source
    if (textStart === undefined) throw new InputError('it is empty.')
    const scanner = new Scanner(bytes.subarray(0, bytes.indexOf('<', textStart)))
    scanner.position = scanner.mark = textStart
    return scanValues(scanner, count)
  }

  private streamOf(array: XmlElement): ByteStream {
    const { bytes } = this.source
    if (lowerCase(array, 'format') !== 'appended') return base64Stream(bytes, array.textStart ?? bytes.length)
    const [appended] = childrenOf(this.file, 'appendeddata')
    if (appended?.textStart === undefined) throw new InputError('the appended data is missing. Is the file cut short?')
    // The data begins after an underscore.
    const start = appended.textStart + 1 + countIn(array, 'offset')
    return (lowerCase(appended, 'encoding') === 'raw' ? rawStream : base64Stream)(bytes, start)
  }

  /** The first `size` bytes of the data, which may hold more. */
  private unpack(take: ByteStream, size: number): Uint8Array {
    const headerType = VALUE_TYPES.get(lowerCase(this.file, 'header_type')?.endsWith('64') ? 'uint64' : 'uint32')!
    const header = (count: number): Float64Array =>
      decodeValues(take(count * headerType.bytes), headerType, this.littleEndian)
    const tooShort = new InputError('it holds fewer values than the piece announces.')
    const compressor = this.file.attributes.get('compressor')
    if (!compressor) {
      if (header(1)[0] < size) throw tooShort
      return take(size)
    }
    const decompress = DECOMPRESSORS.get(compressor.toLowerCase())
    if (!decompress) throw new InputError(`the compressor ${quoted(compressor)} is not zlib, LZ4 or LZMA.`)
    const [blockCount, fullSize, lastSize] = header(3)
    const total = (blockCount - 1) * fullSize + (lastSize || fullSize)
    if (blockCount === 0 || total < size) throw tooShort
    this.source.spend(total)
    const blocks = Array.from(header(blockCount), (packedSize, block) => {
      const expected = block === blockCount - 1 ? lastSize || fullSize : fullSize
      const packed = take(packedSize)
      try {
        const unpacked = decompress(packed, expected)
        if (unpacked.length !== expected) throw new RangeError('its size is not as announced')
        return unpacked
      } catch (error) {
        throw new InputError(`compressed block ${block + 1} cannot be unpacked (${(error as Error).message}).`)
      }
    })
    return Buffer.concat(blocks, size)
  }
}
