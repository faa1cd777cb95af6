// Extends the shape of curved edges and faces into the cells round them.
import { LagrangeBasis } from '../../element/lagrange.ts'
import { withCurvature } from '../curvature.ts'
import { cellCount, type Mesh } from '../mesh.ts'
import { between, minus, plus, vectorAt, type Vector } from '../vector.ts'
import type { Curve } from './arc.ts'
import { edgeKey, verticesOnEdges } from './curves.ts'

/** Takes a point near a face, which has these barycentric coordinates in it, on to the true surface. */
export type Projection = (point: Vector, barycentric: readonly number[]) => Vector

/** The true shape of a mesh's walls. What is not named here is straight. */
export interface WallShape {
  /** By `edgeKey`, from the lower vertex to the higher. */
  readonly curves: ReadonlyMap<number, Curve>
  /** By `faceKey`. A face without one follows its edges. */
  readonly projections: ReadonlyMap<string, Projection>
}

export const faceKey = (ascending: readonly number[]): string => ascending.join()

/** An edge or a face of the reference cell. */
interface Part {
  readonly corners: readonly number[]
  /** The nodes strictly inside it, with their barycentric coordinates in it. */
  readonly inner: readonly { node: number; barycentric: number[] }[]
  /** For each of those, the share of its displacement that every node of the cell takes. */
  readonly shares: readonly Float64Array[]
}

/**
 * Szabó's blending. On a part, a displacement that vanishes on the part's border is the product of its barycentric
 * coordinates and a polynomial. The same formula holds in the whole cell, and vanishes on the faces that do not hold the
 * part. Its terms keep their degrees, so derivatives of order k stay of size hᵏ, as full rates of convergence require.
 */
function partOf(shape: LagrangeBasis, corners: number[]): Part {
  const { dim, order, size, nodes } = shape
  const count = corners.length
  if (order < count) return { corners, inner: [], shares: [] }
  const rest = LagrangeBasis.of(count - 1, order - count)
  const productOf = (factors: number[]): number => factors.reduce((product, factor) => product * factor, 1)
  const inner = Array.from({ length: rest.size }, (_, at) => {
    const indices = new Uint8Array(dim + 1)
    corners.forEach((corner, own) => (indices[corner] = 1 + rest.indices[at * count + own]))
    return { node: shape.nodeOf(indices), barycentric: corners.map((corner) => indices[corner] / order) }
  })
  const shares = inner.map(() => new Float64Array(size))
  const values = new Float64Array(rest.size)
  for (let node = 0; node < size; node++) {
    const own = corners.map((corner) => nodes[node * (dim + 1) + corner])
    const spare = (1 - own.reduce((sum, weight) => sum + weight, 0)) / count
    const amongInner = own.map((weight) => (order * (weight + spare) - 1) / (order - count))
    rest.evaluate(amongInner, 0, values)
    inner.forEach(({ barycentric }, at) => (shares[at][node] = (values[at] * productOf(own)) / productOf(barycentric)))
  }
  return { corners, inner, shares }
}

const EDGES = [[0, 1], [0, 2], [1, 2], [0, 3], [1, 3], [2, 3]] // prettier-ignore
const FACES = [[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]] // prettier-ignore

/** A straight mesh with its cells curved to fit the walls. A node that would move less than `tolerance` stays. */
export function blendIntoCells(mesh: Mesh, { curves, projections }: WallShape, order: number, tolerance: number): Mesh {
  const { dim, cells, coordinates } = mesh
  const shape = LagrangeBasis.of(dim, order)
  const edges = EDGES.slice(0, dim === 2 ? 3 : 6).map((corners) => partOf(shape, corners))
  const faces = dim === 3 && order > 2 ? FACES.map((corners) => partOf(shape, corners)) : []
  const isOnCurve = verticesOnEdges(mesh, curves.keys())
  const candidates = new Uint32Array(cellCount(mesh)).keys().filter((cell) => {
    let count = 0
    for (let corner = 0; corner <= dim; corner++) count += isOnCurve[cells[cell * (dim + 1) + corner]]
    return count > 1
  })
  const movesOfEdge = new Map<number, Vector[]>()

  function displace(cell: number, out: Float64Array): void {
    const verticesOf = ({ corners }: Part): number[] => corners.map((corner) => cells[cell * (dim + 1) + corner])
    const add = (shares: Float64Array, move: Vector): void => {
      for (let node = 0, at = 0; node < shares.length; node++)
        for (let axis = 0; axis < dim; axis++) out[at++] += shares[node] * move[axis]
    }
    for (const edge of edges) {
      const [a, b] = verticesOf(edge)
      const key = edgeKey(a, b)
      const curve = curves.get(key)
      if (!curve) continue
      if (!movesOfEdge.has(key)) {
        const [from, to] = [vectorAt(coordinates, a, dim), vectorAt(coordinates, b, dim)]
        movesOfEdge.set(
          key,
          edge.inner.map(({ barycentric: [, t] }) => minus(curve(t), between(from, to, t))),
        )
      }
      movesOfEdge.get(key)!.forEach((move, at) => add(edge.shares[at], move))
    }
    for (const face of faces) {
      const vertices = verticesOf(face)
      const project = projections.get(faceKey(vertices))
      if (!project) continue
      const moves = face.inner.map(({ node, barycentric }) => {
        const guess = vertices.reduce(
          (sum, vertex, corner) => plus(sum, vectorAt(coordinates, vertex), barycentric[corner]),
          vectorAt(out, node),
        )
        return minus(project(guess, barycentric), guess)
      })
      moves.forEach((move, at) => add(face.shares[at], move))
    }
  }
  return withCurvature(mesh, order, candidates, displace, tolerance)
}
