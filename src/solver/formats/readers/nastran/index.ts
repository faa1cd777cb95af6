import type { MeshDraft } from '../../draft.ts'
import { LabelIndex } from '../../label-index.ts'
import type { MeshReader } from '../../reader.ts'
import * as shapes from '../../shapes.ts'
import { readCards, type Card } from './cards.ts'
import { Grids } from './grids.ts'

/** Each row: a shape, the most nodes that its cards hold, and the cards. All begin with a number and a property. */
const ELEMENT_ROWS: [shapes.ElementShape, number, string][] = [
  [shapes.TETRAHEDRON, 10, 'CTETRA'],
  [shapes.PYRAMID, 13, 'CPYRAM CPYRA'],
  [shapes.PRISM, 15, 'CPENTA'],
  [shapes.HEXAHEDRON, 20, 'CHEXA'],
  [shapes.TRIANGLE, 3, 'CTRIA3 CTRIAR CTRAX3 CPLSTN3 CPLSTS3'],
  [shapes.TRIANGLE, 6, 'CTRIA6 CTRIAX CTRIAX6 CTRAX6 CPLSTN6 CPLSTS6'],
  [shapes.QUADRILATERAL, 4, 'CQUAD4 CQUADR CSHEAR CQUADX4 CPLSTN4 CPLSTS4 CAABSF'],
  [shapes.QUADRILATERAL, 8, 'CQUAD8 CQUAD9 CQUAD CQUADX CQUADX8 CPLSTN8 CPLSTS8'],
  [shapes.LINE, 2, 'CBAR CBEAM CROD CTUBE'],
]
const ELEMENTS = new Map(
  ELEMENT_ROWS.flatMap(([shape, nodes, names]) => names.split(' ').map((name) => [name, { shape, nodes }] as const)),
)

/** Nastran has no names, so HyperMesh, ANSA and Femap keep a property's name in a comment with its number. */
const NAMING_COMMENTS = [
  /^\$HMNAME\s+PROP\s+(\d+)\s*"([^"]+)"/i,
  /^\$ANSA_NAME_COMMENT;(\d+);P\w+;([^;]+);/i,
  /^\$ Femap (?:with NX Nastran )?Property (\d+) : (.+)/i,
]
/** Patran and NX name the property card that follows. */
const NAME_OF_NEXT = /^\$(?: Elements and Element Properties for region :|\*\s+Property:) (.+)/i

export const nastran: MeshReader = {
  format: 'Nastran',
  extensions: ['bdf', 'nas', 'nastran', 'dat', 'fem', 'blk', 'bulk'],
  recognises: (head) => /^[ \t]*(BEGIN[ \t]+BULK|CEND[ \t]*$|GRID\*?[ \t,]+\d)/im.test(head),

  read(source, draft) {
    const grids = new Grids(draft)
    const names = new Map<number, string>()
    const sets = []
    let nextName: string | undefined
    let isOpen = false
    for (const card of readCards(source)) {
      if (typeof card === 'string') {
        const [, property, name] = NAMING_COMMENTS.map((pattern) => pattern.exec(card)).find(Boolean) ?? []
        if (name) names.set(Number(property), name.trim())
        nextName = NAME_OF_NEXT.exec(card)?.[1].trim() ?? nextName
        continue
      }
      if (card.name.startsWith('BEGIN')) isOpen = true
      if (card.name === 'ENDDATA') {
        isOpen = false
        break
      }
      if (nextName && /^P(SOLID|SHELL|LSOLID|COMP|PLANE|AABSF)/.test(card.name)) names.set(card.int(0), nextName)
      nextName = undefined
      if (card.name === 'SET3') sets.push(card)
      grids.read(card)
      readElement(card, draft)
    }
    if (isOpen) draft.warnings.add('The bulk data has no ENDDATA, so the file may be cut short.')
    grids.place()
    for (const tagged of draft.tagged)
      for (const [property, name] of names)
        for (const element of tagged.get(property)?.values ?? []) draft.addToSet(name, element)
    if (sets.length > 0) readSets(sets, draft)
  },
}

function readElement(card: Card, draft: MeshDraft): void {
  const type = ELEMENTS.get(card.name)
  if (!type) return
  // Free-field writers often break a solid's line early, which leaves blanks among its nodes.
  const last = type.shape.dim === 3 ? card.fields.length : 2 + type.nodes
  const nodes = []
  for (let field = 2; field < last && nodes.length < type.nodes; field++) {
    const node = card.int(field, 0)
    if (node !== 0 || card.name === 'CTRIAX6') nodes.push(node)
  }
  // An acoustic absorber is a point, a line or a face, by its number of nodes.
  const shape =
    card.name === 'CAABSF' ? ([shapes.POINT, shapes.LINE, shapes.TRIANGLE][nodes.length - 1] ?? type.shape) : type.shape
  if (nodes.length < shape.corners)
    throw card.fault(`${card.int(0)} has ${nodes.length} of its ${shape.corners} corners.`)
  const corners = card.name === 'CTRIAX6' ? [nodes[0], nodes[2], nodes[4]] : nodes
  const element = draft.addElement(card.int(0), shape, corners, nodes.filter(Boolean).length)
  if (card.fields[1]) draft.tag(element, shape.dim, card.int(1))
}

/** SET3 lists grid points or elements, singly or as `first THRU last`. */
function readSets(cards: Card[], draft: MeshDraft): void {
  const [nodes, elements] = [draft.nodeLabels, draft.elementLabels].map(({ values }) => new LabelIndex(values))
  for (const card of cards) {
    const name = `set ${card.int(0)}`
    const kind = card.fields[1].toUpperCase()
    if (kind !== 'GRID' && kind !== 'ELEM') continue
    const filled = [...card.fields.keys()].filter((field) => field >= 2 && card.fields[field])
    for (let at = 0; at < filled.length; at++) {
      const first = card.int(filled[at])
      const last = /^thru$/i.test(card.fields[filled[at + 1]]) ? card.int(filled[(at += 2)]) : first
      if (kind === 'GRID')
        for (const node of nodes.findRange(first, last)) draft.addToNodeSet(name, draft.nodeLabels.values[node])
      else for (const element of elements.findRange(first, last)) draft.addToSet(name, element)
    }
  }
}
