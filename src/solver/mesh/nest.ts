import type { CellMap } from './cell-map.ts'
import { vectorAt } from './vector.ts'

/** A cell's place in a cell of another mesh, its host, whose map it has a part of. */
export class Nest {
  readonly own: CellMap
  readonly host: CellMap
  /** The barycentric coordinates in the host of each corner. */
  private readonly corners: Float64Array[]

  constructor(own: CellMap, host: CellMap) {
    this.own = own
    this.host = host
    this.corners = Array.from({ length: own.dim + 1 }, () => new Float64Array(own.dim + 1))
  }

  moveTo(cell: number, host: number): this {
    const { vertices, dim } = this.own.moveTo(cell)
    this.corners.forEach((shares, corner) =>
      this.host.moveTo(host).barycentric(vectorAt(vertices, corner, dim), shares),
    )
    return this
  }

  /** `slack` is in barycentric coordinates. */
  hasCornersInside(slack: number): boolean {
    return this.corners.every((shares) => shares.every((share) => share >= -slack))
  }

  /** Turns barycentric coordinates in the cell into those in its host. */
  inHost(points: Float64Array, out: Float64Array = new Float64Array(points.length)): Float64Array {
    const width = this.corners.length
    out.fill(0)
    for (let first = 0; first < points.length; first += width)
      for (let corner = 0; corner < width; corner++)
        for (let slot = 0; slot < width; slot++)
          out[first + slot] += points[first + corner] * this.corners[corner][slot]
    return out
  }
}
