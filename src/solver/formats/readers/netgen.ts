import type { MeshDraft } from '../draft.ts'
import { byNodeCount } from '../elements/type.ts'
import { readInts, readNode } from '../input/records.ts'
import { Scanner } from '../input/scanner.ts'
import type { MeshReader } from '../reader.ts'
import * as shapes from '../shapes.ts'

const FACES = byNodeCount([shapes.TRIANGLE, '12 02 01'], [shapes.QUADRILATERAL, '01 32 03 12'])
const SOLIDS = byNodeCount(
  [shapes.TETRAHEDRON, '01 02 03 12 13 23'],
  [shapes.PYRAMID, '01 32 30 12 04 14 24 34'],
  [shapes.PRISM, '02 01 12 35 34 45', '01 02 12 03 14 25 34 35 45'],
  [shapes.HEXAHEDRON, '01 23 30 12 45 67 74 56 04 15 26 37'],
)

export const netgen: MeshReader = {
  format: 'Netgen',
  extensions: ['vol'],
  recognises: (head) => /^[ \t]*mesh3d[ \t]*$/im.test(head),

  read(source, draft) {
    const scanner = new Scanner(source.bytes, { comment: '#' })
    let dim = 3
    const sections = new Map<string, (label: number) => void>([
      ['points', (label) => readNode(scanner, draft, label, 3)],
      ['volumeelements', (label) => readElement(scanner, draft, label, scanner.int(), SOLIDS, 0)],
      ['surfaceelements', (label) => readFace(scanner, draft, label, 0)],
      ['surfaceelementsgi', (label) => readFace(scanner, draft, label, 1)],
      ['surfaceelementsuv', (label) => readFace(scanner, draft, label, 2)],
      ['edgesegments', (label) => readSegment(scanner, draft, label, 0)],
      ['edgesegmentsgi', (label) => readSegment(scanner, draft, label, 2)],
      ['edgesegmentsgi2', (label) => readSegment(scanner, draft, label, 8)],
      ['edgesegmentsgi3', (label) => readDescribedSegment(scanner, draft, label)],
      ['materials', () => draft.tagNames[dim].set(scanner.int(), scanner.line())],
      ['bcnames', () => draft.tagNames[dim - 1].set(scanner.int(), scanner.line())],
    ])
    while (scanner.hasMore()) {
      const keyword = scanner.word().toLowerCase()
      const readEntry = sections.get(keyword)
      if (keyword === 'endmesh') return
      if (keyword === 'dimension') {
        dim = scanner.int()
        if (dim !== 2 && dim !== 3) throw scanner.unexpected('a dimension of 2 or 3', String(dim))
      } else if (readEntry) {
        const count = scanner.count(keyword)
        for (let label = 1; label <= count; label++) readEntry(label)
      } else scanner.skipLine()
    }
  },
}

/** The second number is a face's boundary condition in 3D, and its material in 2D. */
function readFace(scanner: Scanner, draft: MeshDraft, label: number, extrasPerNode: number): void {
  const [, tag] = readInts(scanner, 4)
  readElement(scanner, draft, label, tag, FACES, extrasPerNode)
}

function readElement(
  scanner: Scanner,
  draft: MeshDraft,
  label: number,
  tag: number,
  known: typeof FACES,
  extrasPerNode: number,
): void {
  const count = scanner.int() || 3
  const type = known.get(count)
  if (!type) throw scanner.fault(`no element of this kind has ${count} nodes.`)
  draft.tag(draft.addElement(label, type, readInts(scanner, count)), type.dim, tag)
  scanner.skipWords(extrasPerNode * count)
}

function readSegment(scanner: Scanner, draft: MeshDraft, label: number, extras: number): void {
  const [tag, , ...nodes] = readInts(scanner, 4)
  draft.tag(draft.addElement(label, shapes.LINE, nodes), 1, tag)
  scanner.skipWords(extras)
}

/** The newest form ends with the boundary's number, counted from 0. */
function readDescribedSegment(scanner: Scanner, draft: MeshDraft, label: number): void {
  const element = draft.addElement(label, shapes.LINE, readInts(scanner, 2))
  scanner.skipWords(4)
  draft.tag(element, 1, scanner.int() + 1)
}
