import { unescape } from 'node:querystring'
import type { Scanner } from '../../input/scanner.ts'
import { mayHoldTags, type CellArray } from './grid.ts'
import { decodeValues, scanValues, VALUE_TYPES, type ValueType } from './values.ts'

// prettier-ignore
const XML_NAMES = new Map(Object.entries({
  char: 'int8', signed_char: 'int8', unsigned_char: 'uint8', short: 'int16', unsigned_short: 'uint16',
  int: 'int32', unsigned_int: 'uint32', vtkidtype: 'int32', long: 'int64', unsigned_long: 'uint64',
  float: 'float32', double: 'float64',
}))
/** The attributes that have a name, a type, and always this many components. */
const COMPONENTS = new Map(
  Object.entries({ vectors: 3, normals: 3, tensors: 9, tensors6: 6, global_ids: 1, pedigree_ids: 1, edge_flags: 1 }),
)

/** The arrays of a legacy VTK file: text, or big-endian binary that starts on the line after its header. */
export class LegacyArrays {
  /** Those that may tag cells. */
  readonly cellArrays: CellArray[] = []
  private readonly scanner: Scanner
  private tuples = 0
  private isCellData = false

  constructor(scanner: Scanner) {
    this.scanner = scanner
  }

  read(count: number, typeName: string, components = 1): Float64Array {
    const { scanner } = this
    const type = typeOf(typeName)
    if (!type) throw scanner.unexpected('a type of number', typeName)
    const values = scanner.isBinary
      ? decodeValues(this.take(count * type.bytes), type, false)
      : scanValues(scanner, count)
    this.skipMetadata(components)
    return values
  }

  /** Reads what follows a keyword of the point or cell data, and tells whether it is one. */
  readAttribute(keyword: string): boolean {
    const { scanner, tuples } = this
    const colours = scanner.isBinary ? 'unsigned_char' : 'float'
    if (keyword === 'point_data' || keyword === 'cell_data') {
      this.isCellData = keyword === 'cell_data'
      this.tuples = scanner.int()
    } else if (keyword === 'scalars') {
      const header = scanner.position
      const [name, type, components = '1'] = scanner.wordsOnLine()
      if (scanner.accept('LOOKUP_TABLE')) scanner.word()
      else if (scanner.isBinary) scanner.position = header
      this.readNamed(name, scanner.wholeNumber(components), tuples, type ?? '')
    } else if (keyword === 'field') {
      scanner.word()
      for (let left = scanner.count('arrays'); left > 0; left--)
        if (!scanner.accept('NULL_ARRAY')) this.readNamed(scanner.word(), scanner.int(), scanner.int(), scanner.word())
    } else if (keyword === 'color_scalars') this.readNamed(scanner.word(), scanner.int(), tuples, colours, false)
    else if (keyword === 'lookup_table') this.readNamed(scanner.word(), 4, scanner.int(), colours)
    else if (keyword === 'texture_coordinates')
      this.readNamed(scanner.word(), scanner.int(), tuples, scanner.word(), false)
    else if (COMPONENTS.has(keyword))
      this.readNamed(scanner.word(), COMPONENTS.get(keyword)!, tuples, scanner.word(), false)
    else return false
    return true
  }

  private readNamed(encodedName: string, components: number, tuples: number, typeName: string, mayTag = true): void {
    const [name, type] = [unescape(encodedName), typeOf(typeName)]
    const isTagLike = mayTag && this.isCellData && components === 1 && tuples === this.tuples
    if (type && isTagLike && mayHoldTags(name, type.isInteger)) {
      this.cellArrays.push({ name, values: this.read(tuples, typeName) })
      return
    }
    this.skip(components * tuples, typeName)
    this.skipMetadata(components)
  }

  private skip(count: number, typeName: string): void {
    const { scanner } = this
    const bytesEach = /^bit$/i.test(typeName) ? 1 / 8 : typeOf(typeName)?.bytes
    if (/^(utf8_)?string$|^variant$/i.test(typeName)) this.skipStrings(scanner.claim(count, 'strings', 1))
    else if (!bytesEach) throw scanner.unexpected('a type of number', typeName)
    else if (scanner.isBinary) this.take(Math.ceil(count * bytesEach))
    else scanner.skipWords(scanner.claim(count, 'values'))
  }

  /** In text, a line each. In binary, each follows its length, whose top two bits tell how wide that is. */
  private skipStrings(count: number): void {
    const { scanner } = this
    scanner.skipLine()
    for (let left = count; left > 0; left--) {
      if (!scanner.isBinary) {
        scanner.skipLine()
        continue
      }
      const first = scanner.bytes[scanner.position++]
      let length = first & 0x3f
      for (let more = (8 >> (first >> 6)) - 1; more > 0; more--)
        length = 256 * length + scanner.bytes[scanner.position++]
      scanner.position += scanner.claim(length || 0, 'characters', 1)
    }
  }

  private take(size: number): Buffer {
    const { scanner } = this
    scanner.skipLine()
    if (size < 0 || scanner.position + size > scanner.bytes.length)
      throw scanner.fault(`${size} bytes are announced, more than the file holds. Is it cut short?`)
    return scanner.bytes.subarray(scanner.position, (scanner.position += size))
  }

  /** Component names may be blank lines, and otherwise a blank line ends it. */
  private skipMetadata(components: number): void {
    const { scanner } = this
    if (!scanner.accept('METADATA')) return
    if (scanner.accept('COMPONENT_NAMES'))
      for (let left = scanner.claim(components, 'names', 1); left >= 0; left--) scanner.skipLine()
    if (!scanner.accept('INFORMATION')) return
    for (let keys = scanner.count('keys'); keys > 0; keys--) while (scanner.wordsOnLine()[0].toUpperCase() !== 'DATA');
    while (scanner.line().trim() !== '');
  }
}

function typeOf(name: string): ValueType | undefined {
  const plain = name.toLowerCase()
  return VALUE_TYPES.get(XML_NAMES.get(plain) ?? plain.replace(/^vtktype/, ''))
}
