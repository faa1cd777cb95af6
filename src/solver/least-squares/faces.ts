import { Basis, basisSize } from '../element/basis.ts'
import { simplexRule } from '../element/quadrature.ts'
import type { Elements } from '../sparse/elements.ts'
import type { CoarseSpace } from '../sparse/iterative/coarse-space.ts'
import { offsetsOf } from '../sparse/offsets.ts'
import { DisjointSets } from '../mesh/disjoint-sets.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { NONE } from '../mesh/topology.ts'

/** The pattern of the face system: a node is an interior face, with λ_u and then λ_p, and an element is a cell. */
export interface Faces extends Elements {
  /** The unknowns of every face. */
  readonly nodeSize: number
  /** NONE for a side on a wall. */
  readonly faceOfSide: Int32Array
}

export function numberFaces(mesh: Mesh, twins: Int32Array, order: number, isComplex: Uint8Array): Faces {
  const faceOfSide = new Int32Array(twins.length).fill(NONE)
  const first = new Int32Array(cellCount(mesh) + 1)
  const nodes = new Int32Array(twins.length)
  let nodeCount = 0
  let slots = 0
  twins.forEach((twin, side) => {
    if (twin !== NONE) nodes[slots++] = faceOfSide[side] = twin > side ? nodeCount++ : faceOfSide[twin]
    first[Math.floor(side / (mesh.dim + 1)) + 1] = slots
  })
  const nodeSize = 2 * basisSize(mesh.dim - 1, order)
  const firstUnknown = offsetsOf(nodeCount, () => nodeSize)
  return { nodeCount, nodeSize, firstUnknown, first, nodes: nodes.subarray(0, slots), isComplex, faceOfSide }
}

/** The coefficients in a face's unknowns of each corner's hat function for λ_u, and then of the constant for λ_p. */
function coarseShapes(
  dim: number,
  nodeSize: number,
): Pick<CoarseSpace, 'firstEntry' | 'entryColumns' | 'entryRows' | 'weights'> {
  const { points, weights } = simplexRule(dim - 1, 2)
  const linear = new Basis(dim - 1, 1).tabulate(points)
  const hats = Array.from({ length: dim * dim }, (_, at) => {
    const [shape, unknown] = [Math.floor(at / dim), at % dim]
    const along = (sum: number, weight: number, point: number): number =>
      sum + weight * points[point * dim + shape] * linear[point * dim + unknown]
    return { shape, unknown, weight: weights.reduce(along, 0) }
  })
  const entries = [...hats, { shape: dim, unknown: nodeSize / 2, weight: 1 }]
  return {
    firstEntry: Int32Array.of(0, entries.length),
    entryColumns: Int32Array.from(entries, ({ shape }) => shape),
    entryRows: Int32Array.from(entries, ({ unknown }) => unknown),
    weights: Float64Array.from(entries, ({ weight }) => weight),
  }
}

/**
 * For each corner of each cell, one number for all the corners at that vertex that reach each other through
 * interior faces. So a hat function ends at a thin wall, and does not bridge it.
 */
function joinCorners(mesh: Mesh, twins: Int32Array): (side: number, corner: number) => number {
  const { dim } = mesh
  const sets = new DisjointSets(mesh.cells.length)
  const slotOf = (side: number, corner: number): number => {
    const opposite = side % (dim + 1)
    return side - opposite + (corner < opposite ? corner : corner + 1)
  }
  twins.forEach((twin, side) => {
    for (let corner = 0; twin > side && corner < dim; corner++) sets.join(slotOf(side, corner), slotOf(twin, corner))
  })
  return (side, corner) => sets.rootOf(slotOf(side, corner))
}

/**
 * Continuous hat functions for λ_u, and one constant a face for λ_p. The constants carry the divergence-free fields,
 * which a smoother cannot see.
 */
export function coarseSpace(mesh: Mesh, twins: Int32Array, faces: Faces): CoarseSpace {
  const { dim } = mesh
  const cells = cellCount(mesh)
  const leaderOf = joinCorners(mesh, twins)
  const hatOfLeader = new Int32Array(mesh.cells.length).fill(NONE)
  const columns = new Int32Array(faces.nodeCount * (dim + 1))
  const first = new Int32Array(cells + 1)
  const nodes = new Int32Array(2 * (dim + 1) * cells)
  let nodeCount = faces.nodeCount
  let slots = 0
  for (let cell = 0; cell < cells; first[++cell] = slots) {
    for (let side = cell * (dim + 1); side < (cell + 1) * (dim + 1); side++) {
      const face = faces.faceOfSide[side]
      if (face === NONE) continue
      nodes[slots++] = columns[face * (dim + 1) + dim] = face
      for (let corner = 0; corner < dim; corner++) {
        const leader = leaderOf(side, corner)
        if (hatOfLeader[leader] === NONE) hatOfLeader[leader] = nodeCount++
        const hat = (columns[face * (dim + 1) + corner] = hatOfLeader[leader])
        let slot = first[cell]
        while (slot < slots && nodes[slot] !== hat) slot++
        if (slot === slots) nodes[slots++] = hat
      }
    }
  }
  const firstUnknown = offsetsOf(nodeCount, () => 1)
  return {
    elements: { nodeCount, firstUnknown, first, nodes: nodes.subarray(0, slots), isComplex: faces.isComplex },
    firstColumn: offsetsOf(faces.nodeCount, () => dim + 1),
    columns,
    stencilOfNode: new Int32Array(faces.nodeCount),
    ...coarseShapes(dim, faces.nodeSize),
  }
}
