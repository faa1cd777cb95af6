import { LagrangeBasis } from '../element/lagrange.ts'
import { middleOf } from '../element/quadrature.ts'
import { displacementsOf } from './curvature.ts'
import type { Mesh } from './mesh.ts'
import { NONE } from './topology.ts'
import { cross, distance, minus, norm, vectorAt } from './vector.ts'

const MOST_NEWTON_STEPS = 30
const USUAL_NEWTON_STEPS = 5
/** Newton's method converges quadratically, so what is left after a step this short is rounding. */
const SHORT_STEP = 1e-8
/** The longest step, in barycentric coordinates: outside its cell a map soon folds over. */
const LONGEST_STEP = 0.5
const CAUTIOUS_STEP = 0.1

/**
 * The map from barycentric coordinates to one cell at a time; `moveTo` reuses the arrays, so loops over straight cells
 * allocate nothing. The reference coordinates ξ are the barycentric coordinates of vertices 1 to dim.
 *
 * What is called affine belongs to a straight cell itself, and for a curved one to the straight cell that has the same
 * Jacobian at the centre. For true measures and normals, see `CellPoints`.
 */
export class CellMap {
  readonly mesh: Mesh
  readonly dim: number
  cell = NONE
  /** dim coordinates for each of the dim + 1 vertices. */
  readonly vertices: Float64Array
  isCurved = false
  /** As in `Curvature`. Undefined for a straight cell. */
  displacements: Float64Array | undefined
  /** The affine gradient of each vertex's barycentric coordinate, dim numbers each. */
  readonly gradients: Float64Array
  /** The outward unit normal of each face, dim numbers each. */
  readonly affineNormals: Float64Array
  readonly affineFaceMeasures: Float64Array
  /** Area or volume, positive. */
  affineMeasure = 0
  /** h_e: the longest distance between two vertices of each face. */
  readonly faceDiameters: Float64Array
  /** h_K: the longest distance between two vertices. */
  diameter = 0
  /** Whether the vertices, in their stored order, are right-handed. */
  isPositive = true
  /** The basis of the displacements. */
  readonly shape: LagrangeBasis
  private readonly middle: Float64Array
  /** The columns of a Jacobian: ∂x/∂ξ for each ξ. */
  private readonly tangents: Float64Array
  private readonly atPoint: Float64Array
  private readonly cofactors: Float64Array
  private readonly place = new Float64Array(3)
  private readonly step: Float64Array

  constructor(mesh: Mesh) {
    const { dim } = mesh
    this.mesh = mesh
    this.dim = dim
    this.vertices = new Float64Array((dim + 1) * dim)
    this.gradients = new Float64Array((dim + 1) * dim)
    this.affineNormals = new Float64Array((dim + 1) * dim)
    this.affineFaceMeasures = new Float64Array(dim + 1)
    this.faceDiameters = new Float64Array(dim + 1)
    this.shape = LagrangeBasis.of(dim, mesh.curvature?.order ?? 1)
    this.middle = middleOf(dim)
    this.tangents = new Float64Array(dim * dim)
    this.atPoint = new Float64Array(dim * this.shape.size)
    this.cofactors = new Float64Array((dim + 1) * dim)
    this.step = new Float64Array(dim + 1)
  }

  moveTo(cell: number): this {
    if (cell === this.cell) return this
    const { dim, vertices } = this
    const { cells, coordinates } = this.mesh
    this.cell = cell
    for (let corner = 0; corner <= dim; corner++) {
      const first = cells[cell * (dim + 1) + corner] * dim
      for (let axis = 0; axis < dim; axis++) vertices[corner * dim + axis] = coordinates[first + axis]
    }
    if (this.mesh.curvature) {
      this.displacements = displacementsOf(this.mesh, cell)
      this.isCurved = this.displacements !== undefined
    }
    const determinant = this.findGradients(this.middle, this.gradients)
    this.isPositive = determinant > 0
    this.affineMeasure = Math.abs(determinant) / (dim === 2 ? 2 : 6)
    this.measureFaces()
    this.measureEdges()
    return this
  }

  /** The measure of the straight face between a face's vertices, on which the cells on both its sides agree. */
  chordMeasure(face: number): number {
    return this.isCurved ? this.measureChord(face) : this.affineFaceMeasures[face]
  }

  private measureChord(face: number): number {
    const { dim, vertices } = this
    const [a, b, c] = [0, 1, 2].map((corner) => vectorAt(vertices, corner < face ? corner : corner + 1, dim))
    return dim === 2 ? distance(a, b) : norm(cross(minus(b, a), minus(c, a))) / 2
  }

  /** The affine distance from the largest face to the vertex opposite. */
  get leastHeight(): number {
    let largest = 0
    for (let face = 0; face <= this.dim; face++) largest = Math.max(largest, this.affineFaceMeasures[face])
    return (this.dim * this.affineMeasure) / largest
  }

  /**
   * The dim + 1 barycentric coordinates of a point; all are in [0, 1] inside the cell. Well outside a curved cell they
   * are only rough, but some are still negative.
   */
  barycentric(point: ArrayLike<number>, out: Float64Array): Float64Array {
    const { dim, vertices, gradients } = this
    if (this.displacements) return this.invertCurved(point, out)
    for (let corner = 0; corner <= dim; corner++) {
      let sum = corner === 0 ? 1 : 0
      for (let axis = 0; axis < dim; axis++) sum += gradients[corner * dim + axis] * (point[axis] - vertices[axis])
      out[corner] = sum
    }
    return out
  }

  /** Maps points given by dim + 1 barycentric coordinates each to x, y, z each; z is 0 in 2D. */
  mapPoints(barycentric: Float64Array, out: Float64Array): Float64Array {
    const { dim, displacements, shape } = this
    this.mapStraight(barycentric, out)
    if (!displacements) return out
    for (let point = 0, first = 0; first < barycentric.length; point++, first += dim + 1) {
      const values = shape.evaluate(barycentric, first, this.atPoint)
      for (let node = 0, at = 0; node < shape.size; node++)
        for (let axis = 0; axis < dim; axis++) out[3 * point + axis] += values[node] * displacements[at++]
    }
    return out
  }

  /** As `mapPoints`, without the displacement. */
  mapStraight(barycentric: Float64Array, out: Float64Array): Float64Array {
    const { dim, vertices } = this
    for (let point = 0, first = 0; first < barycentric.length; point++, first += dim + 1) {
      out[3 * point + 2] = 0
      for (let axis = 0; axis < dim; axis++) {
        let sum = 0
        for (let corner = 0; corner <= dim; corner++) sum += barycentric[first + corner] * vertices[corner * dim + axis]
        out[3 * point + axis] = sum
      }
    }
    return out
  }

  /**
   * Newton's method, from the centre. In a much distorted cell that is slow, and may go astray or find a second preimage
   * outside the cell. It then starts again from the nearest node.
   */
  private invertCurved(point: ArrayLike<number>, out: Float64Array): Float64Array {
    out.set(this.middle)
    const steps = this.newtonSteps(point, out, LONGEST_STEP, this.gradients)
    if (steps <= USUAL_NEWTON_STEPS || (steps < Infinity && Math.min(...out) > -SHORT_STEP)) return out
    const again = this.nodeNearest(point).slice()
    if (this.newtonSteps(point, again, CAUTIOUS_STEP) < Infinity) out.set(again)
    else if (steps === Infinity) this.pointOutward(point, out)
    return out
  }

  /** For a point with no preimage near, which is therefore outside: the affine map says in which direction. */
  private pointOutward(point: ArrayLike<number>, out: Float64Array): void {
    const { dim, step } = this
    this.stepTowards(point, this.middle, this.gradients)
    const stretch = Math.max(1, -1 / dim / Math.min(...step))
    for (let corner = 0; corner <= dim; corner++) out[corner] = this.middle[corner] + stretch * step[corner]
  }

  /** Moves `shares` to the point's coordinates, and counts the steps: ∞ if it fails. `known` are the first gradients. */
  private newtonSteps(point: ArrayLike<number>, shares: Float64Array, longest: number, known?: Float64Array): number {
    const { dim, cofactors, step } = this
    for (let count = 0; count < MOST_NEWTON_STEPS; count++, known = undefined) {
      if (!known) this.findGradients(shares, cofactors)
      const length = this.stepTowards(point, shares, known ?? cofactors)
      for (let corner = 0; corner <= dim; corner++) shares[corner] += Math.min(1, longest / length) * step[corner]
      if (length < SHORT_STEP) return count + 1
      if (!(Math.min(shares[0], shares[1], shares[2], shares[dim]) > -1)) break
    }
    return Infinity
  }

  private nodeNearest(point: ArrayLike<number>): Float64Array {
    const { dim, shape, displacements } = this
    const places = this.mapStraight(shape.nodes, new Float64Array(3 * shape.size))
    let [nearest, least] = [0, Infinity]
    for (let node = 0; node < shape.size; node++) {
      let squared = 0
      for (let axis = 0; axis < dim; axis++)
        squared += (places[3 * node + axis] + displacements![dim * node + axis] - point[axis]) ** 2
      if (squared < least) [nearest, least] = [node, squared]
    }
    return shape.nodes.subarray(nearest * (dim + 1), (nearest + 1) * (dim + 1))
  }

  /** Sets `step` to the change of the barycentric coordinates that would reach a point. Returns its largest entry. */
  private stepTowards(point: ArrayLike<number>, from: Float64Array, gradients: Float64Array): number {
    const { dim, step } = this
    const place = this.mapPoints(from, this.place)
    let length = 0
    for (let corner = 0; corner <= dim; corner++) {
      step[corner] = 0
      for (let axis = 0; axis < dim; axis++)
        step[corner] += gradients[corner * dim + axis] * (point[axis] - place[axis])
      length = Math.max(length, Math.abs(step[corner]))
    }
    return length
  }

  /** Writes the gradients of the barycentric coordinates at a point, and returns the Jacobian's determinant. */
  private findGradients(barycentric: Float64Array, gradients: Float64Array): number {
    const { dim, vertices, displacements, tangents, shape } = this
    for (let xi = 0, at = 0; xi < dim; xi++)
      for (let axis = 0; axis < dim; axis++, at++) tangents[at] = vertices[dim + at] - vertices[axis]
    if (displacements) {
      const slopes = shape.differentiate(barycentric, 0, this.atPoint)
      for (let first = 0; first < displacements.length; first += dim)
        for (let xi = 0, at = 0; xi < dim; xi++)
          for (let axis = 0; axis < dim; axis++) tangents[at++] += slopes[first + xi] * displacements[first + axis]
    }
    const determinant = dim === 2 ? findCofactors2(tangents, gradients) : findCofactors3(tangents, gradients)
    for (let axis = 0; axis < dim; axis++) {
      let sum = 0
      for (let corner = 1; corner <= dim; corner++) sum += gradients[corner * dim + axis] /= determinant
      gradients[axis] = -sum
    }
    return determinant
  }

  private measureFaces(): void {
    const { dim, gradients, affineNormals } = this
    for (let face = 0; face <= dim; face++) {
      let squared = 0
      for (let axis = 0; axis < dim; axis++) squared += gradients[face * dim + axis] ** 2
      const inverseHeight = Math.sqrt(squared)
      for (let axis = 0; axis < dim; axis++)
        affineNormals[face * dim + axis] = -gradients[face * dim + axis] / inverseHeight
      this.affineFaceMeasures[face] = dim * this.affineMeasure * inverseHeight
    }
  }

  private measureEdges(): void {
    const { dim, vertices, faceDiameters } = this
    for (let face = 0; face <= dim; face++) faceDiameters[face] = 0
    this.diameter = 0
    for (let a = 0; a < dim; a++) {
      for (let b = a + 1; b <= dim; b++) {
        let squared = 0
        for (let axis = 0; axis < dim; axis++) squared += (vertices[a * dim + axis] - vertices[b * dim + axis]) ** 2
        const length = Math.sqrt(squared)
        if (length > this.diameter) this.diameter = length
        for (let face = 0; face <= dim; face++)
          if (face !== a && face !== b && length > faceDiameters[face]) faceDiameters[face] = length
      }
    }
  }
}

/** These write the cofactors of the tangents `t` from `g[dim]` on, and return their determinant. */
function findCofactors2(t: Float64Array, g: Float64Array): number {
  g[2] = t[3]
  g[3] = -t[2]
  g[4] = -t[1]
  g[5] = t[0]
  return g[5] * g[2] - g[3] * g[4]
}

function findCofactors3(t: Float64Array, g: Float64Array): number {
  for (let edge = 0; edge < 3; edge++) {
    const a = 3 * ((edge + 1) % 3)
    const b = 3 * ((edge + 2) % 3)
    for (let axis = 0; axis < 3; axis++) {
      const i = (axis + 1) % 3
      const j = (axis + 2) % 3
      g[3 + 3 * edge + axis] = t[a + i] * t[b + j] - t[a + j] * t[b + i]
    }
  }
  return t[0] * g[3] + t[1] * g[4] + t[2] * g[5]
}
