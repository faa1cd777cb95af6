import { CellMap } from './cell-map.ts'
import { BoxTree, cellBoxes } from './box-tree.ts'
import { curvedIndexOf } from './curvature.ts'
import { cellCount, type Mesh } from './mesh.ts'
import { NONE } from './topology.ts'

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
  /** The gradients of barycentric coordinates 1 to dim of each cell, from the first time that it is tried. */
  private readonly gradients: Float64Array
  private readonly hasGradients: Uint8Array
  private readonly barycentric: Float64Array
  /** Only of a curved mesh, where trying a cell takes long enough to try its box first. */
  private readonly boxes: Float64Array | undefined
  private readonly place = new Float64Array(3)
  private lastCell = NONE

  constructor(mesh: Mesh) {
    this.mesh = mesh
    const boxes = cellBoxes(mesh, CURVED_REACH)
    this.boxes = mesh.curvature && boxes.slice()
    this.tree = new BoxTree(mesh.dim, boxes)
    this.extent = this.tree.extent
    this.map = new CellMap(mesh)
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
    // Successive points are often in the same cell.
    let cell = this.lastCell
    if (cell === NONE || !this.isNear(cell, point) || !(this.depthIn(cell, point) > ON_FACE)) {
      cell = this.cellHolding(point)
      if (cell === NONE) cell = this.cellBeside(point)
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
    let lowest = NONE
    for (let index = 0; index < count; index++) {
      const cell = this.tree.found[index]
      if (!this.isNear(cell, point)) continue
      const depth = this.depthIn(cell, point)
      if (depth > ON_FACE) return cell
      if (depth >= -ON_FACE && (lowest === NONE || cell < lowest)) lowest = cell
    }
    return lowest
  }

  private cellBeside(point: ArrayLike<number>): number {
    const { map } = this
    const count = this.tree.search(point, REACH * this.extent)
    let nearest = NONE
    let nearestSq = Infinity
    for (let index = 0; index < count; index++) {
      const cell = this.tree.found[index]
      if (!this.isNear(cell, point)) continue
      this.moveInto(cell, point)
      const place = map.moveTo(cell).mapPoints(this.barycentric, this.place)
      let distanceSq = 0
      for (let axis = 0; axis < map.dim; axis++) distanceSq += (place[axis] - point[axis]) ** 2
      const reach = Math.max(REACH * this.extent, map.isCurved ? CURVED_REACH * map.diameter : 0)
      if (!(distanceSq < Math.min(nearestSq, reach ** 2))) continue
      nearest = cell
      nearestSq = distanceSq
    }
    return nearest
  }

  private isNear(cell: number, point: ArrayLike<number>): boolean {
    const { boxes } = this
    const { dim } = this.mesh
    const slack = REACH * this.extent
    for (let axis = 0, at = 2 * dim * cell; boxes && axis < dim; axis++, at++)
      if (point[axis] < boxes[at] - slack || point[axis] > boxes[at + dim] + slack) return false
    return true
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

  /** Sets `barycentric` and returns the least of them, which is negative outside the cell. */
  private depthIn(cell: number, point: ArrayLike<number>): number {
    const { gradients, barycentric } = this
    const { dim, cells, coordinates } = this.mesh
    if (curvedIndexOf(this.mesh, cell) !== NONE)
      return Math.min(...this.map.moveTo(cell).barycentric(point, barycentric))
    const first = cell * dim * dim
    if (!this.hasGradients[cell]) {
      this.map.moveTo(cell)
      for (let slot = 0; slot < dim * dim; slot++) gradients[first + slot] = this.map.gradients[dim + slot]
      this.hasGradients[cell] = 1
    }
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
