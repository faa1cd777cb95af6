export type Dimension = 2 | 3

/** A named set of facets. Groups may overlap, need not cover the boundary, and may hold interior facets. */
export interface Boundary {
  readonly name: string
  /** dim vertex indices per facet, ascending. */
  readonly facets: Uint32Array
}

/** A named set of cells. Groups may overlap and need not cover the mesh. */
export interface Region {
  readonly name: string
  readonly cells: Uint32Array
}

/**
 * The curved cells of a mesh. Such a cell is the straight one between its vertices, plus a displacement that is a
 * polynomial in the barycentric coordinates and zero at the vertices. Cells that share a face agree on it.
 */
export interface Curvature {
  /** The degree of those polynomials, at least 2. */
  readonly order: number
  /** Ascending. */
  readonly cells: Uint32Array
  /** For each of those cells, dim numbers at each node of `LagrangeBasis`, in the unit of the coordinates. */
  readonly displacements: Float64Array
}

/** A conforming mesh of triangles or tetrahedra. Plain data, so that it can cross threads. */
export interface Mesh {
  readonly dim: Dimension
  /** dim numbers per vertex: in the file's unit when read, in metres when solved on. */
  readonly coordinates: Float64Array
  /**
   * dim + 1 vertex indices per cell, ascending, so that a face looks the same from both sides.
   * A cell may therefore have either orientation. Its face i lies opposite its vertex i.
   */
  readonly cells: Uint32Array
  readonly boundaries: readonly Boundary[]
  readonly regions: readonly Region[]
  /** Absent when every cell is straight. */
  readonly curvature?: Curvature
  /** Its flat faces are a geometry's own, however much they look like the facets of a round wall. */
  readonly hasTrueFacets?: boolean
  /** The bisections between each cell and the mesh that the adaptive loop began with. Absent when all are zero. */
  readonly levels?: Uint8Array
}

export const cellCount = (mesh: Mesh): number => mesh.cells.length / (mesh.dim + 1)

export const vertexCount = (mesh: Mesh): number => mesh.coordinates.length / mesh.dim

/** Puts the vertices of each simplex in ascending order, in place. */
export function sortSimplices(vertices: Uint32Array, perSimplex: number): Uint32Array {
  for (let first = 0; first < vertices.length; first += perSimplex) {
    for (let next = first + 1; next < first + perSimplex; next++) {
      const vertex = vertices[next]
      let slot = next
      for (; slot > first && vertices[slot - 1] > vertex; slot--) vertices[slot] = vertices[slot - 1]
      vertices[slot] = vertex
    }
  }
  return vertices
}
