import { INSIDE } from '../element/quadrature.ts'
import type { CellMap } from '../mesh/cell-map.ts'
import { CellPoints } from '../mesh/cell-points.ts'
import { NONE } from '../mesh/topology.ts'
import type { Pieces } from './piece-list.ts'

/** The barycentric coordinates at which points are drawn in a cell that is scaled about its centre. */
const shrunken = (points: Float64Array, dim: number, shrink: number): Float64Array =>
  shrink === 1 ? points : points.map((share) => shrink * share + (1 - shrink) / (dim + 1))

/** The same points of one piece after another. Those of a whole face serve for that face of any cell. */
export class PiecePoints {
  /** The barycentric coordinates of the points in their cell. */
  readonly inCell: Float64Array
  private readonly pieces: Pieces
  private readonly map: CellMap
  private readonly shrink: number
  /** Three barycentric coordinates in the piece, for each point. */
  private readonly points: Float64Array
  private readonly face: number
  private readonly onPlane: number
  private drawn?: CellPoints

  constructor(map: CellMap, pieces: Pieces, piece: number, points: Float64Array, shrink: number) {
    const width = map.dim + 1
    this.map = map
    this.pieces = pieces
    this.points = points
    this.shrink = shrink
    this.face = pieces.faces[piece]
    this.onPlane = pieces.onPlane[piece]
    this.inCell = new Float64Array((points.length / 3) * width)
    for (let first = 0, row = 0; first < points.length; first += 3, row += width)
      for (let corner = 0, at = 3 * piece * width; corner < 3; corner++)
        for (let slot = 0; slot < width; slot++)
          this.inCell[row + slot] += points[first + corner] * pieces.vertices[at++]
    if (this.onPlane & (this.onPlane - 1)) this.followPlane(piece)
  }

  /** x, y, z of each point. */
  positionsIn(cell: number): Float64Array {
    const { positions } = this.drawnIn(cell)
    if (!this.onPlane) return positions
    // What is left to move is rounding, but where the plane all but touches a wall.
    const { normal, offset } = this.pieces.heights!.plane
    for (let first = 0; first < positions.length; first += 3) {
      let height = -offset
      for (let axis = 0; axis < 3; axis++) height += normal[axis] * positions[first + axis]
      if (height < 0 && this.shareOffPlane(first) > 0) continue
      for (let axis = 0; axis < 3; axis++) positions[first + axis] -= height * normal[axis]
    }
    return positions
  }

  /** In 3D, x, y, z of the unit normal at each point. */
  normalsIn(cell: number): Float64Array {
    if (this.face !== NONE) return this.drawnIn(cell).normals
    const { normal } = this.pieces.heights!.plane
    return this.points.map((_, slot) => normal[slot % 3])
  }

  private drawnIn(cell: number): CellPoints {
    const { map, face } = this
    const on = map.dim === 2 || face === NONE ? INSIDE : face
    return (this.drawn ??= new CellPoints(map, shrunken(this.inCell, map.dim, this.shrink), on)).moveTo(cell)
  }

  /** A point's share of the piece's vertices that are not on the plane. */
  private shareOffPlane(first: number): number {
    let share = 0
    for (let corner = 0; corner < 3; corner++) if (!(this.onPlane & (1 << corner))) share += this.points[first + corner]
    return share
  }

  /** Bends a section into the plane. A piece with one edge on the plane is fanned out from its third vertex to that. */
  private followPlane(piece: number): void {
    const { inCell, points, onPlane } = this
    const { vertices, cells } = this.pieces
    const heights = this.pieces.heights!.moveTo(cells[piece])
    const foot = new Float64Array(4)
    for (let first = 0, row = 0; first < points.length; first += 3, row += 4) {
      let [total, count] = [0, 0]
      foot.fill(0)
      for (let corner = 0; corner < 3; corner++) {
        const share = onPlane & (1 << corner) ? points[first + corner] : 0
        if (share === 0) continue
        total += share
        count++
        for (let slot = 0; slot < 4; slot++) foot[slot] += share * vertices[12 * piece + 4 * corner + slot]
      }
      if (count < 2) continue
      for (let slot = 0; slot < 4; slot++) {
        inCell[row + slot] -= foot[slot]
        foot[slot] /= total
      }
      heights.project(foot)
      for (let slot = 0; slot < 4; slot++) inCell[row + slot] += total * foot[slot]
    }
  }
}
