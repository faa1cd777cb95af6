import * as shapes from '../../shapes.ts'

export interface ElementType {
  readonly shape: shapes.ElementShape
  /** The fewest nodes that an element lists. */
  readonly nodes: number
  /** The most, which may run on to further lines. */
  readonly mostNodes: number
  readonly isShell: boolean
  readonly isAxisymmetric: boolean
}

const SOLIDS = shapes.byNodeCount(
  [shapes.TETRAHEDRON, 4, 10],
  [shapes.PYRAMID, 5, 13],
  [shapes.PRISM, 6, 15],
  [shapes.HEXAHEDRON, 8, 20, 27],
)
const FACES = shapes.byNodeCount([shapes.TRIANGLE, 3, 6], [shapes.QUADRILATERAL, 4, 8, 9])
const LINES = shapes.byNodeCount([shapes.LINE, 2, 3])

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

export function elementType(name: string): ElementType | undefined {
  for (const { pattern, known, isShell = false, nodesOfOrder } of FAMILIES) {
    const number = Number(pattern.exec(name)?.[1])
    const nodes = nodesOfOrder?.[number] ?? number
    const shape = known.get(nodes)
    if (!shape) continue
    // Gmsh calls its prism of 18 nodes C3D6.
    const mostNodes = name.includes('15V') || name === 'C3D6' ? 18 : nodes
    return { shape, nodes: nodes === 27 ? 21 : nodes, mostNodes, isShell, isAxisymmetric: name.includes('AX') }
  }
  return undefined
}

/** The corners of the face that a *SURFACE names, such as S3. A shell's or a line's side is the element itself. */
export function faceCorners({ shape, isShell }: ElementType, face: string): readonly number[] | undefined {
  const whole = Array.from({ length: shape.corners }, (_, corner) => corner)
  const [, letter, digit] = /^([SE])(\d)$/.exec(face) ?? []
  if (shape.dim === 3) return shapes.SOLID_FACES[shape.corners][Number(digit) - 1]
  // CalculiX calls a shell's two sides S1 and S2, and its edges S3 onwards.
  const edge = Number(digit) - (isShell && letter === 'S' ? 3 : 1)
  if (shape.dim === 1 || /^S(POS|NEG|P|N)$/.test(face) || (isShell && edge < 0)) return whole
  return edge >= 0 && edge < shape.corners ? [edge, (edge + 1) % shape.corners] : undefined
}
