import { vectorAt, type Vector } from '../mesh/vector.ts'

/** Segments or triangles to draw. Plain data, so that it can cross threads. */
export interface Layer {
  /** 2 for segments, 3 for triangles. */
  readonly corners: 2 | 3
  /** x, y, z for each vertex. In double precision, since a view may span 1e-5 of the model. */
  readonly positions: Float64Array
  /** `corners` vertices for each segment or triangle. */
  readonly indices: Uint32Array
  /** (re, im) for each vertex; NaN where there is no value. */
  readonly values?: Float32Array
  /** Three numbers for each vertex. Interpolated over a triangle, one of them is 0 on each edge of the mesh. */
  readonly borders?: Float32Array
  /** x, y, z for each vertex of a curved surface. */
  readonly normals?: Float32Array
  /** The cell that each triangle lies in. */
  readonly cells?: Uint32Array
  /** In 3D, the face of that cell that each triangle lies on, or NONE. */
  readonly faces?: Int8Array
}

/** A layer whose segments or triangles share no vertices. */
export function looseLayer(corners: 2 | 3, positions: Float64Array): Layer {
  return { corners, positions, indices: new Uint32Array(positions.length / 3).map((_, index) => index) }
}

/** The corners of one segment or triangle, or other vectors at them. */
export function cornersOf(layer: Layer, index: number, vectors: ArrayLike<number> = layer.positions): Vector[] {
  const corners: Vector[] = []
  for (let slot = layer.corners * index; slot < layer.corners * (index + 1); slot++)
    corners.push(vectorAt(vectors, layer.indices[slot]))
  return corners
}
