import { grown } from './grown.ts'
import { cellCount, type Mesh } from './mesh.ts'

const LEAF_CELLS = 8

/** Nested bounding boxes of a mesh's cells. Each node halves the space its cells take, so grading only adds depth. */
export class BoxTree {
  /** The cells that the last `search` found are the first of these. */
  found = new Uint32Array(16 * LEAF_CELLS)
  private readonly dim: number
  private readonly order: Uint32Array
  /** For each node: the lowest coordinates, then the highest. A node's first child comes right after it. */
  private boxes: Float64Array
  /** For each node: where its cells end in `order`, and the first node that is not below it. */
  private ends: Uint32Array
  private skips: Uint32Array
  private nodeCount = 0

  /** Takes over the boxes of `cellBoxes`, and reorders them. */
  constructor(dim: number, leaves: Float64Array) {
    const count = leaves.length / (2 * dim)
    const capacity = Math.ceil((4 * count) / LEAF_CELLS) + 1
    this.dim = dim
    this.order = new Uint32Array(count).map((_, cell) => cell)
    this.boxes = new Float64Array(2 * dim * capacity)
    this.ends = new Uint32Array(capacity)
    this.skips = new Uint32Array(capacity)
    if (count > 0) this.addNode(leaves, 0, count)
  }

  /** The largest coordinate difference in the mesh. */
  get extent(): number {
    const { dim, boxes } = this
    return Math.max(...boxes.subarray(0, dim).map((low, axis) => boxes[dim + axis] - low))
  }

  /** Fills `found` with cells, among them all whose boxes are within `slack` of the point. Returns how many. */
  search(point: ArrayLike<number>, slack: number): number {
    const { dim, boxes, ends, skips, order, nodeCount } = this
    let count = 0
    for (let node = 0, from = 0; node < nodeCount;) {
      const box = 2 * dim * node
      let axis = 0
      while (axis < dim && point[axis] + slack >= boxes[box + axis] && point[axis] - slack <= boxes[box + dim + axis])
        axis++
      if (axis === dim && skips[node] > node + 1) {
        node++
        continue
      }
      if (axis === dim) {
        if (count + LEAF_CELLS > this.found.length) this.found = grown(this.found, 2 * this.found.length)
        while (from < ends[node]) this.found[count++] = order[from++]
      }
      from = ends[node]
      node = skips[node]
    }
    return count
  }

  /** `leaves` holds the box of each cell of `order`, and is permuted with it. */
  private addNode(leaves: Float64Array, from: number, to: number): void {
    const { dim } = this
    if (this.nodeCount === this.ends.length) this.grow()
    const node = this.nodeCount++
    let widest = 0
    let width = -1
    let middle = 0
    for (let axis = 0; axis < dim; axis++) {
      let [low, high, lowestCentre, highestCentre] = [Infinity, -Infinity, Infinity, -Infinity]
      for (let slot = 2 * dim * from + axis; slot < 2 * dim * to; slot += 2 * dim) {
        const centre = (leaves[slot] + leaves[slot + dim]) / 2
        if (leaves[slot] < low) low = leaves[slot]
        if (leaves[slot + dim] > high) high = leaves[slot + dim]
        if (centre < lowestCentre) lowestCentre = centre
        if (centre > highestCentre) highestCentre = centre
      }
      this.boxes[2 * dim * node + axis] = low
      this.boxes[2 * dim * node + dim + axis] = high
      if (highestCentre - lowestCentre <= width) continue
      widest = axis
      width = highestCentre - lowestCentre
      middle = (lowestCentre + highestCentre) / 2
    }
    if (to - from > LEAF_CELLS) {
      const split = this.partition(leaves, from, to, widest, middle)
      this.addNode(leaves, from, split)
      this.addNode(leaves, split, to)
    }
    this.ends[node] = to
    this.skips[node] = this.nodeCount
  }

  private partition(leaves: Float64Array, from: number, to: number, axis: number, middle: number): number {
    const { dim, order } = this
    const size = 2 * dim
    const isLow = (index: number): boolean =>
      (leaves[size * index + axis] + leaves[size * index + dim + axis]) / 2 < middle
    let left = from
    for (let right = to - 1; ;) {
      while (left <= right && isLow(left)) left++
      while (left < right && !isLow(right)) right--
      if (left >= right) break
      const cell = order[left]
      order[left] = order[right]
      order[right] = cell
      for (let offset = 0; offset < size; offset++) {
        const value = leaves[size * left + offset]
        leaves[size * left + offset] = leaves[size * right + offset]
        leaves[size * right + offset] = value
      }
    }
    return left > from && left < to ? left : (from + to) >> 1
  }

  private grow(): void {
    const capacity = 2 * this.nodeCount
    this.boxes = grown(this.boxes, 2 * this.dim * capacity)
    this.ends = grown(this.ends, capacity)
    this.skips = grown(this.skips, capacity)
  }
}

/** Between its nodes, a cell may bulge by up to this many times what it does at them. */
export const OVERSHOOT = 2

const knownBulges = new WeakMap<Mesh, Float64Array>()

/** For each cell, a bound on how far any point lies from its place in the straight cell. Undefined if all are straight. */
export function bulgesOf(mesh: Mesh): Float64Array | undefined {
  const { dim, curvature } = mesh
  if (!curvature || knownBulges.has(mesh)) return knownBulges.get(mesh)
  const { cells, displacements } = curvature
  const bulges = new Float64Array(cellCount(mesh))
  const width = displacements.length / cells.length
  cells.forEach((cell, index) => {
    let most = 0
    for (let at = index * width; at < (index + 1) * width; at += dim)
      most = Math.max(
        most,
        displacements[at] ** 2 + displacements[at + 1] ** 2 + (dim - 2) * displacements[at + dim - 1] ** 2,
      )
    bulges[cell] = OVERSHOOT * Math.sqrt(most)
  })
  knownBulges.set(mesh, bulges)
  return bulges
}

/** For each cell: the lowest coordinates, then the highest. A curved cell's has a margin, as a share of its size. */
export function cellBoxes({ dim, cells, coordinates, curvature }: Mesh, margin: number): Float64Array {
  const boxes = new Float64Array((2 * dim * cells.length) / (dim + 1))
  for (let first = 0, box = 0; first < cells.length; first += dim + 1, box += 2 * dim) {
    for (let axis = 0; axis < dim; axis++) {
      let low = Infinity
      let high = -Infinity
      for (let corner = 0; corner <= dim; corner++) {
        low = Math.min(low, coordinates[cells[first + corner] * dim + axis])
        high = Math.max(high, coordinates[cells[first + corner] * dim + axis])
      }
      boxes[box + axis] = low
      boxes[box + dim + axis] = high
    }
  }
  curvature?.cells.forEach((cell, index) => {
    const width = curvature.displacements.length / curvature.cells.length
    const box = boxes.subarray(2 * dim * cell, 2 * dim * (cell + 1))
    const slack = margin * Math.hypot(...box.subarray(dim).map((high, axis) => high - box[axis]))
    for (let axis = 0; axis < dim; axis++) {
      let bulge = 0
      for (let at = index * width + axis; at < (index + 1) * width; at += dim)
        bulge = Math.max(bulge, Math.abs(curvature.displacements[at]))
      box[axis] -= OVERSHOOT * bulge + slack
      box[dim + axis] += OVERSHOOT * bulge + slack
    }
  })
  return boxes
}
