import { InputError } from '../../input-error.ts'
import { quoted } from '../../text/phrases.ts'
import { areFewEnoughForTags, type MeshDraft } from '../draft.ts'
import { byNodeCount } from '../elements/type.ts'
import { readInts, readNode } from '../input/records.ts'
import { Scanner } from '../input/scanner.ts'
import type { MeshSource } from '../input/source.ts'
import type { MeshReader } from '../reader.ts'
import { LINE, TETRAHEDRON, TRIANGLE, type ElementShape } from '../shapes.ts'

const EXTENSIONS = ['ele', 'node', 'face', 'edge']
const CELLS = byNodeCount([TRIANGLE, '12 02 01'], [TETRAHEDRON, '23 03 01 12 13 02'])

/** TetGen and Triangle spread a mesh over files that share a stem. Any of them may be the one that is opened. */
export const tetgen: MeshReader = {
  format: 'TetGen or Triangle',
  extensions: EXTENSIONS,
  recognises: (_, extension) => EXTENSIONS.includes(extension),

  read(source, draft) {
    const need = (extension: string): Scanner => {
      const scanner = open(source, extension)
      if (!scanner) throw new InputError(`It needs ${quoted(`${source.stem}.${extension}`)} beside it.`)
      return scanner
    }
    const { dim, markers } = readNodes(need('node'), draft)
    const shape = readCells(need('ele'), draft)
    const facets = open(source, shape.dim === 3 ? 'face' : 'edge')
    const outline = facets || dim === 3 ? undefined : open(source, 'poly')
    // A .poly file that lists vertices is the input, whose numbers are not the mesh's.
    const scanner = facets ?? (outline && readLine(outline)[0] === 0 ? outline : undefined)
    if (scanner && readFacets(scanner, draft, shape.dim === 3 ? TRIANGLE : LINE)) return
    for (const [label, marker] of markers) draft.addToNodeSet(String(marker), label)
    if (draft.nodeSets.size > 1)
      draft.warnings.add(
        'The boundaries come from the markers of the nodes, so a face where two of them meet is in neither. ' +
          `A .${shape.dim === 3 ? 'face' : 'edge'} file with markers would settle those.`,
      )
  },
}

function open(source: MeshSource, extension: string): Scanner | undefined {
  if (source.extension === extension) return new Scanner(source.bytes, { comment: '#' })
  const file = `${source.stem}.${extension}`
  const bytes = source.companion(file) ?? source.companion(`${source.stem}.${extension.toUpperCase()}`)
  return bytes && new Scanner(bytes, { comment: '#', file })
}

/** By line, because all but the first number of a header may be left out. */
const readLine = (scanner: Scanner): number[] => scanner.wordsOnLine().map((word) => scanner.wholeNumber(word))

function readNodes(scanner: Scanner, draft: MeshDraft): { dim: number; markers: [number, number][] } {
  const [count, dim = 3, attributes = 0, hasMarkers = 0] = readLine(scanner)
  if (dim !== 2 && dim !== 3) throw scanner.unexpected('a dimension of 2 or 3', String(dim))
  const markers: [number, number][] = []
  for (let left = scanner.claim(count, 'nodes', 6); left > 0; left--) {
    const label = scanner.int()
    readNode(scanner, draft, label, dim)
    scanner.skipWords(attributes)
    const marker = hasMarkers ? scanner.int() : 0
    if (marker !== 0) markers.push([label, marker])
    scanner.skipLine()
  }
  return { dim, markers }
}

/** The region is the last attribute, which is where both programs add it. */
function readCells(scanner: Scanner, draft: MeshDraft): ElementShape {
  const [count, nodeCount = 4, attributes = 0] = readLine(scanner)
  const shape = CELLS.get(nodeCount)
  if (!shape) throw scanner.unexpected('3, 4, 6 or 10 nodes for each cell', String(nodeCount))
  const regions = new Float64Array(scanner.claim(count, 'cells', 8))
  for (let cell = 0; cell < count; cell++) {
    draft.addElement(scanner.int(), shape, readInts(scanner, nodeCount))
    for (let attribute = 0; attribute < attributes; attribute++) regions[cell] = scanner.real()
    scanner.skipLine()
  }
  if (attributes > 0 && areFewEnoughForTags(regions))
    regions.forEach((region, cell) => draft.tag(cell, shape.dim, region))
  return shape
}

/** Tells whether the facets have markers. Marker 0 means none. */
function readFacets(scanner: Scanner, draft: MeshDraft, shape: ElementShape): boolean {
  const [count, hasMarkers = 0] = readLine(scanner)
  if (!hasMarkers) return false
  for (let left = scanner.claim(count, 'faces', 8); left > 0; left--) {
    const [label, ...values] = readLine(scanner)
    // Newer versions of TetGen put a second-order face's other three nodes before its marker.
    const marker = values[shape.dim === 2 && draft.higher.types.length > 0 && values.length >= 7 ? 6 : shape.corners]
    if (marker === undefined) throw scanner.fault(`expected a number, ${shape.corners} nodes and a marker.`)
    if (marker !== 0) draft.tag(draft.addElement(label, shape, values), shape.dim, marker)
  }
  return true
}
