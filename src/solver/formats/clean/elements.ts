import { InputError } from '../../input-error.ts'
import type { Dimension } from '../../mesh/mesh.ts'
import type { NumberArray } from '../../mesh/number-list.ts'
import { NONE } from '../../mesh/topology.ts'
import { formatPlural } from '../../text/format.ts'
import { LEFT_OUT, type MeshDraft } from '../draft.ts'
import { LabelIndex } from '../label-index.ts'
import { firstFew } from './wording.ts'

/** How far a flat mesh may stray from its plane, as a share of its size: single precision passes. */
const FLATNESS = 1e-6

/** A draft's elements, with their nodes found, in the space that the mesh fills. */
export interface Elements {
  readonly dim: Dimension
  /** dim numbers for each node, used or not. */
  readonly points: Float64Array
  /** The longest side of the box round the cells. */
  readonly size: number
  readonly nodeIndex: LabelIndex
  readonly labels: NumberArray
  readonly dims: NumberArray
  /** Element e has the nodes corners[starts[e]] up to corners[starts[e + 1]]. */
  readonly starts: NumberArray
  readonly corners: NumberArray
}

/** The nodes of the draft's elements are changed from labels to indices in place. */
export function resolveElements(draft: MeshDraft): Elements {
  const [labels, dims, starts] = [draft.elementLabels.values, draft.elementDims.values, draft.cornerStarts.values]
  const dim = dims.includes(3) ? 3 : 2
  if (!dims.includes(dim))
    throw new InputError(
      `It holds ${dims.includes(1) ? 'only lines' : 'no cells'}, and a mesh of an area or a volume is needed. ` +
        'Gmsh saves only what is in a physical group, so the domain needs one too.',
    )
  const nodeIndex = indexNodes(draft)
  const isUsed = findCorners(draft, nodeIndex, dim)
  findHigherNodes(draft, nodeIndex, dim, isUsed)
  const extents = measureExtents(draft, isUsed)
  const points = new Float64Array(dim === 3 ? draft.points.values : flatten(draft, extents))
  return {
    dim,
    points,
    size: Math.max(...extents),
    nodeIndex,
    labels,
    dims,
    starts,
    corners: draft.cornerLabels.values,
  }
}

/** Returns which nodes the cells use. */
function findCorners(draft: MeshDraft, nodeIndex: LabelIndex, dim: number): Uint8Array {
  const [labels, dims, starts] = [draft.elementLabels.values, draft.elementDims.values, draft.cornerStarts.values]
  const corners = draft.cornerLabels.values
  const isUsed = new Uint8Array(draft.nodeLabels.length)
  for (let element = 0, corner = 0; element < dims.length; element++) {
    for (const end = starts[element + 1]; corner < end; corner++) {
      const node = nodeIndex.find(corners[corner])
      if (node === NONE)
        throw new InputError(`Element ${labels[element]} uses node ${corners[corner]}, which is not in the file.`)
      corners[corner] = node
      if (dims[element] === dim) isUsed[node] = 1
    }
  }
  return isUsed
}

/** An element can do without a node that is not a corner, which becomes NONE. Adds the others to `isUsed`. */
function findHigherNodes(draft: MeshDraft, nodeIndex: LabelIndex, dim: number, isUsed: Uint8Array): void {
  const { elements, types } = draft.higher
  const nodes = draft.higher.nodeLabels.values
  const lacking = new Set<string>()
  for (let index = 0, first = 0; index < types.length; first += types[index++].nodes) {
    if (types[index].dim !== dim) continue
    for (let at = first; at < first + types[index].nodes; at++) {
      const node = nodeIndex.find(nodes[at])
      if (node !== NONE) isUsed[node] = 1
      else if (nodes[at] !== LEFT_OUT) lacking.add(`${draft.elementLabels.values[elements.values[index]]}`)
      nodes[at] = node
    }
  }
  if (lacking.size > 0)
    draft.warnings.add(
      `Mid-side nodes are not in the file, so their edges are straight, in ${formatPlural(lacking.size, 'element')}: ` +
        `${firstFew([...lacking])}.`,
    )
  if (draft.unknownNodeCounts[dim] > 0)
    draft.warnings.add(
      `Cells with ${draft.unknownNodeCounts[dim]} nodes are of no known kind, so they are straight between their corners.`,
    )
}

function indexNodes(draft: MeshDraft): LabelIndex {
  const [labels, points] = [draft.nodeLabels.values, draft.points.values]
  const index = new LabelIndex(labels)
  labels.forEach((label, node) => {
    const last = index.find(label)
    if (last !== node && [0, 1, 2].some((axis) => points[3 * node + axis] !== points[3 * last + axis]))
      throw new InputError(`Node ${label} is given twice, in different places.`)
  })
  return index
}

function measureExtents(draft: MeshDraft, isUsed: Uint8Array): number[] {
  const points = draft.points.values
  return [0, 1, 2].map((axis) => {
    let [low, high] = [Infinity, -Infinity]
    for (let node = 0; node < isUsed.length; node++) {
      if (!isUsed[node]) continue
      const value = points[3 * node + axis]
      if (!(Math.abs(value) < 1e50))
        throw new InputError(`Node ${draft.nodeLabels.values[node]} has the coordinate ${value}.`)
      low = Math.min(low, value)
      high = Math.max(high, value)
    }
    return high - low
  })
}

/** Drops the axis along which the mesh has no extent. */
function flatten(draft: MeshDraft, extents: number[]): NumberArray {
  const normal = extents.lastIndexOf(Math.min(...extents))
  if (extents[normal] > FLATNESS * Math.max(...extents))
    throw new InputError(
      'It is only a surface in space, with no cells inside. A volume mesh is needed: fill the surface with ' +
        'tetrahedra (in Gmsh, mesh in 3D and give the volume a physical group). A 2D mesh must lie in a plane of ' +
        'constant x, y or z.',
    )
  const [first, second] = 'xyz'.replace('xyz'[normal], '')
  if (normal !== 2)
    draft.warnings.add(`The mesh is flat in the ${first}${second} plane: its ${first} and ${second} are x and y here.`)
  return draft.points.values.filter((_, index) => index % 3 !== normal)
}
