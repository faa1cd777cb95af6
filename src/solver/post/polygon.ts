/** A section or a face of a tetrahedron has at most four vertices, and clipping adds one. */
const MOST_VERTICES = 5

/**
 * A convex polygon, or a segment, inside a triangle or tetrahedron. It is reused, so loops allocate nothing.
 * `levels` are the values of a linear function at the simplex's corners.
 */
export class Polygon {
  /** How many the simplex has. */
  readonly corners: number
  count = 0
  /** The barycentric coordinates of each vertex in turn. */
  vertices: Float64Array
  private spare: Float64Array

  constructor(corners: number) {
    this.corners = corners
    this.vertices = new Float64Array(MOST_VERTICES * corners)
    this.spare = new Float64Array(MOST_VERTICES * corners)
  }

  /** The face opposite a corner of a tetrahedron; with 3 for the corner, the whole of a triangle. */
  setFace(opposite: number): this {
    this.count = 0
    for (let corner = 0; corner < this.corners; corner++) if (corner !== opposite) this.addOnEdge(corner, corner, 1)
    return this
  }

  /** Where the function is zero. A face on which it vanishes belongs to the simplex on its negative side. */
  setSection(levels: ArrayLike<number>): this {
    this.count = 0
    // Every edge from a negative corner to another: there and back, which goes round the polygon.
    for (let below = 0, forth = true; below < this.corners; below++) {
      if (!(levels[below] < 0)) continue
      for (let turn = 0; turn < this.corners; turn++) {
        const above = forth ? turn : this.corners - 1 - turn
        if (levels[above] >= 0 && !(levels[above] === 0 && this.hasCorner(above)))
          this.addOnEdge(below, above, levels[below] / (levels[below] - levels[above]))
      }
      forth = !forth
    }
    if (this.count < this.corners - 1) this.count = 0
    return this
  }

  /** Keeps the part where the function is negative. */
  clip(levels: ArrayLike<number>): this {
    const { corners, vertices, spare, count } = this
    let kept = 0
    for (let vertex = 0; vertex < count; vertex++) {
      const next = (vertex + 1) % count
      const here = this.interpolate(vertex, levels)
      const there = this.interpolate(next, levels)
      const keep = (share: number): void => {
        for (let corner = 0; corner < corners; corner++)
          spare[kept * corners + corner] =
            (1 - share) * vertices[vertex * corners + corner] + share * vertices[next * corners + corner]
        kept++
      }
      if (here <= 0) keep(0)
      if (Math.sign(here) * Math.sign(there) < 0) keep(here / (here - there))
    }
    this.spare = vertices
    this.vertices = spare
    this.count = kept < 3 ? 0 : kept
    return this
  }

  /** At a vertex, the linear function whose value at corner c is `data[c · stride + first]`. */
  interpolate(vertex: number, data: ArrayLike<number>, stride = 1, first = 0): number {
    let sum = 0
    for (let corner = 0; corner < this.corners; corner++)
      sum += this.vertices[vertex * this.corners + corner] * data[corner * stride + first]
    return sum
  }

  private hasCorner(corner: number): boolean {
    for (let vertex = 0; vertex < this.count; vertex++)
      if (this.vertices[vertex * this.corners + corner] === 1) return true
    return false
  }

  private addOnEdge(from: number, to: number, share: number): void {
    const first = this.count++ * this.corners
    for (let corner = 0; corner < this.corners; corner++) this.vertices[first + corner] = 0
    this.vertices[first + from] = 1 - share
    this.vertices[first + to] = share
  }
}
