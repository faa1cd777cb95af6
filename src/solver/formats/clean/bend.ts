import { Bends } from '../../mesh/bends.ts'
import { MAX_SHAPE_ORDER } from '../../mesh/curvature.ts'
import { supportOf } from '../../mesh/hierarchy.ts'
import { multiply } from '../../mesh/matrix.ts'
import type { Mesh } from '../../mesh/mesh.ts'
import { mendCurvature, type Mending } from '../../mesh/validity.ts'
import { formatPlural } from '../../text/format.ts'
import { placeOf } from '../../text/phrases.ts'
import { partAt, type ElementBasis } from '../elements/basis.ts'
import { centreOf, cornerPlaces, type Place } from '../elements/type.ts'
import { getOrCreate } from '../get-or-create.ts'
import { positionsOf, type CurvedElement } from './curved-elements.ts'
import type { Elements } from './elements.ts'
import type { Simplices } from './simplices.ts'

/** Two elements disagree on an edge when its amplitudes differ by this share of its length. */
const DISAGREEMENT = 1e-2
/** Stands for the vertex that splitting added, among the corners of an element. */
const CENTRE = 8

/** A simplex in a reference element. */
interface Piece {
  /** From the nodes of the element to the amplitudes of the simplex. */
  readonly matrix: Float64Array
  /** For each part of the simplex, the part of the element that it lies in. */
  readonly hosts: number[]
}

/** The mesh with the shapes of the curved elements, mended where they are inverted. */
export function curveMesh(
  elements: Elements,
  simplices: Simplices,
  curved: readonly CurvedElement[],
): { mesh: Mesh; mending: Mending; notes: string[] } {
  const bent =
    curved.length > 0 ? bendSimplices(elements, simplices, curved) : { mesh: simplices.mesh, disagreeing: [] }
  const { mesh, ...mending } = mendCurvature(bent.mesh)
  const { labels, corners, starts, points, dim } = elements
  const [first] = bent.disagreeing
  const notes = []
  if (first !== undefined)
    notes.push(
      `An edge has another shape than in a neighbour, whose shape is used: ${formatPlural(bent.disagreeing.length, 'element')}, ` +
        `the first ${labels[first]} at ${placeOf(points, dim, corners[starts[first]])}. A gap between them is lost.`,
    )
  return { mesh, mending, notes }
}

interface Bent {
  readonly mesh: Mesh
  /** The elements that give an edge another shape than an earlier one did. */
  readonly disagreeing: number[]
}

/**
 * Gives the simplices the shapes of the elements that they came from. The straight faces of a curved element stay
 * flat triangles, and any cell that shares a curved edge or face follows it, whatever its own order.
 */
function bendSimplices(elements: Elements, simplices: Simplices, curved: readonly CurvedElement[]): Bent {
  const { dim, points, starts, corners } = elements
  const { firstPiece, cellOfPiece, vertexOfNode } = simplices
  const mesh = { ...simplices.mesh, coordinates: simplices.mesh.coordinates.slice() }
  const orders = Array.from(new Set(curved.map(({ basis }) => basis)), (basis) => basis.simplexOrder)
  const bends = new Bends(mesh, Math.min(Math.max(...orders), MAX_SHAPE_ORDER))
  const { parts, nodal } = bends.basis
  const pieces = new Map<ElementBasis, Map<string, Piece>>()
  const amplitudes = new Float64Array(dim * nodal.size)
  const disagreeing = new Set<number>()

  for (const { element, basis, nodes, moved } of curved) {
    const vertices = Array.from(corners.subarray(starts[element], starts[element + 1]), (node) => vertexOfNode[node])
    const origin = points.subarray(dim * nodes[0])
    const positions = positionsOf(elements, nodes)
    // Where corners repeat, only the edges and faces whose own corners differ have a place in the reference element.
    const repeats = vertices.map((vertex) => supportOf(vertices.map((other) => +(other === vertex))))
    const isIntact = (host: number): boolean => repeats.every((bits) => (bits & host & ((bits & host) - 1)) === 0)
    const isWhole = isIntact(2 ** vertices.length - 1)
    const known = getOrCreate(pieces, basis, () => new Map())

    for (let index = firstPiece[element]; index < firstPiece[element + 1]; index++) {
      const cell = cellOfPiece?.[index] ?? index
      const own = Array.from(mesh.cells.subarray(cell * (dim + 1), (cell + 1) * (dim + 1)))
      const added = own.find((vertex) => !vertices.includes(vertex))
      if (added !== undefined && isWhole) {
        const centre = multiply(basis.weightsAt([cornerPlace(basis, CENTRE)]), positions, nodes.length)
        centre.forEach((value, axis) => (mesh.coordinates[dim * added + axis] = origin[axis] + value))
      }
      for (const local of localCorners(own, vertices)) {
        const { matrix, hosts } = getOrCreate(known, local.join(''), () => pieceOf(basis, local, bends))
        multiply(matrix, positions, nodes.length, amplitudes)
        parts.forEach((part, at) => {
          const host = hosts[at]
          if (!moved.some((bits) => (bits & host) === bits) || !(isWhole || isIntact(host))) return
          const earlier = bends.offer(cell, part, amplitudes)
          if (!earlier || part.corners.length > 2) return
          const [a, b] = part.corners.map((corner) => dim * own[corner])
          let [gapSq, lengthSq] = [0, 0]
          for (let axis = 0; axis < dim; axis++) {
            gapSq += (earlier[axis] - amplitudes[part.modes[0] * dim + axis]) ** 2
            lengthSq += (mesh.coordinates[a + axis] - mesh.coordinates[b + axis]) ** 2
          }
          if (gapSq > DISAGREEMENT ** 2 * lengthSq && isEdge(host)) disagreeing.add(element)
        })
      }
    }
  }
  return { mesh: bends.curvedMesh(bends.leastOrder), disagreeing: [...disagreeing] }
}

const isEdge = (part: number): boolean => part.toString(2).replaceAll('0', '').length === 2

/** Each way to find the vertices of a cell among those of its element: one, unless the element's corners repeat. */
function localCorners(cell: number[], element: number[]): number[][] {
  let ways: number[][] = [[]]
  for (const vertex of cell) {
    const found = element.includes(vertex) ? [...element.keys()].filter((at) => element[at] === vertex) : [CENTRE]
    ways = ways.flatMap((way) => found.map((corner) => [...way, corner]))
  }
  return ways
}

const cornerPlace = ({ shape }: ElementBasis, corner: number): Place =>
  corner === CENTRE ? centreOf(cornerPlaces(shape)) : cornerPlaces(shape)[corner]

function pieceOf(element: ElementBasis, corners: number[], { basis }: Bends): Piece {
  const { dim, size, nodes } = basis.nodal
  const vertices = corners.map((corner) => cornerPlace(element, corner))
  const places = Array.from({ length: size }, (_, node) =>
    [0, 1, 2].map((axis) => vertices.reduce((sum, vertex, at) => sum + nodes[node * (dim + 1) + at] * vertex[axis], 0)),
  )
  return {
    matrix: basis.toModes(element.weightsAt(places)),
    hosts: basis.parts.map(({ modes }) => partAt(element.shape, places[modes[0]])),
  }
}
