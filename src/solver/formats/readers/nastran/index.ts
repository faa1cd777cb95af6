import { LEFT_OUT, type MeshDraft } from '../../draft.ts'
import { EDGES, elementType, withMiddles } from '../../elements/type.ts'
import { LabelIndex } from '../../label-index.ts'
import type { MeshReader } from '../../reader.ts'
import * as shapes from '../../shapes.ts'
import { readCards, type Card } from './cards.ts'
import { Grids } from './grids.ts'

/** Each row: a shape, the nodes that may follow its corners, and the cards. All begin with a number and a property. */
const ELEMENT_ROWS: [shapes.ElementShape, string, string][] = [
  [shapes.TETRAHEDRON, EDGES.tetrahedron, 'CTETRA'],
  [shapes.PYRAMID, EDGES.pyramid, 'CPYRAM CPYRA'],
  [shapes.PRISM, '01 12 20 03 14 25 34 45 53', 'CPENTA'],
  [shapes.HEXAHEDRON, '01 12 23 30 04 15 26 37 45 56 67 74', 'CHEXA'],
  [shapes.TRIANGLE, '', 'CTRIA3 CTRIAR CTRAX3 CPLSTN3 CPLSTS3'],
  [shapes.TRIANGLE, EDGES.triangle, 'CTRIA6 CTRIAX CTRIAX6 CTRAX6 CPLSTN6 CPLSTS6'],
  [shapes.QUADRILATERAL, '', 'CQUAD4 CQUADR CSHEAR CQUADX4 CPLSTN4 CPLSTS4 CAABSF'],
  [shapes.QUADRILATERAL, EDGES.quadrilateral, 'CQUAD8 CQUADX8 CPLSTN8 CPLSTS8'],
  [shapes.QUADRILATERAL, `${EDGES.quadrilateral} 0123`, 'CQUAD9 CQUAD CQUADX'],
  [shapes.LINE, '', 'CBAR CBEAM CROD CTUBE'],
]
const ELEMENTS = new Map(
  ELEMENT_ROWS.flatMap(([shape, middles, names]) =>
    names.split(' ').map((name) => [name, { shape, type: withMiddles(shape, middles) }] as const),
  ),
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
  const known = ELEMENTS.get(card.name)
  if (!known) return
  const { type } = known
  // Free-field writers often break a solid's line early, which leaves blanks among its nodes.
  const last = type.dim === 3 ? card.fields.length : 2 + type.nodes
  const nodes: number[] = []
  let end = 2
  for (let field = 2; field < last && nodes.length < type.nodes; field++) {
    const node = card.int(field, 0)
    if (node === 0 && card.name !== 'CTRIAX6') continue
    nodes.push(node)
    end = field + 1
  }
  // An acoustic absorber is a point, a line or a face, by its number of nodes.
  const shape =
    card.name === 'CAABSF'
      ? ([shapes.POINT, shapes.LINE, shapes.TRIANGLE][nodes.length - 1] ?? known.shape)
      : known.shape
  if (nodes.length < shape.corners)
    throw card.fault(`${card.int(0)} has ${nodes.length} of its ${shape.corners} corners.`)
  const label = card.int(0)
  let element
  if (nodes.length === shape.corners) element = draft.addElement(label, shape, nodes)
  else if (card.name === 'CTRIAX6')
    element = draft.addElement(
      label,
      type,
      [0, 2, 4, 1, 3, 5].map((at) => nodes[at] || (at % 2 ? LEFT_OUT : 0)),
    )
  else if (nodes.length === type.nodes) element = draft.addElement(label, type, nodes)
  else {
    // Mid-side nodes may be left out one by one, and then only its field tells a node's edge.
    const byField = Array.from({ length: type.nodes }, (_, at) => card.int(2 + at, 0) || LEFT_OUT)
    const isClear = end <= 2 + type.nodes && byField.indexOf(LEFT_OUT) >= shape.corners
    element = draft.addElement(label, isClear ? type : elementType(shape, nodes.length), isClear ? byField : nodes)
  }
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
