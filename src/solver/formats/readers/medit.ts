import type { MeshDraft } from '../draft.ts'
import { typeFromGmsh } from '../elements/gmsh-types.ts'
import { EDGES, elementType, shapeKey, withMiddles, type ElementType } from '../elements/type.ts'
import { BinaryNumbers } from '../input/binary.ts'
import { readNode, readTaggedElements } from '../input/records.ts'
import { Scanner, type Numbers } from '../input/scanner.ts'
import type { MeshReader } from '../reader.ts'
import * as shapes from '../shapes.ts'

/** `code` stands for the keyword in a binary file. */
const ELEMENTS = [
  { code: 5, keywords: ['edges'], type: elementType(shapes.LINE) },
  { code: 25, keywords: ['edgesp2'], type: elementType(shapes.LINE, 3) },
  { code: 92, keywords: ['edgesp3'], type: elementType(shapes.LINE, 4) },
  { code: 6, keywords: ['triangles'], type: elementType(shapes.TRIANGLE) },
  { code: 24, keywords: ['trianglesp2'], type: withMiddles(shapes.TRIANGLE, EDGES.triangle) },
  { code: 90, keywords: ['trianglesp3'], type: typeFromGmsh(shapes.TRIANGLE, 10) },
  { code: 7, keywords: ['quadrilaterals', 'quadrangles'], type: elementType(shapes.QUADRILATERAL) },
  { code: 27, keywords: ['quadrilateralsq2'], type: typeFromGmsh(shapes.QUADRILATERAL, 9) },
  { code: 8, keywords: ['tetrahedra', 'tetraedra'], type: elementType(shapes.TETRAHEDRON) },
  { code: 30, keywords: ['tetrahedrap2'], type: withMiddles(shapes.TETRAHEDRON, EDGES.tetrahedron) },
  { code: 96, keywords: ['tetrahedrap3'], type: typeFromGmsh(shapes.TETRAHEDRON, 20) },
  { code: 49, keywords: ['pyramids'], type: elementType(shapes.PYRAMID) },
  { code: 87, keywords: ['pyramidsp2'], type: typeFromGmsh(shapes.PYRAMID, 14) },
  { code: 9, keywords: ['prisms', 'pentahedra'], type: elementType(shapes.PRISM) },
  { code: 86, keywords: ['prismsp2'], type: typeFromGmsh(shapes.PRISM, 18) },
  { code: 10, keywords: ['hexahedra', 'hexaedra'], type: elementType(shapes.HEXAHEDRON) },
  { code: 33, keywords: ['hexahedraq2'], type: typeFromGmsh(shapes.HEXAHEDRON, 27) },
]
const KNOWN_TYPES = [
  ...ELEMENTS.map(({ type }) => type),
  typeFromGmsh(shapes.QUADRILATERAL, 8),
  typeFromGmsh(shapes.HEXAHEDRON, 20),
]
const CODES = { dimension: 3, vertices: 4, end: 54 }
const CODE_OF_KEYWORD = new Map([
  ...Object.entries(CODES),
  ...ELEMENTS.flatMap(({ code, keywords }) => keywords.map((keyword) => [keyword, code] as const)),
])

/** The number 1 and then a version from 1 to 4, in either byte order. */
const isBinary = (head: string): boolean =>
  [1, 2, 3, 4].some((version) => {
    const code = String.fromCharCode(version)
    return head.startsWith(`\x01\0\0\0${code}\0\0\0`) || head.startsWith(`\0\0\0\x01\0\0\0${code}`)
  })

export const medit: MeshReader = {
  format: 'Medit',
  extensions: ['mesh', 'meshb'],
  recognises: (head) => /^[ \t]*MeshVersionFormatted\s/im.test(head) || isBinary(head),

  read({ bytes }, draft) {
    if (isBinary(bytes.toString('latin1', 0, 8))) readBinary(new Scanner(bytes), draft)
    else readText(new Scanner(bytes, { comment: '#' }), draft)
  },
}

function readText(scanner: Scanner, draft: MeshDraft): void {
  if (scanner.peek() !== 'dimension') scanner.expect('MeshVersionFormatted')
  const readSection = sectionReader(scanner, scanner, draft)
  while (scanner.hasMore()) {
    // The values of an unknown keyword are passed over like unknown keywords.
    const word = scanner.word()
    const code = CODE_OF_KEYWORD.get(word.toLowerCase())
    if (code === CODES.end) return
    if (word.startsWith('"')) scanner.skipLine()
    if (code === undefined) continue
    readSection(code)
    if (/^[-+.\d]/.test(scanner.peek())) throw scanner.unexpected(`a keyword after the ${word}`, scanner.word())
  }
}

function readBinary(scanner: Scanner, draft: MeshDraft): void {
  const littleEndian = scanner.bytes[0] === 1
  const version = scanner.bytes[littleEndian ? 4 : 7]
  const headers = new BinaryNumbers(scanner, { littleEndian, int: 4, size: version < 3 ? 4 : 8, real: 8 })
  const int = version < 4 ? 4 : 8
  const numbers = new BinaryNumbers(scanner, { littleEndian, int, size: 4, real: version < 2 ? 4 : 8 })
  const readSection = sectionReader(scanner, numbers, draft)
  for (scanner.position = 8; scanner.position !== scanner.bytes.length;) {
    const code = headers.int()
    if (code === CODES.end) return
    const next = headers.size()
    const isKnown = readSection(code)
    if (next === 0) return
    if (isKnown) continue
    if (next < scanner.position) throw scanner.fault('a section points back into the file.')
    scanner.position = next
  }
}

/** Gmsh writes elements of higher order under the plain keywords, so that only a line's length tells. */
function typeOnLine(scanner: Scanner, stated: ElementType): ElementType {
  const found = scanner.peekLine().length - 1
  return KNOWN_TYPES.find((type) => shapeKey(type) === shapeKey(stated) && type.nodes === found) ?? stated
}

/** The function reads the section with a code, and tells whether it is one that matters. */
function sectionReader(scanner: Scanner, numbers: Numbers, draft: MeshDraft): (code: number) => boolean {
  let dim = 3
  return (code) => {
    const type = ELEMENTS.find((candidate) => candidate.code === code)?.type
    if (type) {
      const count = scanner.claim(numbers.int(), 'elements', 6)
      readTaggedElements(numbers, draft, count, scanner.isBinary || count === 0 ? type : typeOnLine(scanner, type))
    } else if (code === CODES.vertices) {
      const count = scanner.claim(numbers.int(), 'vertices', 6)
      for (let label = 1; label <= count; label++) {
        readNode(numbers, draft, label, dim)
        numbers.int()
      }
    } else if (code === CODES.dimension) {
      dim = numbers.size()
      if (dim !== 2 && dim !== 3) throw scanner.unexpected('a dimension of 2 or 3', String(dim))
    } else return false
    return true
  }
}
