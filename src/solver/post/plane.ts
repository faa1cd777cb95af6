import { LagrangeBasis } from '../element/lagrange.ts'
import { bulgesOf } from '../mesh/box-tree.ts'
import { displacementsOf } from '../mesh/curvature.ts'
import { vertexCount, type Mesh } from '../mesh/mesh.ts'
import { dot, extentAlong, vectorAt, type Box, type Vector } from '../mesh/vector.ts'
import { rounded } from '../text/format.ts'

/** The plane normal · x = offset. The normal has length 1. */
export interface Plane {
  readonly normal: Vector
  readonly offset: number
}

/** A face or an edge that rises from the plane by less than this slope counts as lying in it. */
export const LEAST_SLOPE = 1e-3
/** A point is on the plane once it is this near, as a share of its face's or cell's size. */
const NEAR = 1e-10
const MOST_STEPS = 12

/** The height of each vertex above the plane; exactly zero for one that is on it but for rounding. */
function heightsAbove(mesh: Mesh, { normal, offset }: Plane): Float64Array {
  return new Float64Array(vertexCount(mesh)).map((_, vertex) => {
    const point = vectorAt(mesh.coordinates, vertex)
    const height = dot(normal, point) - offset
    return Math.abs(height) < 1e-14 * (Math.abs(point[0]) + Math.abs(point[1]) + Math.abs(point[2])) ? 0 : height
  })
}

/**
 * The height above a plane in one tetrahedron after another, as a function of the barycentric coordinates. With
 * `shrink`, it is the height at which a point is drawn.
 */
export class Heights {
  readonly mesh: Mesh
  readonly plane: Plane
  readonly ofVertices: Float64Array
  /** As `bulgesOf` gives them. */
  readonly bulges: Float64Array | undefined
  private readonly shrink: number
  private readonly shape: LagrangeBasis
  private cell = -1
  private readonly atCorners = new Float64Array(4)
  /** What the displacement adds at each node. */
  private readonly rises: Float64Array
  private readonly basis: Float64Array
  private readonly shrunk = new Float64Array(4)
  private readonly slopes = new Float64Array(4)
  private readonly start = new Float64Array(4)
  private readonly trial = new Float64Array(4)

  constructor(mesh: Mesh, plane: Plane, shrink = 1) {
    this.mesh = mesh
    this.plane = plane
    this.shrink = shrink
    this.ofVertices = heightsAbove(mesh, plane)
    this.bulges = bulgesOf(mesh)
    this.shape = LagrangeBasis.of(3, mesh.curvature?.order ?? 1)
    this.rises = new Float64Array(this.shape.size)
    this.basis = new Float64Array(3 * this.shape.size)
  }

  moveTo(cell: number): this {
    if (cell === this.cell) return this
    const { mesh, rises } = this
    const [x, y, z] = this.plane.normal
    this.cell = cell
    for (let corner = 0; corner < 4; corner++) this.atCorners[corner] = this.ofVertices[mesh.cells[4 * cell + corner]]
    const moves = displacementsOf(mesh, cell)
    for (let node = 0; node < rises.length; node++)
      rises[node] = moves ? x * moves[3 * node] + y * moves[3 * node + 1] + z * moves[3 * node + 2] : 0
    return this
  }

  at(shares: ArrayLike<number>): number {
    const { rises, atCorners } = this
    const point = this.drawnAt(shares)
    const values = this.shape.evaluate(point, 0, this.basis)
    let height = 0
    for (let corner = 0; corner < 4; corner++) height += point[corner] * atCorners[corner]
    for (let node = 0; node < rises.length; node++) height += values[node] * rises[node]
    return height
  }

  /** The distance that two points would have in the straight cell. */
  chord(from: ArrayLike<number>, to: ArrayLike<number>): number {
    const { cells, coordinates } = this.mesh
    let squared = 0
    for (let axis = 0; axis < 3; axis++) {
      let run = 0
      for (let corner = 0; corner < 4; corner++)
        run += (to[corner] - from[corner]) * coordinates[3 * cells[4 * this.cell + corner] + axis]
      squared += run * run
    }
    return Math.sqrt(squared)
  }

  /**
   * Moves a point that is near the plane onto it, by the secant method along λᵢ exp(t ∂h/∂λᵢ). That path never leaves
   * the cell, nor the face or edge that it starts on, and it is the same in every cell that has that face or edge.
   */
  project(shares: Float64Array): void {
    const { slopes, start, trial } = this
    const size = this.spreadOf(shares)
    let height = this.at(shares)
    if (!(Math.abs(height) > NEAR * size)) return
    this.findSlopes(shares)
    let rate = 0
    for (let corner = 0; corner < 4; corner++) rate += shares[corner] * slopes[corner] ** 2
    if (!(rate > (LEAST_SLOPE * size) ** 2)) return
    start.set(shares)
    for (let count = 0, t = 0, step = -height / rate; count < MOST_STEPS; count++) {
      let sum = 0
      for (let corner = 0; corner < 4; corner++)
        sum += trial[corner] = start[corner] && start[corner] * Math.exp((t + step) * slopes[corner])
      for (let corner = 0; corner < 4; corner++) trial[corner] /= sum
      const reached = this.at(trial)
      if (!(Math.abs(reached) < Math.abs(height))) {
        step /= 2
        continue
      }
      shares.set(trial)
      if (Math.abs(reached) <= NEAR * size) return
      t += step
      step *= reached / (height - reached)
      height = reached
    }
  }

  private drawnAt(shares: ArrayLike<number>): Float64Array {
    const { shrink, shrunk } = this
    for (let corner = 0; corner < 4; corner++) shrunk[corner] = shrink * shares[corner] + (1 - shrink) / 4
    return shrunk
  }

  /** Sets `slopes` to ∂h/∂λᵢ, less their mean at the point. */
  private findSlopes(shares: Float64Array): void {
    const { slopes, rises } = this
    const derivatives = this.shape.differentiate(this.drawnAt(shares), 0, this.basis)
    let mean = 0
    for (let corner = 0; corner < 4; corner++) {
      let slope = this.atCorners[corner]
      for (let node = 0; corner > 0 && node < rises.length; node++)
        slope += derivatives[3 * node + corner - 1] * rises[node]
      mean += shares[corner] * (slopes[corner] = this.shrink * slope)
    }
    for (let corner = 0; corner < 4; corner++) slopes[corner] -= mean
  }

  /** The root mean square distance from a point to the vertices, weighted by its shares of them. */
  private spreadOf(shares: Float64Array): number {
    let squared = 0
    for (let corner = 0; corner < 4; corner++)
      if (shares[corner] > 0) squared += shares[corner] * this.chord(shares, CORNERS[corner]) ** 2
    return Math.sqrt(squared)
  }
}

/** The barycentric coordinates of a tetrahedron's vertices. */
export const CORNERS: readonly (readonly number[])[] = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]] // prettier-ignore

/** How far the middle of a curved mesh's box may be from the model's, as a share of its width. */
const MIDDLE_SLACK = 2e-3

/** Where to cut a box in two: at the roundest offset near its middle, since the box of curved cells is not exact. */
export function middleAlong(box: Box, normal: Vector): number {
  const [low, high] = extentAlong(box, normal)
  const [middle, slack] = [(low + high) / 2, MIDDLE_SLACK * (high - low)]
  if (Math.abs(middle) <= slack) return 0
  let digits = 1
  while (digits < 17 && Math.abs(rounded(middle, digits) - middle) > slack) digits++
  return rounded(middle, digits)
}
