import { Bends } from './bends.ts'
import { CellMap } from './cell-map.ts'
import { displacementsOf, straightened } from './curvature.ts'
import type { Part } from './hierarchy.ts'
import { Jacobian, type LowPoint } from './jacobian.ts'
import { multiply } from './matrix.ts'
import { cellCount, vertexCount, type Mesh } from './mesh.ts'
import { buildTopology, cellOfSide, findSide, NONE, type Topology } from './topology.ts'

/** A sound cell's determinant is nowhere less than this share of its mean. */
export const LEAST_JACOBIAN = 0.01
/** What is asked of a cell that is changed, and what each step aims at: overshooting ends the search sooner. */
const [ENOUGH, AIM] = [0.02, 0.12]
const MOST_STEPS = 80
/** The most that one step raises a determinant by, as a share of its mean. */
const LONGEST_STEP = 0.5
/** The shares of its curvature that a cell is left with in turn, where mending the inside is not enough. */
const SHARES_KEPT = [0.9, 0.75, 0.5, 0.25]

/** Mends inverted curved cells one after another. No sound cell is left inverted by the mending of another. */
export class Untangler {
  private readonly original: Mesh
  /** Straight, with coordinates of its own. */
  private readonly mesh: Mesh
  private readonly bends: Bends
  private readonly jacobian: Jacobian
  private readonly topology: Topology
  private readonly cellsAtVertex: number[][]
  /** The numbers of the parts that may not move: those of walls, and those that were straightened. */
  private readonly fixed = new Set<number>()
  /** The cells still to mend, with the sign that each one's determinant should have. */
  private readonly waiting = new Map<number, number>()
  private readonly signs = new Map<number, number>()
  /** How readily each mode gives way: the smoother, the more. */
  private readonly compliance: Float64Array
  private readonly amplitudes: Float64Array
  private readonly displacements: Float64Array
  /** Undoes the changes of the present attempt, from the last back. */
  private undo: (() => void)[] = []

  constructor(mesh: Mesh, inverted: Uint32Array) {
    const { dim, cells } = mesh
    const { order, cells: curved } = mesh.curvature!
    this.original = mesh
    this.mesh = { ...straightened(mesh), coordinates: mesh.coordinates.slice() }
    this.bends = new Bends(this.mesh, order)
    this.jacobian = new Jacobian(this.mesh, order)
    this.topology = buildTopology(mesh)
    this.cellsAtVertex = Array.from({ length: vertexCount(mesh) }, () => [])
    cells.forEach((vertex, at) => this.cellsAtVertex[vertex].push(cellOfSide(mesh, at)))
    const { basis } = this.bends
    this.amplitudes = new Float64Array(dim * basis.nodal.size)
    this.displacements = this.amplitudes.slice()
    this.compliance = new Float64Array(basis.nodal.size).map((_, mode) => {
      const indices = basis.nodal.indices
        .subarray(mode * (dim + 1), (mode + 1) * (dim + 1))
        .filter((index) => index > 0)
      const extraDegree = order - indices[0] - (indices.length - 1)
      return 8 ** (indices.length - 1) / 4 ** extraDegree
    })
    for (const cell of curved) {
      basis.toModes(displacementsOf(mesh, cell)!, this.amplitudes)
      for (const part of basis.parts)
        this.bends.offer(cell, part, this.isMoved(cell, part) ? this.amplitudes : this.displacements)
    }
    this.fixWalls()
    this.orient(inverted)
  }

  /** `flattened` lists the cells that lost curvature. */
  run(): { mended: Mesh; flattened: number[] } {
    const flattened = new Set<number>()
    for (const cell of this.waiting.keys()) {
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

  private fixWalls(): void {
    const { mesh, topology } = this
    const { dim } = mesh
    const isWall = Uint8Array.from(topology.twins, (twin) => +(twin === NONE))
    for (const { facets } of mesh.boundaries)
      for (let facet = 0; facet < facets.length / dim; facet++) isWall[findSide(mesh, topology, facets, facet)] = 1
    const regionAt = new Int32Array(cellCount(mesh)).fill(NONE)
    mesh.regions.forEach(({ cells }, region) => {
      for (const cell of cells) regionAt[cell] = region
      for (const cell of cells)
        for (let side = cell * (dim + 1); side < (cell + 1) * (dim + 1); side++)
          if (regionAt[cellOfSide(mesh, topology.twins[side])] !== region) isWall[side] = 1
    })
    const parts = this.partsOfCell(true)
    isWall.forEach((wall, side) => {
      if (!wall) return
      for (const { corners } of parts)
        if (!corners.includes(side % (dim + 1))) this.fixed.add(this.bends.numbers.add(cellOfSide(mesh, side), corners))
    })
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
    for (const cell of inverted) this.waiting.set(cell, this.signOf(cell))
  }

  private signOf(cell: number): number {
    if (!this.signs.has(cell)) {
      const { original } = this
      const displacements = displacementsOf(original, cell) ?? this.displacements.fill(0)
      this.signs.set(
        cell,
        (this.ofOriginal ??= new Jacobian(original, this.bends.basis.nodal.order)).moveTo(cell, displacements).mean < 0
          ? -1
          : 1,
      )
    }
    return this.signs.get(cell)!
  }
  private ofOriginal?: Jacobian

  /**
   * Leaves a cell a share of its curvature, and then raises the lowest point of one cell after another, until it and
   * all that this disturbed are sound. If they never are, nothing has changed.
   */
  private attempt(start: number, share: number, movesVertices: boolean): boolean {
    const queue = new Set([start])
    this.undo = []
    if (share < 1) for (const cell of this.scale(start, share)) queue.add(cell)
    let steps = 0
    for (const cell of queue) {
      queue.delete(cell)
      if (this.waiting.has(cell)) continue
      const low = this.lowPointOf(cell)
      if (!low) continue
      const disturbed = steps++ < MOST_STEPS ? this.raise(cell, low, movesVertices) : []
      if (disturbed.length === 0) {
        for (const step of this.undo.toReversed()) step()
        return false
      }
      for (const other of disturbed) queue.add(other)
    }
    return true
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
    const { mesh, bends, jacobian, compliance } = this
    const { dim } = mesh
    const { nodal, values } = bends.basis
    const free = this.partsOfCell(movesVertices).filter(
      ({ corners }) => !this.fixed.has(bends.numbers.find(cell, corners)),
    )
    const cofactors = jacobian.cofactorsAt(barycentric)
    const slopes = nodal.differentiate(barycentric, 0, new Float64Array(dim * nodal.size))
    // The derivative of the determinant by each amplitude, by axis and then by mode.
    const byNode = new Float64Array(dim * nodal.size)
    for (let axis = 0, at = 0; axis < dim; axis++)
      for (let node = 0; node < nodal.size; node++, at++)
        for (let xi = 0; xi < dim; xi++) byNode[at] += cofactors[3 * xi + axis] * slopes[node * dim + xi]
    const gradient = multiply(byNode, values, nodal.size)
    const along = (mode: number): number[] =>
      Array.from({ length: dim }, (_, axis) => gradient[axis * nodal.size + mode])
    const gainOf = ({ modes }: Part): number =>
      modes.reduce((sum, mode) => sum + compliance[mode] * Math.hypot(...along(mode)) ** 2, 0)
    const gain = free.reduce((sum, part) => sum + gainOf(part), 0)
    const mean = Math.abs(jacobian.mean)
    const rise = Math.min(AIM * mean - determinant, LONGEST_STEP * mean)
    // A point that the free parts hardly reach would take a step longer than the cell.
    if (!(rise / Math.sqrt(gain) < new CellMap(mesh).moveTo(cell).diameter / 2)) return []
    const factor = (this.signOf(cell) * rise) / gain
    return free
      .filter((part) => gainOf(part) > 1e-6 * gain)
      .flatMap((part) => {
        const step = part.modes.flatMap((mode) => along(mode).map((slope) => factor * compliance[mode] * slope))
        return this.change(cell, part, (value, at) => value + step[at])
      })
  }

  private scale(cell: number, share: number): number[] {
    return this.partsOfCell(false).flatMap((part) => this.change(cell, part, (value) => share * value))
  }

  /** The last resort. The parts stay straight from here on, so there is an end to it. */
  private straighten(cell: number): void {
    const { bends, fixed, amplitudes } = this
    bends.gather(cell, amplitudes)
    const wasBent = amplitudes.some((value) => value !== 0)
    for (const { corners } of this.partsOfCell(true)) fixed.add(bends.numbers.add(cell, corners))
    if (!wasBent) return
    for (const other of new Set(this.scale(cell, 0)))
      if (other !== cell && this.lowPointOf(other)) this.waiting.set(other, this.signOf(other))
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
