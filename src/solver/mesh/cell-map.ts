import type { Mesh } from './mesh.ts'

/**
 * The shape of one straight cell at a time; `moveTo` reuses the arrays, so loops over cells allocate nothing.
 * The reference coordinates ξ are the barycentric coordinates of vertices 1 to dim.
 */
export class CellMap {
  readonly dim: number
  /** dim coordinates for each of the dim + 1 vertices. */
  readonly vertices: Float64Array
  /** The gradient of each vertex's barycentric coordinate, dim numbers each. */
  readonly gradients: Float64Array
  /** The outward unit normal of each face, dim numbers each. */
  readonly normals: Float64Array
  readonly faceMeasures: Float64Array
  /** h_e: each face's longest edge. */
  readonly faceDiameters: Float64Array
  /** Area or volume, positive. */
  measure = 0
  /** h_K: the longest edge. */
  diameter = 0
  /** Whether the vertices, in their stored order, are right-handed. */
  isPositive = true
  private readonly mesh: Mesh

  constructor(mesh: Mesh) {
    const { dim } = mesh
    this.mesh = mesh
    this.dim = dim
    this.vertices = new Float64Array((dim + 1) * dim)
    this.gradients = new Float64Array((dim + 1) * dim)
    this.normals = new Float64Array((dim + 1) * dim)
    this.faceMeasures = new Float64Array(dim + 1)
    this.faceDiameters = new Float64Array(dim + 1)
  }

  moveTo(cell: number): this {
    const { dim, vertices, gradients } = this
    const { cells, coordinates } = this.mesh
    for (let corner = 0; corner <= dim; corner++) {
      const first = cells[cell * (dim + 1) + corner] * dim
      for (let axis = 0; axis < dim; axis++) vertices[corner * dim + axis] = coordinates[first + axis]
    }
    const determinant = dim === 2 ? this.findCofactors2() : this.findCofactors3()
    this.isPositive = determinant > 0
    this.measure = Math.abs(determinant) / (dim === 2 ? 2 : 6)
    for (let axis = 0; axis < dim; axis++) {
      let sum = 0
      for (let corner = 1; corner <= dim; corner++) sum += gradients[corner * dim + axis] /= determinant
      gradients[axis] = -sum
    }
    this.measureFaces()
    this.measureEdges()
    return this
  }

  /** The distance from the largest face to the vertex opposite. */
  get leastHeight(): number {
    let largest = 0
    for (let face = 0; face <= this.dim; face++) largest = Math.max(largest, this.faceMeasures[face])
    return (this.dim * this.measure) / largest
  }

  /** The dim + 1 barycentric coordinates of a point; all are in [0, 1] inside the cell. */
  barycentric(point: ArrayLike<number>, out: Float64Array): Float64Array {
    const { dim, vertices, gradients } = this
    for (let corner = 0; corner <= dim; corner++) {
      let sum = corner === 0 ? 1 : 0
      for (let axis = 0; axis < dim; axis++) sum += gradients[corner * dim + axis] * (point[axis] - vertices[axis])
      out[corner] = sum
    }
    return out
  }

  /** Maps points given by dim + 1 barycentric coordinates each to x, y, z each; z is 0 in 2D. */
  mapPoints(barycentric: Float64Array, out: Float64Array): Float64Array {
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

  private findCofactors2(): number {
    const { vertices: v, gradients: g } = this
    g[2] = v[5] - v[1]
    g[3] = v[0] - v[4]
    g[4] = v[1] - v[3]
    g[5] = v[2] - v[0]
    return g[5] * g[2] - g[3] * g[4]
  }

  private findCofactors3(): number {
    const { vertices: v, gradients: g } = this
    for (let edge = 0; edge < 3; edge++) {
      const a = 3 + 3 * ((edge + 1) % 3)
      const b = 3 + 3 * ((edge + 2) % 3)
      for (let axis = 0; axis < 3; axis++) {
        const i = (axis + 1) % 3
        const j = (axis + 2) % 3
        g[3 + 3 * edge + axis] = (v[a + i] - v[i]) * (v[b + j] - v[j]) - (v[a + j] - v[j]) * (v[b + i] - v[i])
      }
    }
    return (v[3] - v[0]) * g[3] + (v[4] - v[1]) * g[4] + (v[5] - v[2]) * g[5]
  }

  private measureFaces(): void {
    const { dim, gradients, normals } = this
    for (let face = 0; face <= dim; face++) {
      let squared = 0
      for (let axis = 0; axis < dim; axis++) squared += gradients[face * dim + axis] ** 2
      const inverseHeight = Math.sqrt(squared)
      for (let axis = 0; axis < dim; axis++) normals[face * dim + axis] = -gradients[face * dim + axis] / inverseHeight
      this.faceMeasures[face] = dim * this.measure * inverseHeight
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
