import { quoted } from '../../text/phrases.ts'
import type { MeshDraft } from '../draft.ts'
import { gmshPlaces } from '../elements/gmsh-order.ts'
import { elementType, type ElementType } from '../elements/type.ts'
import { getOrCreate } from '../get-or-create.ts'
import { readInts, readNode } from '../input/records.ts'
import { Scanner } from '../input/scanner.ts'
import type { MeshReader } from '../reader.ts'
import * as shapes from '../shapes.ts'

/** A second-order type has a 2 after its name, and its corners first. */
const SHAPES = new Map([
  ['vtx', shapes.POINT],
  ['edg', shapes.LINE],
  ['tri', shapes.TRIANGLE],
  ['quad', shapes.QUADRILATERAL],
  ['tet', shapes.TETRAHEDRON],
  ['pyr', shapes.PYRAMID],
  ['prism', shapes.PRISM],
  ['hex', shapes.HEXAHEDRON],
])
const IN_GRID_ORDER = [shapes.QUADRILATERAL, shapes.PYRAMID, shapes.HEXAHEDRON]

/** One mesh's elements, by `${dimension} ${geometric entity}`. */
type Entities = Map<string, number[]>

export const comsol: MeshReader = {
  format: 'COMSOL',
  extensions: ['mphtxt'],
  recognises: (head) => /^[ \t]*(# *Major & minor version|4[ \t]+Mesh[ \t]*(#|$))/im.test(head),

  read(source, draft) {
    const scanner = new Scanner(source.bytes, { comment: '#' })
    readInts(scanner, 2) // the file's version
    const [tags] = ['tags', 'types'].map((what) => {
      const strings = []
      for (let left = scanner.count(what); left > 0; left--) strings.push(readString(scanner))
      return strings
    })
    const meshes = new Map<string, Entities>()
    const selections = []
    for (const tag of tags) {
      readInts(scanner, 3)
      const kind = readString(scanner)
      if (/^mesh$/i.test(kind)) meshes.set(tag, readMeshObject(scanner, draft, meshes.size > 0 ? tag : undefined))
      else if (/^selection$/i.test(kind)) selections.push(readSelection(scanner))
      else if (!skipObject(scanner)) {
        if (meshes.size > 0) break
        throw scanner.fault(`this is a ${quoted(kind)} object, not a mesh. In COMSOL, export from the Mesh node.`)
      }
    }
    for (const { label, mesh, keys } of selections) {
      const entities = meshes.get(mesh) ?? meshes.values().next().value
      for (const key of keys) for (const element of entities?.get(key) ?? []) draft.addToSet(label, element)
    }
  },
}

/** The further nodes of a second-order element come row by row and level by level, with x fastest. */
function typeOf(shape: shapes.ElementShape, nodes: number): ElementType {
  const places = shape.dim > 1 ? gmshPlaces(shape, 2).sort((a, b) => a[2] - b[2] || a[1] - b[1] || a[0] - b[0]) : []
  return elementType(shape, nodes, nodes === shape.corners + places.length ? () => places : undefined)
}

/** A length and then that many characters, which may hold blanks. */
function readString(scanner: Scanner): string {
  const length = scanner.int()
  if (length === 0) return ''
  const { position } = scanner
  const word = scanner.word()
  if (word.length >= length) return word
  scanner.position = position
  // The length counts bytes or characters, as the version has it, so it may reach into the comment.
  const line = scanner.line().trimStart()
  const comment = line.lastIndexOf('#')
  return (
    comment >= 0 && /^#\s*label\s*$/i.test(line.slice(comment)) ? line.slice(0, comment) : line.slice(0, length)
  ).trim()
}

/** Meshes after the first have their tag as `prefix`, because each numbers its entities afresh. */
function readMeshObject(scanner: Scanner, draft: MeshDraft, prefix?: string): Entities {
  const entities: Entities = new Map()
  const [version, dim] = readInts(scanner, 2)
  if (dim === 0) return entities
  if (dim !== 2 && dim !== 3) throw scanner.unexpected('a dimension of 2 or 3', String(dim))
  if (version >= 8 && scanner.int() !== 0) skipGeometricModel(scanner, dim)
  const nodeCount = scanner.count('vertices', 4)
  const lowest = version >= 8 ? 0 : scanner.int()
  const offset = draft.nodeLabels.length
  for (let node = 0; node < nodeCount; node++) readNode(scanner, draft, offset + node, dim)

  for (let types = scanner.count('element types'); types > 0; types--) {
    const name = readString(scanner)
    const shape = SHAPES.get(name.toLowerCase().replace(/\d$/, ''))
    const width = scanner.int()
    if (!shape || width < shape.corners) throw scanner.fault(`${quoted(name)} with ${width} nodes is no known element.`)
    const type = typeOf(shape, width)
    const first = draft.elementLabels.length
    const count = scanner.count('elements', 2 * width)
    for (let label = 1; label <= count; label++) {
      const nodes = readInts(scanner, width).map((node) => node - lowest + offset)
      draft.addElement(label, type, IN_GRID_ORDER.includes(shape) ? shapes.fromGridOrder(nodes, shape.corners) : nodes)
    }
    if (version < 4) {
      scanner.int() // values in each parameter, though surfaces have twice as many
      for (let left = scanner.count('parameters'); left > 0; left--) scanner.wordsOnLine()
    }
    const indices = scanner.int()
    if (indices !== 0 && indices !== count) throw scanner.unexpected(`${count} entity indices`, String(indices))
    readInts(scanner, indices).forEach((entity, index) => {
      getOrCreate(entities, `${shape.dim} ${entity}`, () => []).push(first + index)
      if (prefix) draft.addToSet(`${prefix}.${entity}`, first + index)
      else draft.tag(first + index, shape.dim, entity)
    })
    if (version < 4) scanner.skipWords(2 * scanner.count('up/down pairs'))
  }
  if (draft.tagged[dim - 1].has(0))
    draft.warnings.add("Boundaries have the file's numbers, which start at 0. COMSOL's window shows each as one more.")
  return entities
}

function skipGeometricModel(scanner: Scanner, dim: number): void {
  scanner.skipWords(scanner.count('dimensions'))
  if (scanner.int() !== 0) scanner.int() // finite voids
  // Pairs: the domains beside each boundary, then isolated edges in 3D, then isolated vertices.
  for (let list = 0; list < dim; list++) scanner.skipWords(2 * scanner.count('pairs'))
}

function readSelection(scanner: Scanner): { label: string; mesh: string; keys: Set<string> } {
  scanner.int() // version
  const [label, mesh, dim] = [readString(scanner), readString(scanner), scanner.int()]
  const entities = readInts(scanner, scanner.count('entities'))
  return { label: label || 'selection', mesh, keys: new Set(entities.map((entity) => `${dim} ${entity}`)) }
}

/** Only the comment that COMSOL puts before each object tells where an unknown one ends. */
function skipObject(scanner: Scanner): boolean {
  const next = scanner.bytes.indexOf('# --------- Object', scanner.position)
  if (next >= 0) scanner.position = next
  return next >= 0
}
