import { NumberList } from '../mesh/number-list.ts'
import type { Heights } from './plane.ts'
import type { Polygon } from './polygon.ts'
import type { Node } from './subcells.ts'

/** Triangles in the barycentric coordinates of one cell each. In a curved cell they are curved. */
export interface Pieces {
  readonly cells: Uint32Array
  /** The dim + 1 barycentric coordinates of each of the three vertices. */
  readonly vertices: Float64Array
  /** Bit i is set if the edge opposite vertex i only splits a polygon, and so is no edge of the mesh. */
  readonly seams: Uint8Array
  /** The face that each lies on: NONE for a section, and 3 in 2D. */
  readonly faces: Int8Array
  /** Whether each is all of that face. */
  readonly isWhole: Uint8Array
  /** Of a piece of a curved cell, bit i is set if vertex i is on the plane. */
  readonly onPlane: Uint8Array
  /** Above the plane that cut them. */
  readonly heights?: Heights
}

export class PieceList {
  private readonly heights?: Heights
  private readonly cells = new NumberList()
  private readonly vertices = new NumberList()
  private readonly seams = new NumberList()
  private readonly faces = new NumberList()
  private readonly isWhole = new NumberList()
  private readonly onPlane = new NumberList()

  constructor(heights?: Heights) {
    this.heights = heights
  }

  /** As a fan of triangles. A polygon that lies in a subcell is spoiled. */
  add(cell: number, polygon: Polygon, face: number, isWhole: boolean, subcell?: Node[]): void {
    const { count, corners, vertices } = polygon
    const onPlane = subcell ? this.moveToCell(polygon, subcell) : 0
    for (let last = 2; last < count; last++) {
      this.cells.push(cell)
      this.vertices.append(vertices, 0, corners)
      this.vertices.append(vertices, (last - 1) * corners, 2 * corners)
      this.seams.push((last < count - 1 ? 2 : 0) | (last > 2 ? 4 : 0))
      this.faces.push(face)
      this.isWhole.push(Number(isWhole))
      this.onPlane.push((onPlane & 1) | ((onPlane >> (last - 2)) & 6))
    }
  }

  finish(): Pieces {
    return {
      cells: this.cells.to(Uint32Array),
      vertices: this.vertices.to(Float64Array),
      seams: this.seams.to(Uint8Array),
      faces: this.faces.to(Int8Array),
      isWhole: this.isWhole.to(Uint8Array),
      onPlane: this.onPlane.to(Uint8Array),
      heights: this.heights,
    }
  }

  /** Gives the vertices the coordinates of the cell. Returns one bit for each, set if it is on the plane. */
  private moveToCell(polygon: Polygon, subcell: Node[]): number {
    const levels = subcell.map(({ height }) => height)
    const frame = subcell.flatMap(({ shares }) => shares)
    const noise = 1e-12 * Math.max(...levels.map(Math.abs))
    const shares = new Float64Array(4)
    let onPlane = 0
    for (let vertex = 0; vertex < polygon.count; vertex++) {
      for (let slot = 0; slot < 4; slot++) shares[slot] = polygon.interpolate(vertex, frame, 4, slot)
      if (Math.abs(polygon.interpolate(vertex, levels)) <= noise) {
        onPlane |= 1 << vertex
        this.heights!.project(shares)
      }
      polygon.vertices.set(shares, 4 * vertex)
    }
    return onPlane
  }
}
