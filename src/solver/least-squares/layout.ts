import { leastHeights } from '../mesh/measures.ts'
import { analyse, type Analysis } from '../sparse/cholesky/cholesky.ts'
import type { CoarseSpace } from '../sparse/iterative/coarse-space.ts'
import { linkNodes } from '../sparse/iterative/links.ts'
import type { Hierarchy } from '../sparse/iterative/two-level.ts'
import { dissect, type Dissection } from '../sparse/ordering/dissection.ts'
import { extentOf } from '../mesh/bounds.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { NONE } from '../mesh/topology.ts'
import type { Limits, SolverKind } from '../method/limits.ts'
import { isReal, isZero } from '../problem/coefficient.ts'
import type { Assignment } from '../problem/conditions.ts'
import type { Physics } from '../problem/physics.ts'
import type { Records } from '../runtime/compiled.ts'
import { reserveStore } from '../sparse/block-store.ts'
import { CellSizes } from './cell-sizes.ts'
import type { Arena } from '../threads/arena.ts'
import type { Team } from '../threads/team.ts'
import { cheapest, costsOf, eliminationFlops, tooLarge, type Cost, type Size } from './cost.ts'
import { cellGraph } from '../sparse/ordering/cell-graph.ts'
import { coarseSpace, numberFaces, type Faces } from './faces.ts'

/** All about one mesh that depends on neither the order nor the frequency. Its arrays are shared. */
export interface OrderedMesh {
  /** Without its groups. */
  readonly mesh: Mesh
  readonly assignment: Assignment
  readonly dissection: Dissection
}

/** How the face system of one order will be solved. A sweep keeps it while the same cells are complex. */
export interface Layout {
  readonly order: number
  readonly size: Size
  readonly faces: Faces
  readonly varies: Uint8Array
  readonly cost: Cost
  readonly shaped: Records['ShapedStore']
  /** Of the face system itself, or of the coarse space if there is one. */
  readonly analysis: Analysis
  readonly hierarchy?: Hierarchy
}

/** A copy that all threads can read, without the groups. */
export const shareMesh = (arena: Arena, { dim, coordinates, cells, curvature }: Mesh): Mesh =>
  arena.share({ dim, coordinates, cells, boundaries: [], regions: [], curvature: curvature && arena.share(curvature) })

export function orderMesh(team: Team, mesh: Mesh, assignment: Assignment): OrderedMesh {
  return {
    assignment: team.arena.heap.share(assignment),
    mesh: shareMesh(team.arena, mesh),
    dissection: dissect(team, cellGraph(mesh, assignment.twins)),
  }
}

/** A flag for each cell. */
export interface CellKinds {
  /** A cell's matrix is real unless its medium is lossy or one of its walls has an admittance. */
  readonly isComplex: Uint8Array
  /** Whether a coefficient changes across it, which makes it complex too. */
  readonly varies: Uint8Array
}

export function findCellKinds({ materials }: Physics, dim: number, assignment: Assignment): CellKinds {
  const { twins, conditionOfSide, mediumOfCell } = assignment
  const [isComplex, varies] = [0, 0].map(() => new Uint8Array(mediumOfCell.length))
  for (let cell = 0, side = 0; cell < isComplex.length; cell++) {
    const { isReal: isRealMedium, isLayer, kKappa, minusKRho, walls } = materials[mediumOfCell[cell]]
    if (!isRealMedium) isComplex[cell] = 1
    if (isLayer || !kKappa.constant || !minusKRho[0][0].constant) varies[cell] = 1
    for (let face = 0; face <= dim; face++, side++) {
      if (twins[side] !== NONE) continue
      const { factor } = walls[conditionOfSide[side]]
      if (!isReal(factor)) isComplex[cell] = 1
      if (!factor.constant) varies[cell] = 1
    }
  }
  return { isComplex, varies }
}

/** Below this k times a cell's least height, eliminating p through its fluxes may lose every digit. */
const THIN = 1e-4

/** Takes thin cells as varying ones, whose elimination is slower but bears more. */
export function markThinCells({ k }: Physics, mesh: Mesh, { isComplex, varies }: CellKinds): void {
  const heights = leastHeights(mesh)
  for (let cell = 0; cell < varies.length; cell++) if (k * heights[cell] < THIN) isComplex[cell] = varies[cell] = 1
}

function countOf(flags: Uint8Array): number {
  let count = 0
  for (let at = 0; at < flags.length; at++) count += flags[at]
  return count
}

export function sizeOf(physics: Physics, mesh: Mesh, order: number, twins: Int32Array, kinds: CellKinds): Size {
  const { problem } = physics.input
  return {
    dim: mesh.dim,
    order,
    cells: cellCount(mesh),
    complexCells: countOf(kinds.isComplex),
    varyingCells: countOf(kinds.varies),
    shapedCells: mesh.curvature?.cells.filter((cell) => !kinds.varies[cell]).length ?? 0,
    shapeOrder: mesh.curvature?.order ?? 1,
    faces: twins.reduce((sum, twin) => (twin === NONE ? sum : sum + 0.5), 0),
    phaseAcross: physics.k * extentOf(mesh),
    freshShare: typeof problem.frequency === 'object' ? 0.1 : problem.adapt ? 0.4 : 1,
    hasSource: physics.materials.some(({ data }) => !isZero(data)),
  }
}

/** The pattern of one solver, which stays in the heap until it is released. */
function analyseFor(
  solver: SolverKind,
  team: Team,
  { mesh, assignment, dissection }: OrderedMesh,
  faces: Faces,
  size: Size,
) {
  const { heap } = team.arena
  const release = heap.mark()
  const shareCoarse = (space: CoarseSpace): CoarseSpace => ({
    ...heap.share(space),
    elements: heap.share(space.elements),
  })
  const coarse = solver === 'iterative' ? shareCoarse(coarseSpace(mesh, assignment.twins, faces)) : undefined
  const analysis = analyse(team, coarse?.elements ?? faces, dissection, eliminationFlops(size) / size.cells)
  return { solver, coarse, analysis, release }
}

/** Outside the heap, which must still have room for the threads' workspaces. */
function reserveShapedStore(arena: Arena, ordered: OrderedMesh, size: Size, varies: Uint8Array, keeps: boolean) {
  const { dim, curvature } = ordered.mesh
  const { shapedLength, shapedWallLength } = new CellSizes(dim, size.order)
  const isKept = keeps && size.shapedCells > 0
  const firstOfCell = arena.heap.zeros(Float64Array, isKept ? size.cells : 0)
  let length = 0
  for (const cell of isKept ? curvature!.cells : []) {
    if (varies[cell]) continue
    const twins = ordered.assignment.twins.subarray(cell * (dim + 1), (cell + 1) * (dim + 1))
    firstOfCell[cell] = length
    length += shapedLength + shapedWallLength * twins.filter((twin) => twin === NONE).length
  }
  return {
    hasCurvedCells: curvature !== undefined,
    isKept,
    firstOfCell,
    isMade: arena.heap.zeros(Int32Array, firstOfCell.length),
    blocks: reserveStore(arena, length, (bank) => (bank > 0 ? arena : arena.heap).reserve(Float64Array, bank)),
  }
}

/** Picks the quickest solver that fits, from the symbolic factorisations and before anything large is allocated. */
export function layOut(team: Team, ordered: OrderedMesh, size: Size, kinds: CellKinds, limits: Limits): Layout {
  const { heap } = team.arena
  const { order } = size
  const faces = heap.share(numberFaces(ordered.mesh, ordered.assignment.twins, order, kinds.isComplex))
  const varies = heap.copyOf(kinds.varies)
  const costs: Cost[] = []
  let held: ReturnType<typeof analyseFor> | undefined
  const hold = (solver: SolverKind): ReturnType<typeof analyseFor> => {
    if (held?.solver === solver) return held
    held?.release()
    return (held = analyseFor(solver, team, ordered, faces, size))
  }
  for (const solver of limits.solvers) {
    const atBest = costsOf(solver, size)
    const rival = cheapest(costs, limits.memory)
    if (rival && atBest.every(({ seconds }) => seconds > rival.seconds)) continue
    costs.push(...costsOf(solver, size, hold(solver).analysis.schedule))
  }
  const cost = cheapest(costs, limits.memory)
  if (!cost) throw tooLarge(size, costs, limits)
  const { coarse, analysis } = hold(cost.solver)
  const hierarchy = coarse && { coarse, links: linkNodes(heap, faces, coarse, ordered.dissection.order) }
  const shaped = reserveShapedStore(team.arena, ordered, size, varies, cost.keepsPanels)
  return { order, size, faces, varies, cost, shaped, analysis, hierarchy }
}
