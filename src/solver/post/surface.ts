import { CellMap } from '../mesh/cell-map.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { NONE } from '../mesh/topology.ts'
import { between, cross, distance, minus, plus, vectorAt, type Vector } from '../mesh/vector.ts'
import { latticeOf } from '../element/lattice.ts'
import type { Layer } from './layer.ts'
import type { Pieces } from './pieces.ts'
import type { Sampler, Source } from './sources.ts'

/** The ball that is in view. Detail is spent on it. */
export interface Focus {
  readonly centre: Vector
  readonly radius: number
}

export type Surface = Layer & Required<Pick<Layer, 'values' | 'borders' | 'cells'>>

/** Subdivision stops here, though every piece gets one triangle. */
export const TRIANGLE_BUDGET = 250_000
/** Triangles across the radius in view: some five pixels each. Not round, so that no regular mesh is on a threshold. */
const RESOLUTION = 109.7

/** How a piece is subdivided, in the barycentric coordinates of its cell. */
interface Template {
  readonly points: Float64Array
  readonly borders: Float32Array
  readonly simplices: Uint32Array
  readonly sample: Sampler
}

/** Maps barycentric coordinates to x, y, z in a cell that is scaled about its centre by `shrink`. */
function placeIn(geometry: CellMap, points: Float64Array, shrink: number, out: Float64Array): Float64Array {
  const centre = (1 - shrink) / (geometry.dim + 1)
  return geometry.mapPoints(shrink === 1 ? points : points.map((share) => shrink * share + centre), out)
}

/** x, y, z for each vertex of each piece. */
export function cornersOf(mesh: Mesh, { cells, vertices }: Pieces, shrink: number): Float64Array {
  const geometry = new CellMap(mesh)
  const corners = new Float64Array(9 * cells.length)
  const [points, placed] = [new Float64Array(3 * (mesh.dim + 1)), new Float64Array(9)]
  cells.forEach((cell, piece) => {
    for (let slot = 0; slot < points.length; slot++) points[slot] = vertices[piece * points.length + slot]
    corners.set(placeIn(geometry.moveTo(cell), points, shrink, placed), 9 * piece)
  })
  return corners
}

/** The pieces, cut finely enough to show how the source varies inside each cell. */
export function surfaceOf(mesh: Mesh, pieces: Pieces, source: Source, focus: Focus, shrink = 1): Surface {
  const corners = cornersOf(mesh, pieces, shrink)
  const divisions = edgeDivisions(corners, focus, source.divisions)
  let [vertexCount, triangleCount] = [0, 0]
  for (let piece = 0; piece < pieces.cells.length; piece++) {
    const n = finest(divisions, piece)
    vertexCount += ((n + 1) * (n + 2)) / 2
    triangleCount += n * n
  }
  const positions = new Float64Array(3 * vertexCount)
  const values = new Float32Array(2 * vertexCount)
  const borders = new Float32Array(3 * vertexCount)
  const indices = new Uint32Array(3 * triangleCount)
  const cells = new Uint32Array(triangleCount)

  const wholeFaces = new Map<number, Template>()
  let [vertex, slot] = [0, 0]
  pieces.cells.forEach((cell, piece) => {
    const face = pieces.faces[piece]
    const key = (face << 24) | (divisions[3 * piece] << 16) | (divisions[3 * piece + 1] << 8) | divisions[3 * piece + 2]
    const template = wholeFaces.get(key) ?? templateOf(pieces, piece, divisions, source, mesh.dim + 1)
    if (face !== NONE) wholeFaces.set(key, template)
    const { points, simplices } = template
    values.set(template.sample(cell), 2 * vertex)
    borders.set(template.borders, 3 * vertex)
    for (let index = 0; index < simplices.length; index++, slot++) {
      indices[slot] = vertex + simplices[index]
      if (index % 3 === 0) cells[slot / 3] = cell
    }
    for (let first = 0; first < points.length; first += 3, vertex++)
      for (let axis = 0, at = 9 * piece; axis < 3; axis++, at++)
        positions[3 * vertex + axis] =
          points[first] * corners[at] + points[first + 1] * corners[at + 3] + points[first + 2] * corners[at + 6]
  })
  return { corners: 3, positions, indices, values, borders, cells }
}

const finest = (divisions: Uint8Array, piece: number): number =>
  Math.max(divisions[3 * piece], divisions[3 * piece + 1], divisions[3 * piece + 2])

/** For the edge opposite each vertex of each piece. They depend on the edge alone, so neighbours meet without cracks. */
function edgeDivisions(corners: Float64Array, { centre, radius }: Focus, most: number): Uint8Array {
  const wanted = new Float64Array(corners.length / 3).map((_, edge) => {
    const first = edge - (edge % 3)
    const from = vectorAt(corners, first + ((edge + 1) % 3))
    const to = vectorAt(corners, first + ((edge + 2) % 3))
    const length = distance(from, to)
    return (RESOLUTION * length) / Math.max(radius, distance(between(from, to, 0.5), centre) - length / 2)
  })
  const divisions = new Uint8Array(wanted.length)
  const pieceCount = wanted.length / 3
  for (let share = 1; ; share *= 0.8) {
    for (let edge = 0; edge < wanted.length; edge++)
      divisions[edge] = Math.min(most, Math.max(1, Math.round(share * wanted[edge])))
    let triangles = 0
    for (let piece = 0; piece < pieceCount; piece++) triangles += finest(divisions, piece) ** 2
    if (triangles <= Math.max(TRIANGLE_BUDGET, 1.2 * pieceCount)) return divisions
  }
}

function templateOf(pieces: Pieces, piece: number, divisions: Uint8Array, source: Source, width: number): Template {
  const lattice = latticeOf(2, finest(divisions, piece))
  const points = lattice.points.slice()
  const borders = new Float32Array(points.length)
  const inCell = new Float64Array((points.length / 3) * width)
  for (let first = 0, row = 0; first < points.length; first += 3, row += width) {
    // A point on an edge moves to the nearest of that edge's own divisions.
    for (let edge = 0; edge < 3; edge++) {
      if (points[first + edge] !== 0) continue
      const n = divisions[3 * piece + edge]
      const along = Math.round(n * points[first + ((edge + 1) % 3)])
      points[first + ((edge + 1) % 3)] = along / n
      points[first + ((edge + 2) % 3)] = (n - along) / n
    }
    for (let corner = 0; corner < 3; corner++) {
      borders[first + corner] = pieces.seams[piece] & (1 << corner) ? 1 : points[first + corner]
      for (let slot = 0; slot < width; slot++)
        inCell[row + slot] += points[first + corner] * pieces.vertices[(3 * piece + corner) * width + slot]
    }
  }
  return { points, borders, simplices: lattice.simplices, sample: source.at(inCell) }
}

/** A flat surface lifted to z = height(value), with the normals that shade it. */
export function raised(surface: Surface, height: (re: number, im: number) => number): Surface {
  const { indices, values } = surface
  const positions = surface.positions.slice()
  for (let vertex = 0; 2 * vertex < values.length; vertex++)
    positions[3 * vertex + 2] = height(values[2 * vertex], values[2 * vertex + 1]) || 0
  const sums = new Float64Array(positions.length)
  for (let first = 0; first < indices.length; first += 3) {
    const a = vectorAt(positions, indices[first])
    const normal = cross(
      minus(vectorAt(positions, indices[first + 1]), a),
      minus(vectorAt(positions, indices[first + 2]), a),
    )
    for (let slot = first; slot < first + 3; slot++)
      sums.set(plus(vectorAt(sums, indices[slot]), normal, Math.sign(normal[2])), 3 * indices[slot])
  }
  const normals = new Float32Array(sums.length)
  for (let first = 0; first < sums.length; first += 3) {
    const size = Math.hypot(sums[first], sums[first + 1], sums[first + 2])
    for (let axis = 0; axis < 3; axis++)
      normals[first + axis] = size > 0 ? sums[first + axis] / size : Number(axis === 2)
  }
  return { ...surface, positions, normals }
}
