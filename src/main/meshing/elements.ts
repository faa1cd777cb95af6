// The elements of a mesh that has no cells yet, as lists of their corners.
import { MeshDraft } from '../../solver/formats/draft.ts'
import { MeshSource } from '../../solver/formats/input/source.ts'
import { gmsh } from '../../solver/formats/readers/gmsh/index.ts'
import { distance, vectorAt, type Vector } from '../../solver/mesh/vector.ts'

/** Elements that share a vertex hold the same object for it. */
export type Corners = readonly Vector[]

/** The size that cells should have at a place. */
export interface SizeAt {
  readonly at: Vector
  readonly size: number
  /** How far round the place it holds. Beyond that, cells may grow. */
  readonly radius?: number
}

/** Reads a Gmsh file, and gives the elements of a dimension by the number of their group or entity. */
export function readElements(bytes: Uint8Array): (dim: number) => Map<number, Corners[]> {
  const draft = new MeshDraft()
  gmsh.read(new MeshSource('faces.msh', bytes), draft)
  const [starts, labels, points] = [draft.cornerStarts.values, draft.cornerLabels.values, draft.points.values]
  const places = new Map(Array.from(draft.nodeLabels.values, (label, node) => [label, vectorAt(points, node)]))
  const cornersOf = (element: number): Corners =>
    Array.from(labels.subarray(starts[element], starts[element + 1]), (label) => places.get(label)!)
  return (dim) => new Map(Array.from(draft.tagged[dim], ([tag, { values }]) => [tag, Array.from(values, cornersOf)]))
}

/** The mean length of the edges at each vertex. */
export function sizesOn(elements: readonly Corners[]): SizeAt[] {
  const sums = new Map<Vector, { length: number; count: number }>()
  for (const corners of elements) {
    corners.forEach((at, corner) => {
      const { length, count } = sums.get(at) ?? { length: 0, count: 0 }
      sums.set(at, { length: length + distance(at, corners.at(corner - 1)!), count: count + 1 })
    })
  }
  return Array.from(sums, ([at, { length, count }]) => ({ at, size: length / count })).filter(({ size }) => size > 0)
}
