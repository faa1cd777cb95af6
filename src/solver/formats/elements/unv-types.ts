import { getOrCreate } from '../get-or-create.ts'
import { HEXAHEDRON, LINE, PRISM, PYRAMID, QUADRILATERAL, TETRAHEDRON, TRIANGLE, type ElementShape } from '../shapes.ts'
import { typeFromGmsh } from './gmsh-types.ts'
import { elementType, withMiddles, type ElementType } from './type.ts'

export const LAST_BEAM_TYPE = 32

/** A type, and where each of its nodes is among those of the file's element. */
export interface UnvType {
  readonly type: ElementType
  readonly positions: readonly number[]
}

/** Nodes run round the base, up the sides and round the top. A single digit is a corner, as in `withMiddles`. */
function inTurn(shape: ElementShape, nodes: string): UnvType {
  const list = nodes.split(' ')
  const [corners, middles] = [list.filter(({ length }) => length === 1), list.filter(({ length }) => length > 1)]
  const type = withMiddles(shape, middles.join(' '))
  return { type, positions: [...corners, ...middles].map((node) => list.indexOf(node)) }
}

/** The nodes round the base of each order, by its number of corners. */
const BASES: Record<number, string[]> = {
  3: ['0 1 2', '0 01 1 12 2 20', '0 001 011 1 112 122 2 220 200'],
  4: ['0 1 2 3', '0 01 1 12 2 23 3 30', '0 001 011 1 112 122 2 223 233 3 330 300'],
}
const UPRIGHTS: Record<number, string[]> = {
  3: ['', '03 14 25 ', '003 114 225 033 144 255 '],
  4: ['', '04 15 26 37 ', '004 115 226 337 044 155 266 377 '],
}

const extruded = (shape: ElementShape, hasUprights: boolean, corners = shape.corners / 2): UnvType[] =>
  BASES[corners].map((base, order) => {
    const top = base.replace(/\d/g, (digit) => `${+digit + corners}`)
    return inTurn(shape, `${base} ${hasUprights ? UPRIGHTS[corners][order] : ''}${top}`)
  })

const TRIANGLES = [...BASES[3], `${BASES[3][1]} 012`].map((nodes) => inTurn(TRIANGLE, nodes))
const QUADRILATERALS = [...BASES[4], `${BASES[4][1]} 0123`].map((nodes) => inTurn(QUADRILATERAL, nodes))
const SOLIDS = [
  ...['0 1 2 3', `${BASES[3][1]} 03 13 23 3`].map((nodes) => inTurn(TETRAHEDRON, nodes)),
  ...['0 1 2 3 4', `${BASES[4][1]} 04 14 24 34 4`].map((nodes) => inTurn(PYRAMID, nodes)),
  ...[PRISM, HEXAHEDRON].flatMap((shape) => extruded(shape, true)),
]

function findType(number: number, nodes: number): UnvType | undefined {
  const among = (types: UnvType[]): UnvType | undefined => types.find(({ type }) => type.nodes === nodes)
  const spaced = (type: ElementType, step: number, length: number): UnvType | undefined =>
    nodes < type.corners ? undefined : { type, positions: Array.from({ length }, (_, node) => node * step) }
  // Gmsh gives a complete element of higher order the linear type, and keeps its own order.
  const fromGmsh = (shape: ElementShape): UnvType | undefined => spaced(typeFromGmsh(shape, nodes), 1, nodes)
  const cornersOnly = (shape: ElementShape): UnvType | undefined =>
    spaced(elementType(shape, nodes), Math.floor(nodes / shape.corners), shape.corners)

  if (number <= LAST_BEAM_TYPE || number === 171 || number === 172) return spaced(elementType(LINE), nodes - 1, 2)
  // Plane stress, plane strain, plate, membrane, axisymmetric and thin shell: three triangles, then three quadrilaterals.
  if (number >= 41 && number <= 96) {
    const [shape, types] = number % 10 <= 3 ? [TRIANGLE, TRIANGLES] : [QUADRILATERAL, QUADRILATERALS]
    return number % 10 === 1 || number % 10 === 4 ? fromGmsh(shape) : (among(types) ?? cornersOnly(shape))
  }
  // Thick shells have nodes only round their two faces.
  if (number >= 101 && number <= 106) {
    const shape = number <= 103 ? PRISM : HEXAHEDRON
    return among(extruded(shape, false)) ?? cornersOnly(shape)
  }
  if (number === 111 && nodes > 10) return fromGmsh(TETRAHEDRON)
  if (number === 112 || number === 115) return fromGmsh(number === 112 ? PRISM : HEXAHEDRON)
  return (number >= 111 && number <= 119) || number === 312 ? among(SOLIDS) : undefined
}

const known = new Map<number, Map<number, UnvType | undefined>>()

/** Undefined for what is not a cell, a face or a line. */
export const unvType = (number: number, nodes: number): UnvType | undefined =>
  getOrCreate(
    getOrCreate(known, number, () => new Map()),
    nodes,
    () => findType(number, nodes),
  )
