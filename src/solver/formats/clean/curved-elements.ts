import { NONE } from '../../mesh/topology.ts'
import { cross, dot, minus, type Vector } from '../../mesh/vector.ts'
import type { MeshDraft } from '../draft.ts'
import { cornerWeights, ElementBasis } from '../elements/basis.ts'
import type { ElementType } from '../elements/type.ts'
import { getOrCreate } from '../get-or-create.ts'
import { SOLID_FACES } from '../shapes.ts'
import type { Elements } from './elements.ts'
import { fitPlaces } from './node-order.ts'
import { roundingOf } from './rounding.ts'

/** As shares of an element's size: an offset that is always noise, and one that never is, whatever the file's digits. */
const [NOISE, NEVER_NOISE] = [1e-8, 1e-2]
/** How many elements of a type show the order of its nodes. */
const SAMPLE_SIZE = 32

/** An element with nodes besides its corners. */
export interface HigherElement {
  readonly element: number
  readonly basis: ElementBasis
  /** The indices of the nodes of `basis`. Merging does not change them, so the shape stays as the file has it. */
  readonly nodes: ArrayLike<number>
}

export interface CurvedElement extends HigherElement {
  /** The parts that hold a node which is not where the corners alone would put it, as `partAt` gives them. */
  readonly moved: readonly number[]
}

/** dim coordinates for each of an element's nodes, from the first, so that a far origin costs no digits. */
export function positionsOf({ dim, points }: Elements, nodes: ArrayLike<number>): Float64Array {
  const positions = new Float64Array(dim * nodes.length)
  for (let node = 0, at = 0; node < nodes.length; node++)
    for (let axis = 0; axis < dim; axis++)
      positions[at++] = points[dim * nodes[node] + axis] - points[dim * nodes[0] + axis]
  return positions
}

/** The cells of higher order. A node that is left out, or missing, takes its edge's or face's others with it. */
function* higherElements(draft: MeshDraft, space: Elements): Generator<HigherElement> {
  const { elements, types, nodeLabels } = draft.higher
  const [indices, allNodes] = [elements.values, nodeLabels.values]
  const firsts = new Map<ElementType, number[]>()
  for (let index = 0, first = 0; index < types.length; first += types[index++].nodes)
    if (types[index].dim === space.dim) getOrCreate(firsts, types[index], () => []).push(first)
  const bases = new Map(
    Array.from(firsts, ([type, all]) => {
      const stride = Math.ceil(all.length / SAMPLE_SIZE)
      const sample = all
        .filter((_, at) => at % stride === 0)
        .map((first) => allNodes.subarray(first, first + type.nodes))
      return [type, new Map([['', new ElementBasis(type, fitPlaces(type, sample, space))]])]
    }),
  )
  for (let index = 0, first = 0; index < types.length; first += types[index++].nodes) {
    const [element, type] = [indices[index], types[index]]
    const variants = bases.get(type)
    if (!variants) continue
    const basis = variants.get('')!
    const nodes = allNodes.subarray(first, first + type.nodes)
    if (!nodes.includes(NONE)) {
      yield { element, basis, nodes }
      continue
    }
    const lacking = basis.parts.filter((_, node) => nodes[node] === NONE)
    const isKept = (_: unknown, node: number): boolean => !lacking.includes(basis.parts[node])
    const create = (): ElementBasis => new ElementBasis(type, basis.places.filter(isKept).slice(type.corners))
    yield { element, basis: getOrCreate(variants, lacking.join(), create), nodes: nodes.filter(isKept) }
  }
}

/** What the test for straightness needs of each node after the corners. */
interface NodeTest {
  readonly weights: number[]
  /** The corners of its edge, or in a solid those round its face. None for a node inside. */
  readonly around: readonly number[]
}

function nodeTests({ shape, places, parts }: ElementBasis): NodeTest[] {
  return places.map((place, node) => {
    const weights = cornerWeights(shape, place)
    const corners = [...weights.keys()].filter((corner) => (parts[node] >> corner) & 1)
    const isFace = (face: readonly number[]): boolean => `${face.toSorted()}` === `${corners}`
    const face = shape.dim === 3 ? SOLID_FACES[shape.corners].find(isFace) : undefined
    return { weights, around: corners.length === 2 ? corners : (face ?? []) }
  })
}

/**
 * The elements that have an edge or a face which is not straight, up to the digits of the file. Nodes that only slide
 * along an edge, within a face or inside do not change what an element covers.
 */
export function findCurvedElements(draft: MeshDraft, elements: Elements): Map<number, CurvedElement> {
  const curved = new Map<number, CurvedElement>()
  if (draft.higher.types.length === 0) return curved
  const { dim, points } = elements
  const rounding = roundingOf((draft.unplacedPoints ?? draft.points).values)
  const tests = new Map<ElementBasis, NodeTest[]>()
  const offset: [number, number, number] = [0, 0, 0]
  const pointOf = (node: number): Vector => [
    points[dim * node],
    points[dim * node + 1],
    dim === 3 ? points[3 * node + 2] : 0,
  ]
  for (const higher of higherElements(draft, elements)) {
    const { basis, nodes } = higher
    const { corners } = basis.shape
    const toleranceSq = squaredTolerance(elements, nodes, rounding)
    const own = getOrCreate(tests, basis, () => nodeTests(basis))
    const moved: number[] = []
    let isCurved = false
    for (let node = corners; node < nodes.length; node++) {
      const { weights, around } = own[node]
      for (let axis = 0; axis < dim; axis++) {
        offset[axis] = points[dim * nodes[node] + axis]
        for (let corner = 0; corner < corners; corner++)
          offset[axis] -= weights[corner] * points[dim * nodes[corner] + axis]
      }
      if (dot(offset, offset) <= toleranceSq) continue
      if (moved.at(-1) !== basis.parts[node]) moved.push(basis.parts[node])
      isCurved ||=
        squareAcross(
          offset,
          around.map((corner) => pointOf(nodes[corner])),
        ) > toleranceSq
    }
    if (isCurved) curved.set(higher.element, { ...higher, moved })
  }
  return curved
}

/** How far a node of an element may be from its straight place, squared. `rounding` has three numbers a node. */
function squaredTolerance({ dim, points }: Elements, nodes: ArrayLike<number>, rounding: Float64Array): number {
  let [sizeSq, noiseSq] = [0, 0]
  for (let axis = 0; axis < 3; axis++) {
    let [extent, unit] = [0, 0]
    for (let node = 0; node < nodes.length; node++) {
      unit = Math.max(unit, rounding[3 * nodes[node] + axis])
      if (axis < dim)
        extent = Math.max(extent, Math.abs(points[dim * nodes[node] + axis] - points[dim * nodes[0] + axis]))
    }
    sizeSq += extent ** 2
    // Both the node and the corners are rounded.
    noiseSq += (1.5 * unit) ** 2
  }
  return Math.min(Math.max(noiseSq, NOISE ** 2 * sizeSq), NEVER_NOISE ** 2 * sizeSq)
}

/** The square of the part of an offset that leaves the edge or the face with these corners. */
function squareAcross(offset: Vector, corners: Vector[]): number {
  if (corners.length === 0) return 0
  const [a, b, c, d = a] = corners
  if (c) {
    const normal = cross(minus(c, a), minus(d, b))
    return dot(offset, normal) ** 2 / dot(normal, normal)
  }
  const across = cross(offset, minus(b, a))
  return dot(across, across) / dot(minus(b, a), minus(b, a))
}
