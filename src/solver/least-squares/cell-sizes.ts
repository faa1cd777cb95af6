import { basisSize } from '../element/basis.ts'
import { padded, planeLength } from '../dense/block.ts'
import { projectionDegree } from './shaped-operators.ts'

/** A figure for a real cell, for a complex one with constant coefficients, and for one whose coefficients vary. */
export type ByKind = readonly [real: number, complex: number, varying: number]

/** Finding the deformation at a point takes as long as this much dense arithmetic, for each node of the shape. */
const FLOPS_PER_SHAPE_NODE = 300

const triangle = (rows: number): number => planeLength(rows, rows, true)

/** What ./wasm/elimination.ts takes for a cell with no wall. Lengths count numbers. */
export class CellSizes {
  readonly panelLength: ByKind
  readonly eliminationFlops: ByKind
  /** The part of that which finds the panel. */
  readonly panelFlops: ByKind
  /** Enough for each thread of a solve, with the tiles of its fronts and a library's copies of them. */
  readonly workspaceBytes: number

  /** The shaped operators of a curved cell: those inside it together, that of one wall, and the work of making them. */
  readonly shapedLength: number
  readonly shapedWallLength: number
  readonly shapedFlops: number

  constructor(dim: number, order: number, shapeOrder = 1) {
    const faceSize = basisSize(dim - 1, order)
    // The rows of u, of u and p, of the faces' unknowns, of the faces' fluxes, and of all the fluxes.
    const u = padded(basisSize(dim, order))
    const n = padded((dim + 1) * basisSize(dim, order))
    const f = padded(2 * (dim + 1) * faceSize)
    const z = (dim + 1) * padded(faceSize)
    const h = z + padded(basisSize(dim, order - 1))
    const panel = (planes: number, products: number): number =>
      h ** 3 / 3 + planes * u * h * h + products * (u * u * h + u ** 3 / 3)
    const rest = (planes: number, products: number): number =>
      (2 * z ** 3) / 3 + planes * u * z * z + products * (u * u * f + u * f * f)
    const varyingPanel = 4 * (n ** 3 / 3 + n * n * f)
    this.panelLength = [triangle(h) + triangle(u), triangle(h) + 2 * triangle(u), 2 * (triangle(n) + f * n)]
    this.panelFlops = [panel(1, 1), panel(2, 3), varyingPanel]
    this.eliminationFlops = [panel(1, 1) + rest(1, 1), panel(2, 3) + rest(2, 3), varyingPanel + 3 * n * f * f]
    const points = shapeOrder > 1 ? (projectionDegree(order, shapeOrder) / 2 + 1) ** dim : 0
    this.shapedLength = (dim + 1) * u * u
    this.shapedWallLength = u * padded(faceSize)
    this.shapedFlops = points * (2 * this.shapedLength + FLOPS_PER_SHAPE_NODE * basisSize(dim, shapeOrder))
    this.workspaceBytes = 2 ** 24 + 64 * Math.ceil(1.25 * n * n) + 8 * (dim + 4) * u * points
  }
}
