import { getOrCreate } from '../get-or-create.ts'
import { HEXAHEDRON, LINE, PRISM, PYRAMID, QUADRILATERAL, TETRAHEDRON, TRIANGLE, type ElementShape } from '../shapes.ts'
import { typeFromGmsh } from './gmsh-types.ts'
import { innerSteps, placesOf, type Layout } from './layout.ts'
import { EDGES, elementType, shapeKey, withMiddles, type ElementType, type Place } from './type.ts'
import { lagrangeNodes } from './vtk-order.ts'

const MOST_ORDER = 10
const PRISM_SIDES = '0143 1254 2035'
const HEXAHEDRON_SIDES = '0374 1265 0154 3267'

/** Each shape's cell types: those with a fixed number of nodes, and then the Lagrange and the Bézier one. */
// prettier-ignore
const TYPES: [ElementShape, Record<number, string>, number, number][] = [
  [LINE, { 3: '', 21: '', 35: '' }, 68, 75],
  [TRIANGLE, { 5: '', 22: EDGES.triangle, 34: `${EDGES.triangle} 012` }, 69, 76],
  [QUADRILATERAL, { 8: '', 9: '', 23: EDGES.quadrilateral, 28: `${EDGES.quadrilateral} 0123`, 30: '01 23' }, 70, 77],
  [TETRAHEDRON, { 10: '', 24: EDGES.tetrahedron }, 71, 78],
  [PYRAMID, { 14: '', 27: EDGES.pyramid, 37: `${EDGES.pyramid} 0123 014 124 234 304 ${'0123'.repeat(3)}4444` }, 74, 81],
  [PRISM, { 13: '', 26: EDGES.prism, 31: '01 12 20 34 45 53', 32: `${EDGES.prism} ${PRISM_SIDES}` }, 73, 80],
  [HEXAHEDRON, {
    11: '', 12: '', 25: EDGES.hexahedron, 33: `${EDGES.hexahedron} ${HEXAHEDRON_SIDES}`,
    29: `${EDGES.hexahedron} ${HEXAHEDRON_SIDES} 0123 4567 01234567`,
  }, 72, 79],
]

/** Lagrange cells of second order that also have a node amid each triangle, and inside. */
const WITH_CENTRES = [
  withMiddles(TRIANGLE, `${EDGES.triangle} 012`),
  withMiddles(TETRAHEDRON, `${EDGES.tetrahedron} 012 013 123 023 0123`),
  withMiddles(PRISM, `${EDGES.prism} 012 345 ${PRISM_SIDES} 012345`),
]

/** Row by row, with x fastest. */
function inside({ dim, corners }: ElementShape, order: number): Place[] {
  const steps = innerSteps(order)
  const level = steps.flatMap((y) => steps.map((x) => [x, y])).filter(([x, y]) => corners % 3 > 0 || x + y < 1 - 1e-9)
  return (dim === 2 ? [0] : steps).flatMap((z) => level.map(([x, y]) => [x, y, z]))
}

const LAYOUTS: Readonly<Record<number, Layout | undefined>> = {
  24: { edges: '01 12 32 03', inside },
  36: { edges: EDGES.prism, faces: `012 345 ${PRISM_SIDES}`, inside },
  38: { edges: '01 12 32 03 45 56 76 47 04 15 26 37', faces: `${HEXAHEDRON_SIDES} 0123 4567`, inside },
}

function lagrangePlaces(shape: ElementShape, order: number): Place[] {
  const layout = LAYOUTS[shapeKey(shape)]
  if (layout) return placesOf(shape, order, layout)
  if (shape.corners > shape.dim + 1 || shape.dim < 2) return []
  const nodes = lagrangeNodes(shape.dim, order).slice(shape.corners)
  return nodes.map(([, x, y, z = 0]) => [x / order, y / order, z / order])
}

/** The order follows from the number of nodes, if it is the same along each axis. */
function ofAnyOrder(shape: ElementShape, nodes: number, isBezier: boolean): ElementType {
  for (let order = 2; order <= MOST_ORDER && nodes > shape.corners; order++) {
    const places = lagrangePlaces(shape, order)
    if (shape.corners + places.length === nodes) return { ...elementType(shape, nodes, () => places), isBezier }
    if (shape.corners + places.length > nodes) break
  }
  const withCentres = WITH_CENTRES.find((type) => shapeKey(type) === shapeKey(shape) && type.nodes === nodes)
  return (isBezier ? undefined : withCentres) ?? elementType(shape, nodes)
}

const MAKERS = new Map<number, (nodes: number) => ElementType>()
for (const [shape, fixed, lagrange, bezier] of TYPES) {
  for (const [number, middles] of Object.entries(fixed)) {
    const type = withMiddles(shape, middles)
    MAKERS.set(+number, (nodes) => (nodes === type.nodes ? type : typeFromGmsh(shape, nodes)))
  }
  for (const number of [lagrange, bezier]) {
    const known = new Map<number, ElementType>()
    MAKERS.set(number, (nodes) => getOrCreate(known, nodes, () => ofAnyOrder(shape, nodes, number === bezier)))
  }
}

/** Undefined for a cell type that has no one shape. */
export const vtkType = (number: number, nodes: number): ElementType | undefined => MAKERS.get(number)?.(nodes)
