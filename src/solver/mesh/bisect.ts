import { grown } from './grown.ts'
import { checkCellCount } from './limits.ts'
import { cellCount, sortSimplices, type Mesh } from './mesh.ts'
import { Midpoints } from './midpoints.ts'
import { inherit, type Refinement } from './refinement.ts'
import { NONE } from './topology.ts'

/** Bisects each marked cell at its longest edge, and as many other cells as it takes to leave no hanging vertex. */
export function bisect(mesh: Mesh, marked: Uint32Array): Refinement {
  const count = cellCount(mesh)
  const bisection = new Bisection(mesh)
  for (const cell of marked) {
    if (cell >= count) throw new RangeError(`Cell ${cell} is marked, but the mesh has ${count} cells.`)
    bisection.splitOnce(cell)
  }
  return bisection.finish()
}

/** An edge of a simplex, as two of its corners in one number. */
const edgeOf = (corner: number, other: number): number => 4 * corner + other

/** A mesh that stays conforming while it changes: an edge is split only once it is the longest in all its cells. */
class Bisection {
  private readonly coarse: Mesh
  private readonly corners: number
  private readonly midpoints: Midpoints
  private count: number
  /** One half of a cell takes over its number. Vertices are in any order until the end. */
  private cells: Uint32Array
  /** Each cell's longest edge, or 0 until it is needed. */
  private longest: Uint8Array
  private bisections: Uint8Array
  /** The children of a coarse cell form a list that begins at its own number. 0 ends it. */
  private nextSibling: Uint32Array
  /** The slots of `cells` that hold vertex v form a list: firstSlot[v], nextSlot[firstSlot[v]], … NONE ends it. */
  private firstSlot: Int32Array
  private nextSlot: Int32Array

  constructor(mesh: Mesh) {
    this.coarse = mesh
    this.corners = mesh.dim + 1
    this.midpoints = new Midpoints(mesh)
    this.count = cellCount(mesh)
    this.cells = mesh.cells.slice()
    this.longest = new Uint8Array(this.count)
    this.bisections = new Uint8Array(this.count)
    this.nextSibling = new Uint32Array(this.count)
    this.firstSlot = new Int32Array(this.midpoints.count).fill(NONE)
    this.nextSlot = new Int32Array(mesh.cells.length)
    for (let slot = 0; slot < mesh.cells.length; slot++) this.link(slot, mesh.cells[slot])
  }

  /** Follows ever longer edges from the cell's own, and splits them from the far end back (Rivara's path). */
  splitOnce(cell: number): void {
    if (this.bisections[cell] > 0) return
    const path = this.longestEdge(cell)
    while (path.length > 0) {
      const high = path.pop()!
      const low = path.pop()!
      const blocking = this.cellWithLongerEdge(low, high)
      if (blocking === NONE) this.splitEdge(low, high)
      else path.push(low, high, ...this.longestEdge(blocking))
    }
  }

  finish(): Refinement {
    const { coarse, corners, count, nextSibling, midpoints } = this
    const cells = new Uint32Array(count * corners)
    const parents = new Uint32Array(count)
    const bisections = new Uint8Array(count)
    for (let parent = 0, child = 0; child < count; parent++) {
      let cell = parent
      do {
        for (let corner = 0; corner < corners; corner++)
          cells[child * corners + corner] = this.cells[cell * corners + corner]
        bisections[child] = this.bisections[cell]
        parents[child++] = parent
        cell = nextSibling[cell]
      } while (cell !== 0)
    }
    const boundaries = coarse.boundaries.map(({ name, facets }) => ({
      name,
      facets: splitFacets(facets, coarse.dim, midpoints),
    }))
    return inherit(coarse, { cells: sortSimplices(cells, corners), boundaries }, midpoints, parents, bisections)
  }

  /** The lower and the higher vertex of a cell's longest edge. */
  private longestEdge(cell: number): number[] {
    const edge = this.longestOf(cell)
    const first = cell * this.corners
    return [this.cells[first + (edge >> 2)], this.cells[first + (edge & 3)]]
  }

  private longestOf(cell: number): number {
    return (this.longest[cell] ||= findLongest(this.cells, cell * this.corners, this.corners, this.midpoints))
  }

  private cellWithLongerEdge(low: number, high: number): number {
    for (let slot = this.firstSlot[high]; slot !== NONE; slot = this.nextSlot[slot]) {
      const highCorner = slot % this.corners
      const lowCorner = this.cornerOf(low, slot - highCorner)
      if (lowCorner === NONE) continue
      const cell = (slot - highCorner) / this.corners
      if (this.longestOf(cell) !== edgeOf(lowCorner, highCorner)) return cell
    }
    return NONE
  }

  /** Halves every cell round an edge. The half at `low` keeps the cell's number. */
  private splitEdge(low: number, high: number): void {
    const { corners } = this
    const middle = this.midpoints.split(low, high)
    if (middle === this.firstSlot.length) this.firstSlot = grown(this.firstSlot, 2 * middle).fill(NONE, middle)
    let slot = this.firstSlot[high]
    this.firstSlot[high] = NONE
    while (slot !== NONE) {
      const next = this.nextSlot[slot]
      const first = slot - (slot % corners)
      const lowCorner = this.cornerOf(low, first)
      if (lowCorner !== NONE) {
        const copy = this.addSibling(first / corners) * corners
        for (let corner = 0; corner < corners; corner++)
          this.link(copy + corner, corner === lowCorner ? middle : this.cells[first + corner])
      }
      this.link(slot, lowCorner === NONE ? high : middle)
      slot = next
    }
  }

  private addSibling(cell: number): number {
    if (this.count === this.longest.length) this.grow()
    const sibling = this.count++
    checkCellCount(this.count, 'Bisection', 'at least ')
    this.longest[cell] = 0
    this.bisections[sibling] = ++this.bisections[cell]
    this.nextSibling[sibling] = this.nextSibling[cell]
    this.nextSibling[cell] = sibling
    return sibling
  }

  private cornerOf(vertex: number, firstSlot: number): number {
    for (let corner = 0; corner < this.corners; corner++) if (this.cells[firstSlot + corner] === vertex) return corner
    return NONE
  }

  private link(slot: number, vertex: number): void {
    this.cells[slot] = vertex
    this.nextSlot[slot] = this.firstSlot[vertex]
    this.firstSlot[vertex] = slot
  }

  private grow(): void {
    const capacity = 2 * this.count
    this.cells = grown(this.cells, capacity * this.corners)
    this.nextSlot = grown(this.nextSlot, capacity * this.corners)
    this.longest = grown(this.longest, capacity)
    this.bisections = grown(this.bisections, capacity)
    this.nextSibling = grown(this.nextSibling, capacity)
  }
}

/**
 * The longest edge of the simplex that begins at `first`, lower vertex first. Of equal edges the one with the older
 * vertices wins, so that all the cells and facets that share two edges rank them alike.
 */
function findLongest(simplices: ArrayLike<number>, first: number, corners: number, midpoints: Midpoints): number {
  let longest = 0
  let longestSq = -1
  let longestAge = 0
  for (let lowCorner = 0; lowCorner < corners; lowCorner++) {
    for (let highCorner = 0; highCorner < corners; highCorner++) {
      const low = simplices[first + lowCorner]
      const high = simplices[first + highCorner]
      if (low >= high) continue
      const lengthSq = midpoints.distanceSq(low, high)
      const age = -(high * high + low)
      if (lengthSq < longestSq || (lengthSq === longestSq && age < longestAge)) continue
      longest = edgeOf(lowCorner, highCorner)
      longestSq = lengthSq
      longestAge = age
    }
  }
  return longest
}

/** A cell's longest edge is also the longest of each face that holds it, so facets can follow by the same rule. */
function splitFacets(facets: Uint32Array, corners: number, midpoints: Midpoints): Uint32Array {
  const pieces: number[] = []
  const split = (facet: number[]): void => {
    const edge = findLongest(facet, 0, corners, midpoints)
    const middle = midpoints.find(facet[edge >> 2], facet[edge & 3])
    if (middle === NONE) return void pieces.push(...facet)
    split(facet.with(edge & 3, middle))
    split(facet.with(edge >> 2, middle))
  }
  const facet = Array.from({ length: corners }, () => 0)
  for (let first = 0; first < facets.length; first += corners) {
    for (let corner = 0; corner < corners; corner++) facet[corner] = facets[first + corner]
    split(facet)
  }
  return sortSimplices(Uint32Array.from(pieces), corners)
}
