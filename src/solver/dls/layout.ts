import { CellGeometry } from '../element/geometry.ts'
import { analyse, type Analysis } from '../linalg/cholesky/cholesky.ts'
import { dissect, type Dissection } from '../linalg/cholesky/dissection.ts'
import type { CoarseSpace } from '../linalg/iterative/system.ts'
import { extentOf } from '../mesh/describe.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { buildTopology, NONE, type Topology } from '../mesh/topology.ts'
import type { Case } from '../problem/case.ts'
import { isReal, isZero } from '../problem/coefficient.ts'
import { assignConditions, type Assignment } from '../problem/conditions.ts'
import type { Model } from '../problem/model.ts'
import type { Team } from '../threads/team.ts'
import { cheapest, costsOf, eliminationFlops, TooLarge, type Cost, type Method, type Size } from './cost.ts'
import { cellGraph, coarseSpace, numberFaces, type Faces } from './faces.ts'
import { SMALLEST_KH } from './floor.ts'

/** All about one mesh that depends on neither the order nor the frequency. Its arrays are shared. */
export interface OrderedMesh {
  /** Without its groups. */
  readonly mesh: Mesh
  readonly topology: Topology
  readonly assignment: Assignment
  readonly dissection: Dissection
}

/** How the face system of one order will be solved. A sweep keeps it while the same cells are complex. */
export interface Layout {
  readonly order: number
  readonly size: Size
  readonly faces: Faces
  readonly cost: Cost
  /** Of the face system itself, or of the coarse space if there is one. */
  readonly analysis: Analysis
  readonly coarse?: CoarseSpace
}

export function orderMesh(team: Team, problem: Case, mesh: Mesh): OrderedMesh {
  const { arena } = team
  const topology = buildTopology(mesh)
  const assignment = arena.share(assignConditions(problem, mesh, topology))
  const { dim, coordinates, cells } = mesh
  return {
    mesh: arena.share({ dim, coordinates, cells, boundaries: [], regions: [] }),
    topology,
    assignment,
    dissection: dissect(team, arena.share(cellGraph(mesh, assignment.twins))),
  }
}

/** A cell's matrix is real unless its medium is lossy or one of its walls has an admittance. */
export function findComplexCells(model: Model, dim: number, assignment: Assignment): Uint8Array {
  const { twins, conditionOfSide, mediumOfCell } = assignment
  const isComplex = new Uint8Array(mediumOfCell.length)
  for (let cell = 0, side = 0; cell < isComplex.length; cell++) {
    const material = model.materials[mediumOfCell[cell]]
    if (!material.isReal) isComplex[cell] = 1
    for (let face = 0; face <= dim; face++, side++)
      if (twins[side] === NONE && !isReal(material.walls[conditionOfSide[side]].factor)) isComplex[cell] = 1
  }
  return isComplex
}

export function sizeOf(model: Model, mesh: Mesh, order: number, twins: Int32Array, isComplex: Uint8Array): Size {
  const { problem } = model.setting
  const geometry = new CellGeometry(mesh)
  let smallest = Infinity
  for (let cell = 0; cell < cellCount(mesh); cell++) smallest = Math.min(smallest, geometry.moveTo(cell).diameter)
  return {
    dim: mesh.dim,
    order,
    cells: cellCount(mesh),
    complexCells: isComplex.reduce((sum, flag) => sum + flag, 0),
    faces: twins.reduce((sum, twin) => (twin === NONE ? sum : sum + 0.5), 0),
    phaseAcross: model.k * extentOf(mesh),
    smallestKh: model.k * smallest,
    freshShare: typeof problem.frequency === 'object' ? 0.1 : problem.adapt ? 0.4 : 1,
    hasSource: model.materials.some(({ data }) => !isZero(data)),
  }
}

export interface Limits {
  readonly methods: readonly Method[]
  /** In bytes. */
  readonly memory: number
}

/** Picks the quickest method that fits, from the symbolic factorisations and before anything large is allocated. */
export function layOut(team: Team, ordered: OrderedMesh, size: Size, isComplex: Uint8Array, limits: Limits): Layout {
  const { mesh, assignment, dissection } = ordered
  const { order } = size
  const faces = numberFaces(mesh, assignment.twins, order, isComplex)
  const analyses: Partial<Record<Method, Analysis>> = {}
  const costs: Cost[] = []
  let coarse: CoarseSpace | undefined
  for (const method of limits.methods) {
    const atBest = costsOf(method, size)
    const rival = cheapest(costs, limits.memory)
    // Below the floor on cell size, conjugate gradients lose p sooner than a factorisation does.
    if (rival && size.smallestKh < SMALLEST_KH) continue
    if (rival && atBest.every(({ seconds }) => seconds > rival.seconds)) continue
    if (method === 'iterative') coarse = coarseSpace(mesh, assignment.twins, faces)
    const elements = method === 'iterative' ? coarse!.elements : faces
    analyses[method] = analyse(elements, dissection, team.size, eliminationFlops(mesh.dim, order))
    costs.push(...costsOf(method, size, analyses[method].schedule))
  }
  const cost = cheapest(costs, limits.memory)
  if (!cost) throw new TooLarge(size, costs, limits.memory, !limits.methods.includes('iterative'))
  const { arena } = team
  const layout = { order, size, faces: arena.share(faces), cost, analysis: analyses[cost.method]! }
  if (cost.method === 'direct') return layout
  return { ...layout, coarse: { ...arena.share(coarse!), elements: arena.share(coarse!.elements) } }
}
