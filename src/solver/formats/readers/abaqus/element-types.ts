import { byNodeCount, EDGES, withMiddles, type ElementType } from '../../elements/type.ts'
import { typeFromGmsh } from '../../elements/gmsh-types.ts'
import * as shapes from '../../shapes.ts'

export interface AbaqusType {
  readonly shape: ElementType
  /** The fewest nodes that an element lists. */
  readonly nodes: number
  /** The type of one that lists more, which may run on to further lines. */
  readonly longest: ElementType
  readonly isShell: boolean
  readonly isAxisymmetric: boolean
}

const SOLIDS = byNodeCount(
  [shapes.TETRAHEDRON, EDGES.tetrahedron],
  [shapes.PYRAMID, EDGES.pyramid],
  [shapes.PRISM, EDGES.prism],
  [shapes.HEXAHEDRON, EDGES.hexahedron, `${EDGES.hexahedron} 01234567 0123 4567 0154 1265 2376 3047`],
)
const FACES = byNodeCount(
  [shapes.TRIANGLE, EDGES.triangle],
  [shapes.QUADRILATERAL, EDGES.quadrilateral, `${EDGES.quadrilateral} 0123`],
)
const LINES = byNodeCount([shapes.LINE, '01'])
const VARIABLE_PRISM = withMiddles(shapes.PRISM, `${EDGES.prism} 0143 1254 2035`)
/** Gmsh calls its prism of 18 nodes C3D6. */
const GMSH_PRISM = typeFromGmsh(shapes.PRISM, 18)

/** A type's name is its family, a number, and letters for its formulation. Most often the number counts the nodes. */
const FAMILIES = [
  { pattern: /^(?:(?:A|D|DC|E|EM|F|Q)?C3D|F3D|Q3D|COH3D|GK3D|SC|CSS)(\d+)/, known: SOLIDS },
  { pattern: /^(?:STRI|D?S)(\d)/, known: FACES, isShell: true },
  { pattern: /^(?:M|SFM|R|ASI|ACIN)3D(\d)/, known: FACES, isShell: true },
  { pattern: /^(?:CPS|CPEG?|CGAX|(?:A|D|DC|EM)?C(?:2D|AX)|COH(?:2D|AX)|WARP2D)(\d)/, known: FACES },
  { pattern: /^(?:T[23]D|RB?2D|RB3D|RAX|(?:ASI|ACIN)(?:2D|AX)|(?:A|D|DC)C1D)(\d)/, known: LINES },
  // For beams and axisymmetric shells it is the order, and a cubic beam has two nodes.
  { pattern: /^(?:(?:B|PIPE)[23]|D?SAX|(?:SF)?MG?AX)([123])/, known: LINES, nodesOfOrder: [0, 2, 3, 2] },
]

export function abaqusType(name: string): AbaqusType | undefined {
  for (const { pattern, known, isShell = false, nodesOfOrder } of FAMILIES) {
    const number = Number(pattern.exec(name)?.[1])
    const nodes = nodesOfOrder?.[number] ?? number
    const shape = known.get(nodes)
    if (!shape) continue
    const longest = name.includes('15V') ? VARIABLE_PRISM : name === 'C3D6' ? GMSH_PRISM : shape
    return { shape, nodes: nodes === 27 ? 21 : nodes, longest, isShell, isAxisymmetric: name.includes('AX') }
  }
  return undefined
}

/** The corners of the face that a *SURFACE names, such as S3. A shell's or a line's side is the element itself. */
export function faceCorners({ shape, isShell }: AbaqusType, face: string): readonly number[] | undefined {
  const whole = Array.from({ length: shape.corners }, (_, corner) => corner)
  const [, letter, digit] = /^([SE])(\d)$/.exec(face) ?? []
  if (shape.dim === 3) return shapes.SOLID_FACES[shape.corners][Number(digit) - 1]
  // CalculiX calls a shell's two sides S1 and S2, and its edges S3 onwards.
  const edge = Number(digit) - (isShell && letter === 'S' ? 3 : 1)
  if (shape.dim === 1 || /^S(POS|NEG|P|N)$/.test(face) || (isShell && edge < 0)) return whole
  return edge >= 0 && edge < shape.corners ? [edge, (edge + 1) % shape.corners] : undefined
}
