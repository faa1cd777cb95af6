import { Bends } from './bends.ts'
import { CellMap } from './cell-map.ts'
import { displacementsOf, straightened } from './curvature.ts'
import type { Part } from './hierarchy.ts'
import { Jacobian, type LowPoint } from './jacobian.ts'
import { multiply } from './matrix.ts'
import { vertexCount, type Mesh } from './mesh.ts'
import { buildTopology, cellOfSide, NONE, type Topology } from './topology.ts'
import { dot, plus, times, type Vector } from './vector.ts'
import { restrainWalls, type Restraint } from './wall-parts.ts'

/** A sound cell's determinant is nowhere less than this share of its mean. */
export const LEAST_JACOBIAN = 0.01
/** The share that is asked of a cell that is changed, and that each step aims at: overshooting ends the search sooner. */
const [ENOUGH, AIM] = [0.02, 0.3]
/** The most that one step raises a determinant by, as a multiple of its mean. */
const LONGEST_STEP = 2
/** Of one attempt: at first, and once a hopeless mesh has wasted `PATIENCE` steps. */
const [MOST_STEPS, MOST_HURRIED_STEPS] = [200, 8]
const PATIENCE = 20_000
/** The shares of its curvature that a cell is left with in turn, where mending the inside is not enough. */
const SHARES_KEPT = [0.9, 0.75, 0.5, 0.25]

/** Mends inverted curved cells one after another. No sound cell is left inverted by the mending of another. */
export class Untangler {
  private readonly original: Mesh
  private readonly originalMap: CellMap
  private readonly originalJacobian: Jacobian
  /** Straight, with coordinates of its own. */
  private readonly mesh: Mesh
  private readonly bends: Bends
  private readonly jacobian: Jacobian
  private readonly topology: Topology
  private readonly cellsAtVertex: number[][]
  /** By the number of the part: those of walls, and those that were straightened. */
  private readonly restraints: Map<number, Restraint>
  /** The cells still to mend. */
  private readonly waiting: Set<number>
  /** The sign that each cell's determinant should have. */
  private readonly signs = new Map<number, number>()
  /** How readily each mode gives way: the smoother, the more. */
  private readonly compliance: Float64Array
  private readonly amplitudes: Float64Array
  private readonly displacements: Float64Array
  /** Undoes the changes of the present attempt, from the last back. */
  private undo: (() => void)[] = []
  private wastedSteps = 0

  constructor(mesh: Mesh, inverted: Uint32Array) {
    const { dim, cells } = mesh
    const { order, cells: curved } = mesh.curvature!
    this.original = mesh
    this.originalMap = new CellMap(mesh)
    this.originalJacobian = new Jacobian(mesh, order)
    this.mesh = { ...straightened(mesh), coordinates: mesh.coordinates.slice() }
    this.bends = new Bends(this.mesh, order)
    this.jacobian = new Jacobian(this.mesh, order)
    this.topology = buildTopology(mesh)
    this.cellsAtVertex = Array.from({ length: vertexCount(mesh) }, () => [])
    cells.forEach((vertex, at) => this.cellsAtVertex[vertex].push(cellOfSide(mesh, at)))
    const { basis } = this.bends
    this.amplitudes = new Float64Array(dim * basis.nodal.size)
    this.displacements = this.amplitudes.slice()
    this.compliance = new Float64Array(basis.nodal.size).fill(1)
    for (const { corners, modes } of basis.parts)
      for (const mode of modes)
        this.compliance[mode] = 8 ** (corners.length - 1) / 4 ** (basis.degrees[mode] - corners.length)
    for (const cell of curved) {
      basis.toModes(displacementsOf(mesh, cell)!, this.amplitudes)
      for (const part of basis.parts) if (this.isMoved(cell, part)) this.bends.offer(cell, part, this.amplitudes)
    }
    this.restraints = restrainWalls(mesh, this.topology, this.bends.numbers)
    this.waiting = new Set(inverted)
    this.orient(inverted)
  }

  /** `flattened` lists the cells that lost curvature. */
  run(): { mended: Mesh; flattened: number[] } {
    const flattened = new Set<number>()
    for (const cell of this.waiting) {
      this.waiting.delete(cell)
      if (this.attempt(cell, 1, false) || this.attempt(cell, 1, true)) continue
      flattened.add(cell)
      if (!SHARES_KEPT.some((share) => this.attempt(cell, share, false))) this.straighten(cell)
    }
    return { mended: this.bends.curvedMesh(), flattened: [...flattened] }
  }

  /** Whether any node of a part or of its edges is displaced. If not, its amplitudes are only rounding. */
  private isMoved(cell: number, { corners }: Part): boolean {
    const { dim } = this.mesh
    const own = displacementsOf(this.original, cell)!
    return this.bends.basis.parts.some(
      (part) =>
        part.corners.every((corner) => corners.includes(corner)) &&
        part.modes.some(
          (node) => own[node * dim] !== 0 || own[node * dim + 1] !== 0 || own[node * dim + dim - 1] !== 0,
        ),
    )
  }

  /** An inverted cell cannot tell which way round it should be, so it asks its neighbours, the sound ones first. */
  private orient(inverted: Uint32Array): void {
    const { mesh, signs } = this
    const width = mesh.dim + 1
    const unknown = new Set(inverted)
    for (let before = Infinity; unknown.size < before;) {
      before = unknown.size
      for (const cell of unknown) {
        let votes = 0
        for (let face = 0; face < width; face++) {
          const twin = this.topology.twins[cell * width + face]
          if (twin === NONE || unknown.has(cellOfSide(mesh, twin))) continue
          votes += this.signOf(cellOfSide(mesh, twin)) * ((face + (twin % width)) % 2 === 0 ? -1 : 1)
        }
        if (votes === 0) continue
        signs.set(cell, Math.sign(votes))
        unknown.delete(cell)
      }
    }
  }

  private cornerDeterminant(jacobian: Jacobian, cell: number): number {
    return jacobian.moveTo(cell, this.displacements.fill(0)).mean
  }

  /** Unless its neighbours have said otherwise, a cell keeps the sign that it came with. */
  private signOf(cell: number): number {
    if (!this.signs.has(cell)) {
      const displacements = displacementsOf(this.original, cell) ?? this.displacements.fill(0)
      this.signs.set(cell, this.originalJacobian.moveTo(cell, displacements).mean < 0 ? -1 : 1)
    }
    return this.signs.get(cell)!
  }

  /**
   * Leaves a cell a share of its curvature, and then raises the lowest point of one cell after another, until it and
   * all that this disturbed are sound. If they never are, nothing has changed.
   */
  private attempt(start: number, share: number, movesVertices: boolean): boolean {
    this.undo = []
    const queue = new Set([start, ...(share < 1 ? this.scale(start, share) : [])])
    const most = this.wastedSteps < PATIENCE ? MOST_STEPS : MOST_HURRIED_STEPS
    const visited = new Set<number>()
    let steps = 0
    for (const cell of queue) {
      const low = this.waiting.has(cell) ? undefined : this.lowPointOf(cell)
      const disturbed = low && steps++ < most ? this.raise(cell, low, movesVertices) : []
      if (low && disturbed.length === 0) break
      queue.delete(cell)
      visited.add(cell)
      for (const other of disturbed) queue.add(other)
    }
    if (queue.size === 0 && !(movesVertices && [...visited].some((cell) => this.hasLostCorners(cell)))) return true
    for (const step of this.undo.toReversed()) step()
    this.wastedSteps += steps
    return false
  }

  /** Whether moving vertices has folded the straight cell between them, which the last resort would leave. */
  private hasLostCorners(cell: number): boolean {
    const [before, now] = [this.originalJacobian, this.jacobian].map(
      (jacobian) => this.signOf(cell) * this.cornerDeterminant(jacobian, cell),
    )
    return before > 0 && now < LEAST_JACOBIAN * before
  }

  /** Where a cell is not sound, if anywhere. Moves `jacobian` to the cell. */
  private lowPointOf(cell: number): LowPoint | undefined {
    const { bends, amplitudes } = this
    const sign = this.signOf(cell)
    bends.gather(cell, amplitudes)
    const jacobian = this.jacobian.moveTo(cell, bends.basis.toNodes(amplitudes, this.displacements))
    return jacobian.findBelow(sign, ENOUGH * Math.abs(jacobian.mean))
  }

  /** The smallest change of the free parts of a cell that lifts its low point. Returns the cells that it changes. */
  private raise(cell: number, { barycentric, determinant }: LowPoint, movesVertices: boolean): number[] {
    const { bends, compliance } = this
    const slopes = this.slopesOfDeterminant(barycentric)
    const moves = this.partsOfCell(movesVertices).flatMap((part) => {
      const restraint = this.restraints.get(bends.numbers.find(cell, part.corners))
      if (restraint === 'fixed') return []
      const free = part.modes.map((mode) =>
        restraint ? plus(slopes[mode], restraint, -dot(slopes[mode], restraint)) : slopes[mode],
      )
      const step = free.map((slope, at) => times(slope, compliance[part.modes[at]]))
      return [{ part, step, gain: step.reduce((sum, own, at) => sum + dot(own, free[at]), 0) }]
    })
    const gain = moves.reduce((sum, move) => sum + move.gain, 0)
    // The cell's own mean may pass through zero while it is mended.
    const scale = Math.max(Math.abs(this.jacobian.mean), Math.abs(this.cornerDeterminant(this.originalJacobian, cell)))
    const rise = Math.min(AIM * scale - determinant, LONGEST_STEP * scale)
    // A point that the free parts hardly reach would take a step longer than the cell.
    if (!(rise / Math.sqrt(gain) < this.originalMap.moveTo(cell).diameter / 2)) return []
    const factor = (this.signOf(cell) * rise) / gain
    const { dim } = this.mesh
    return moves
      .filter((move) => move.gain > 1e-6 * gain)
      .flatMap(({ part, step }) =>
        this.change(cell, part, (value, at) => value + factor * step[Math.floor(at / dim)][at % dim]),
      )
  }

  /** The derivative of the determinant at a point of the present cell, by the amplitude of each mode. */
  private slopesOfDeterminant(barycentric: number[]): Vector[] {
    const { nodal, values } = this.bends.basis
    const { dim, size } = nodal
    const cofactors = this.jacobian.cofactorsAt(barycentric)
    const slopes = nodal.differentiate(barycentric, 0, new Float64Array(dim * size))
    const byNode = new Float64Array(3 * size)
    for (let axis = 0, at = 0; axis < dim; axis++)
      for (let node = 0; node < size; node++, at++)
        for (let xi = 0; xi < dim; xi++) byNode[at] += cofactors[3 * xi + axis] * slopes[node * dim + xi]
    const byMode = multiply(byNode, values, size)
    return Array.from({ length: size }, (_, mode) => [byMode[mode], byMode[size + mode], byMode[2 * size + mode]])
  }

  private scale(cell: number, share: number): number[] {
    return this.partsOfCell(false).flatMap((part) => this.change(cell, part, (value) => share * value))
  }

  /** The last resort. The parts stay straight from here on, so there is an end to it. */
  private straighten(cell: number): void {
    const { bends, restraints, amplitudes } = this
    bends.gather(cell, amplitudes)
    const wasBent = amplitudes.some((value) => value !== 0)
    for (const { corners } of this.partsOfCell(true)) restraints.set(bends.numbers.add(cell, corners), 'fixed')
    if (!wasBent) return
    for (const other of new Set(this.scale(cell, 0)))
      if (other !== cell && this.lowPointOf(other)) this.waiting.add(other)
  }

  /** Changes a part's bend, or a vertex's place. Returns the cells that share it. */
  private change(cell: number, { corners, modes }: Part, next: (value: number, at: number) => number): number[] {
    const { dim, cells, coordinates } = this.mesh
    const { ofPart, numbers } = this.bends
    const part = numbers.add(cell, corners)
    if (corners.length === 1) {
      const before = coordinates.slice(part * dim, (part + 1) * dim)
      this.undo.push(() => coordinates.set(before, part * dim))
      coordinates.set(before.map(next), part * dim)
    } else {
      const before = ofPart[part]
      this.undo.push(() => (ofPart[part] = before))
      ofPart[part] = (before ?? Array.from({ length: dim * modes.length }, () => 0)).map(next)
    }
    const [first, ...others] = corners.map((corner) => this.cellsAtVertex[cells[cell * (dim + 1) + corner]])
    return first.filter((other) => others.every((around) => around.includes(other)))
  }

  private partsOfCell(withVertices: boolean): readonly Part[] {
    const { parts, vertexModes } = this.bends.basis
    return withVertices
      ? [...vertexModes.map((mode, corner) => ({ corners: [corner], modes: [mode] })), ...parts]
      : parts
  }
}
