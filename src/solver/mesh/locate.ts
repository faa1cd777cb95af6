import { CellMap } from './cell-map.ts'
import { BoxTree, cellBoxes, OVERSHOOT } from './box-tree.ts'
import { curvedIndexOf, displacementsOf, straightened } from './curvature.ts'
import { cellCount, type Mesh } from './mesh.ts'
import { NONE } from './topology.ts'
import { dot, norm, vectorAt } from './vector.ts'

export interface Location {
  readonly cell: number
  /** dim + 1 numbers in [0, 1] that sum to 1, in the order of the cell's vertices. */
  readonly barycentric: Float64Array
}

/** A point with a barycentric coordinate this near to 0 is on that face. */
const ON_FACE = 1e-10
/** As shares of the mesh's extent: what rounding may move a point by, and how far outside it is still found. */
const ROUNDING = 1e-14
const REACH = 1e-6
/** A curved cell only approximates its wall, so it reaches further: this share of its own diameter. */
const CURVED_REACH = 0.01

const locators = new WeakMap<Mesh, CellLocator>()

/** Built once for each mesh. */
export function locatorOf(mesh: Mesh): CellLocator {
  if (!locators.has(mesh)) locators.set(mesh, new CellLocator(mesh))
  return locators.get(mesh)!
}

/** Finds the cell that holds a point. */
export class CellLocator {
  private readonly mesh: Mesh
  private readonly tree: BoxTree
  private readonly extent: number
  private readonly map: CellMap
  private readonly straightMap: CellMap
  /** The gradients of barycentric coordinates 1 to dim of each straightened cell, from the first time that it is tried. */
  private readonly gradients: Float64Array
  private readonly hasGradients: Uint8Array
  private readonly barycentric: Float64Array
  /** For each curved cell, how far below zero each of those coordinates, and the first, may be at a point that it reaches. */
  private readonly margins: Float32Array
  private readonly place = new Float64Array(3)
  private lastCell = NONE
  /** The barycentric coordinates of the present point in the curved cells that have been tried. */
  private readonly inverted = new Map<number, Float64Array>()

  constructor(mesh: Mesh) {
    this.mesh = mesh
    this.tree = new BoxTree(mesh.dim, cellBoxes(mesh, CURVED_REACH))
    this.extent = this.tree.extent
    this.map = new CellMap(mesh)
    this.straightMap = new CellMap(straightened(mesh))
    this.margins = new Float32Array((mesh.curvature?.cells.length ?? 0) * (mesh.dim + 1))
    this.gradients = new Float64Array(cellCount(mesh) * mesh.dim ** 2)
    this.hasGradients = new Uint8Array(cellCount(mesh))
    this.barycentric = new Float64Array(mesh.dim + 1)
  }

  /**
   * Reads the point's first dim coordinates. Of the cells that share a point, the lowest-numbered is given. A point
   * outside by less than about a millionth of the mesh's extent, as single precision leaves it, is moved onto the mesh.
   * So is one just outside a curved wall.
   */
  find(point: ArrayLike<number>): Location | undefined {
    return this.locate(point, CURVED_REACH)
  }

  /** As `find`, but a curved wall reaches no further than a straight one. */
  findInside(point: ArrayLike<number>): Location | undefined {
    return this.locate(point, 0)
  }

  private locate(point: ArrayLike<number>, curvedReach: number): Location | undefined {
    // Successive points are often in the same cell.
    let cell = this.lastCell
    if (this.inverted.size > 0) this.inverted.clear()
    if (cell === NONE || !(this.depthIn(cell, point) > ON_FACE)) {
      cell = this.cellHolding(point)
      if (cell === NONE) cell = this.cellBeside(point, curvedReach)
      if (cell === NONE) return undefined
      this.lastCell = cell
      this.moveInto(cell, point)
    }
    const barycentric = new Float64Array(this.barycentric.length)
    for (let corner = 0; corner < barycentric.length; corner++) barycentric[corner] = this.barycentric[corner]
    return { cell, barycentric }
  }

  private cellHolding(point: ArrayLike<number>): number {
    const count = this.tree.search(point, ROUNDING * this.extent)
    const { found } = this.tree
    // Inverting a curved map is slow, so a cell whose corners surround the point goes first.
    for (let index = 0; this.mesh.curvature && index < count; index++)
      if (this.straightDepthIn(found[index], point) > 0 && this.depthIn(found[index], point) > ON_FACE)
        return found[index]
    let lowest = NONE
    for (let index = 0; index < count; index++) {
      const cell = found[index]
      const depth = this.depthIn(cell, point)
      if (depth > ON_FACE) return cell
      if (depth >= -ON_FACE && (lowest === NONE || cell < lowest)) lowest = cell
    }
    return lowest
  }

  private cellBeside(point: ArrayLike<number>, curvedReach: number): number {
    const { map } = this
    const count = this.tree.search(point, REACH * this.extent)
    let nearest = NONE
    let nearestSq = Infinity
    for (let index = 0; index < count; index++) {
      const cell = this.tree.found[index]
      if (this.depthIn(cell, point) === -Infinity) continue
      this.moveInto(cell, point)
      const place = map.moveTo(cell).mapPoints(this.barycentric, this.place)
      let distanceSq = 0
      for (let axis = 0; axis < map.dim; axis++) distanceSq += (place[axis] - point[axis]) ** 2
      const reach = Math.max(REACH * this.extent, map.isCurved ? curvedReach * map.diameter : 0)
      if (!(distanceSq < Math.min(nearestSq, reach ** 2))) continue
      nearest = cell
      nearestSq = distanceSq
    }
    return nearest
  }

  /** Sets `barycentric` to the point's, or, if that is outside the cell, to those of a point on its boundary. */
  private moveInto(cell: number, point: ArrayLike<number>): void {
    const { barycentric } = this
    if (this.depthIn(cell, point) >= 0) return
    let sum = 0
    for (let corner = 0; corner < barycentric.length; corner++)
      sum += barycentric[corner] = Math.max(0, barycentric[corner])
    for (let corner = 0; corner < barycentric.length; corner++) barycentric[corner] /= sum
  }

  /** Sets `barycentric` and returns the least of them: negative outside the cell, and −∞ out of a curved one's reach. */
  private depthIn(cell: number, point: ArrayLike<number>): number {
    const { barycentric, inverted, margins } = this
    const depth = this.straightDepthIn(cell, point)
    const index = curvedIndexOf(this.mesh, cell)
    if (index === NONE) return depth
    for (let corner = 0; corner < barycentric.length; corner++)
      if (barycentric[corner] < -margins[index * barycentric.length + corner]) return -Infinity
    if (inverted.has(cell)) barycentric.set(inverted.get(cell)!)
    else inverted.set(cell, this.map.moveTo(cell).barycentric(point, barycentric).slice())
    return Math.min(barycentric[0], barycentric[1], barycentric[2], barycentric[this.mesh.dim])
  }

  private prepare(cell: number): void {
    const { dim, gradients, diameter } = this.straightMap.moveTo(cell)
    for (let slot = 0; slot < dim * dim; slot++) this.gradients[cell * dim * dim + slot] = gradients[dim + slot]
    this.hasGradients[cell] = 1
    const displacements = displacementsOf(this.mesh, cell)
    for (let corner = 0; displacements && corner <= dim; corner++) {
      const gradient = vectorAt(gradients, corner, dim)
      let most = 0
      for (let node = 0; node * dim < displacements.length; node++)
        most = Math.max(most, Math.abs(dot(gradient, vectorAt(displacements, node, dim))))
      const reach = Math.max(REACH * this.extent, CURVED_REACH * diameter)
      this.margins[curvedIndexOf(this.mesh, cell) * (dim + 1) + corner] = OVERSHOOT * most + reach * norm(gradient)
    }
  }

  /** As `depthIn`, for the straight cell between the same vertices. */
  private straightDepthIn(cell: number, point: ArrayLike<number>): number {
    const { gradients, barycentric } = this
    const { dim, cells, coordinates } = this.mesh
    const first = cell * dim * dim
    if (!this.hasGradients[cell]) this.prepare(cell)
    const origin = cells[cell * (dim + 1)] * dim
    let rest = 1
    let least = Infinity
    for (let corner = 0; corner < dim; corner++) {
      let sum = 0
      for (let axis = 0; axis < dim; axis++)
        sum += gradients[first + corner * dim + axis] * (point[axis] - coordinates[origin + axis])
      barycentric[corner + 1] = sum
      rest -= sum
      if (sum < least) least = sum
    }
    barycentric[0] = rest
    return Math.min(least, rest)
  }
}
