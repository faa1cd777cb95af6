import type { MeshDraft } from '../draft.ts'
import { BinaryNumbers } from '../input/binary.ts'
import { readNode, readTaggedElements } from '../input/records.ts'
import { Scanner, type Numbers } from '../input/scanner.ts'
import type { MeshReader } from '../reader.ts'
import * as shapes from '../shapes.ts'

/** `code` stands for the keyword in a binary file. */
const ELEMENTS = [
  { code: 5, keywords: ['edges'], shape: shapes.LINE, nodes: 2 },
  { code: 25, keywords: ['edgesp2'], shape: shapes.LINE, nodes: 3 },
  { code: 92, keywords: ['edgesp3'], shape: shapes.LINE, nodes: 4 },
  { code: 6, keywords: ['triangles'], shape: shapes.TRIANGLE, nodes: 3 },
  { code: 24, keywords: ['trianglesp2'], shape: shapes.TRIANGLE, nodes: 6 },
  { code: 90, keywords: ['trianglesp3'], shape: shapes.TRIANGLE, nodes: 10 },
  { code: 7, keywords: ['quadrilaterals', 'quadrangles'], shape: shapes.QUADRILATERAL, nodes: 4 },
  { code: 27, keywords: ['quadrilateralsq2'], shape: shapes.QUADRILATERAL, nodes: 9 },
  { code: 8, keywords: ['tetrahedra', 'tetraedra'], shape: shapes.TETRAHEDRON, nodes: 4 },
  { code: 30, keywords: ['tetrahedrap2'], shape: shapes.TETRAHEDRON, nodes: 10 },
  { code: 96, keywords: ['tetrahedrap3'], shape: shapes.TETRAHEDRON, nodes: 20 },
  { code: 49, keywords: ['pyramids'], shape: shapes.PYRAMID, nodes: 5 },
  { code: 87, keywords: ['pyramidsp2'], shape: shapes.PYRAMID, nodes: 14 },
  { code: 9, keywords: ['prisms', 'pentahedra'], shape: shapes.PRISM, nodes: 6 },
  { code: 86, keywords: ['prismsp2'], shape: shapes.PRISM, nodes: 18 },
  { code: 10, keywords: ['hexahedra', 'hexaedra'], shape: shapes.HEXAHEDRON, nodes: 8 },
  { code: 33, keywords: ['hexahedraq2'], shape: shapes.HEXAHEDRON, nodes: 27 },
]
const SERENDIPITY_NODES = new Map([
  [shapes.QUADRILATERAL, 8],
  [shapes.HEXAHEDRON, 20],
])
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
function nodesOnLine(scanner: Scanner, { shape, nodes }: (typeof ELEMENTS)[number]): number {
  const found = scanner.peekLine().length - 1
  const isKnown =
    ELEMENTS.some((type) => type.shape === shape && type.nodes === found) || SERENDIPITY_NODES.get(shape) === found
  return isKnown ? found : nodes
}

/** The function reads the section with a code, and tells whether it is one that matters. */
function sectionReader(scanner: Scanner, numbers: Numbers, draft: MeshDraft): (code: number) => boolean {
  let dim = 3
  return (code) => {
    const type = ELEMENTS.find((candidate) => candidate.code === code)
    if (type) {
      const count = scanner.claim(numbers.int(), 'elements', 6)
      const nodes = scanner.isBinary || count === 0 ? type.nodes : nodesOnLine(scanner, type)
      readTaggedElements(numbers, draft, count, type.shape, nodes)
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
