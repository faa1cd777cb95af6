import { latticeOf } from '../element/lattice.ts'
import { CellMap } from '../mesh/cell-map.ts'
import { curvedIndexOf } from '../mesh/curvature.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { NONE } from '../mesh/topology.ts'
import { dot, vectorAt } from '../mesh/vector.ts'
import { BEND_PROBES, bendOf, edgeDivisions, finest, type Focus } from './divisions.ts'
import type { Layer } from './layer.ts'
import type { Pieces } from './piece-list.ts'
import { PiecePoints } from './piece-points.ts'
import type { Source } from './sources.ts'

/** The triangles of each piece follow one another, and run the same way round as the piece. */
export type Shape = Layer & Required<Pick<Layer, 'borders' | 'cells' | 'faces'>>

export type Surface = Shape & Required<Pick<Layer, 'values'>>

/** A piece's corners, and then the points of `BEND_PROBES` on the edge opposite each. */
const PROBES = Float64Array.from(
  [
    [1, 0, 0, 0, 1, 0, 0, 0, 1],
    BEND_PROBES.flatMap((t) => [0, 1 - t, t]),
    BEND_PROBES.flatMap((t) => [t, 0, 1 - t]),
    BEND_PROBES.flatMap((t) => [1 - t, t, 0]),
  ].flat(),
)

/** The pieces, cut finely enough to show their shape. Without a focus, all are equally smooth for their size. */
export const shapeOf = (mesh: Mesh, pieces: Pieces, focus?: Focus, shrink = 1): Shape =>
  subdivide(mesh, pieces, undefined, focus, shrink)

/** The pieces, cut finely enough to show their shape, and how the source varies inside each cell. */
export const surfaceOf = (mesh: Mesh, pieces: Pieces, source: Source, focus: Focus, shrink = 1): Surface =>
  subdivide(mesh, pieces, source, focus, shrink) as Surface

function subdivide(mesh: Mesh, pieces: Pieces, source: Source | undefined, focus: Focus | undefined, shrink: number) {
  const map = new CellMap(mesh)
  const { corners, bends } = survey(map, pieces, shrink)
  const divisions = edgeDivisions(corners, bends, source?.divisions ?? 1, focus)
  const count = pieces.cells.length
  const [firstVertex, firstTriangle] = [new Uint32Array(count + 1), new Uint32Array(count + 1)]
  for (let piece = 0; piece < count; piece++) {
    const n = finest(divisions, piece)
    firstVertex[piece + 1] = firstVertex[piece] + ((n + 1) * (n + 2)) / 2
    firstTriangle[piece + 1] = firstTriangle[piece] + n * n
  }
  const [vertexCount, triangleCount] = [firstVertex[count], firstTriangle[count]]
  const positions = new Float64Array(3 * vertexCount)
  const borders = new Float32Array(3 * vertexCount)
  const values = source && new Float32Array(2 * vertexCount)
  const normals = mesh.curvature && mesh.dim === 3 ? new Float32Array(3 * vertexCount) : undefined
  const indices = new Uint32Array(3 * triangleCount)
  const [cells, faces] = [new Uint32Array(triangleCount), new Int8Array(triangleCount)]

  for (const alike of groupsOf(pieces, divisions)) {
    const points = latticePoints(divisions, alike[0])
    const triangles = trianglesOf(finest(divisions, alike[0]))
    const onPiece = new PiecePoints(map, pieces, alike[0], points, shrink)
    const sample = source?.at(onPiece.inCell)
    const ownBorders = new Float32Array(points)
    for (let edge = 0; edge < 3; edge++)
      if (pieces.seams[alike[0]] & (1 << edge))
        for (let slot = edge; slot < points.length; slot += 3) ownBorders[slot] = 1
    for (const piece of alike) {
      const [cell, vertex] = [pieces.cells[piece], firstVertex[piece]]
      for (let index = 0, slot = 3 * firstTriangle[piece]; index < triangles.length; index++)
        indices[slot++] = vertex + triangles[index]
      for (let triangle = firstTriangle[piece]; triangle < firstTriangle[piece + 1]; triangle++) {
        cells[triangle] = cell
        faces[triangle] = pieces.faces[piece]
      }
      values?.set(sample!(cell), 2 * vertex)
      normals?.set(onPiece.normalsIn(cell), 3 * vertex)
      borders.set(ownBorders, 3 * vertex)
      if (curvedIndexOf(mesh, cell) === NONE) {
        for (let first = 0, slot = 3 * vertex; first < points.length; first += 3)
          for (let at = 9 * piece; at < 9 * piece + 3; at++)
            positions[slot++] =
              points[first] * corners[at] + points[first + 1] * corners[at + 3] + points[first + 2] * corners[at + 6]
        continue
      }
      const placed = onPiece.positionsIn(cell)
      positions.set(placed, 3 * vertex)
      if (!pieces.isWhole[piece])
        borders.set(cellBorders(pieces, piece, onPiece.inCell, placed, map.diameter), 3 * vertex)
    }
  }
  return { corners: 3 as const, positions, indices, borders, cells, faces, values, normals }
}

/** x, y, z for each vertex of each piece, and in a curved mesh the bend of the edge opposite. */
function survey(map: CellMap, pieces: Pieces, shrink: number) {
  const { cells, faces, isWhole } = pieces
  const corners = new Float64Array(9 * cells.length)
  const bends = map.mesh.curvature && new Float64Array(3 * cells.length)
  const onFaces: PiecePoints[] = []
  const probesOn = (piece: number): PiecePoints => new PiecePoints(map, pieces, piece, PROBES, shrink)
  cells.forEach((cell, piece) => {
    if (curvedIndexOf(map.mesh, cell) === NONE) return placeStraight(map.mesh, pieces, piece, shrink, corners)
    const probes = (isWhole[piece] ? (onFaces[faces[piece]] ??= probesOn(piece)) : probesOn(piece)).positionsIn(cell)
    for (let slot = 0; slot < 9; slot++) corners[9 * piece + slot] = probes[slot]
    for (let edge = 0; edge < 3; edge++) {
      const along = [vectorAt(probes, 3 + 2 * edge), vectorAt(probes, 4 + 2 * edge)]
      bends![3 * piece + edge] = bendOf(vectorAt(probes, (edge + 1) % 3), vectorAt(probes, (edge + 2) % 3), along)
    }
  })
  return { corners, bends }
}

/** Adds a piece of a straight cell to `corners`. A `CellMap` would take longer to reach the cell than this does. */
function placeStraight(
  { dim, cells, coordinates }: Mesh,
  pieces: Pieces,
  piece: number,
  shrink: number,
  corners: Float64Array,
): void {
  const [first, centre] = [pieces.cells[piece] * (dim + 1), (1 - shrink) / (dim + 1)]
  for (let corner = 3 * piece, at = corner * (dim + 1); corner < 3 * piece + 3; corner++) {
    for (let slot = first; slot <= first + dim; slot++) {
      const share = shrink * pieces.vertices[at++] + centre
      for (let axis = 0; axis < dim; axis++) corners[3 * corner + axis] += share * coordinates[cells[slot] * dim + axis]
    }
  }
}

/** Lists of pieces that have the same points in their cells, and so can share tables of the basis. */
function* groupsOf({ faces, isWhole }: Pieces, divisions: Uint8Array): Generator<number[]> {
  const groups = new Map<number, number[]>()
  for (let piece = 0, edge = 0; piece < faces.length; piece++, edge += 3) {
    const key = (faces[piece] << 24) | (divisions[edge] << 16) | (divisions[edge + 1] << 8) | divisions[edge + 2]
    if (!isWhole[piece]) yield [piece]
    else if (!groups.get(key)?.push(piece)) groups.set(key, [piece])
  }
  yield* groups.values()
}

/** Those of the piece's finest edge. A point on another edge moves to the nearest of that edge's own divisions. */
function latticePoints(divisions: Uint8Array, piece: number): Float64Array {
  const points = latticeOf(2, finest(divisions, piece)).points.slice()
  for (let first = 0; first < points.length; first += 3) {
    for (let edge = 0; edge < 3; edge++) {
      if (points[first + edge] !== 0) continue
      const n = divisions[3 * piece + edge]
      const along = Math.round(n * points[first + ((edge + 1) % 3)])
      points[first + ((edge + 1) % 3)] = along / n
      points[first + ((edge + 2) % 3)] = (n - along) / n
    }
  }
  return points
}

const knownTriangles: Uint32Array[] = []

/** Those of a lattice, all turned to run as the whole triangle does. */
function trianglesOf(n: number): Uint32Array {
  if (knownTriangles[n]) return knownTriangles[n]
  const { points, simplices } = latticeOf(2, n)
  const triangles = simplices.slice()
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(points, triangles[first + corner]))
    if ((b[1] - a[1]) * (c[2] - a[2]) < (b[2] - a[2]) * (c[1] - a[1])) triangles.subarray(first, first + 3).reverse()
  }
  return (knownTriangles[n] = triangles)
}

/**
 * The borders of a piece that a plane left of a curved cell. Such a piece may be a sliver, so they are measured from
 * the cell's faces and from the plane: from the three of those that the piece comes nearest to along an edge.
 */
function cellBorders(pieces: Pieces, piece: number, inCell: Float64Array, positions: Float64Array, size: number) {
  const { normal, offset } = pieces.heights!.plane
  const [count, face] = [positions.length / 3, pieces.faces[piece]]
  const gapAt = (point: number, slot: number): number =>
    slot === face ? Math.max(0, offset - dot(normal, vectorAt(positions, point))) / size : inCell[4 * point + slot]
  const side = Math.round((Math.sqrt(8 * count + 1) - 1) / 2)
  const remoteness = [0, 1, 2, 3].map((slot) => {
    const [a, b, c] = [gapAt(0, slot), gapAt(count - side, slot), gapAt(count - 1, slot)]
    // What the piece lies in is no border of it.
    return a + b + c < 1e-9 ? Infinity : a + b + c - Math.max(a, b, c)
  })
  const dropped = remoteness.indexOf(Math.max(...remoteness))
  return positions.map((_, at) => {
    const slot = (dropped + 1 + (at % 3)) % 4
    return remoteness[slot] === Infinity ? 1 : gapAt(Math.floor(at / 3), slot)
  })
}
