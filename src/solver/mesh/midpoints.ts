import { InputError } from '../input-error.ts'
import { grown } from './grown.ts'
import { vertexCount, type Mesh } from './mesh.ts'
import { NONE } from './topology.ts'

/** A mesh's vertices, followed by the midpoints of the edges that have been split, as if those were straight. */
export class Midpoints {
  count: number
  private readonly dim: number
  private coordinates: Float64Array
  /** The midpoints of the edges whose higher end is v form a list: first[v], next[first[v]], … 0 ends it. */
  private first: Uint32Array
  private next: Uint32Array
  private lowerEnd: Uint32Array
  private higherEnd: Uint32Array

  constructor(mesh: Mesh) {
    this.dim = mesh.dim
    this.count = vertexCount(mesh)
    this.coordinates = mesh.coordinates.slice()
    this.first = new Uint32Array(this.count)
    this.next = new Uint32Array(this.count)
    this.lowerEnd = new Uint32Array(this.count)
    this.higherEnd = new Uint32Array(this.count)
  }

  /** The midpoint of the edge from `low` to `high`, where low < high, or NONE if it has not been split. */
  find(low: number, high: number): number {
    for (let vertex = this.first[high]; vertex !== 0; vertex = this.next[vertex])
      if (this.lowerEnd[vertex] === low) return vertex
    return NONE
  }

  /** As `find`, but makes the midpoint if there is none. */
  split(low: number, high: number): number {
    const found = this.find(low, high)
    if (found !== NONE) return found
    if (this.count === this.first.length) this.grow()
    const { dim, coordinates } = this
    const vertex = this.count++
    for (let axis = 0; axis < dim; axis++)
      coordinates[vertex * dim + axis] = (coordinates[low * dim + axis] + coordinates[high * dim + axis]) / 2
    if (!(this.distanceSq(low, vertex) > 0 && this.distanceSq(high, vertex) > 0)) {
      const place = coordinates.subarray(low * dim, (low + 1) * dim).join(', ')
      throw new InputError(
        `The cells at (${place}) are too small to refine: rounding cannot tell their vertices apart.`,
      )
    }
    this.lowerEnd[vertex] = low
    this.higherEnd[vertex] = high
    this.next[vertex] = this.first[high]
    this.first[high] = vertex
    return vertex
  }

  /** Adds `weight` times a vertex's barycentric coordinates in a cell of the first mesh, which must hold it. */
  addBarycentric(vertex: number, corners: Uint32Array, weight: number, out: Float64Array): void {
    const corner = corners.indexOf(vertex)
    if (corner >= 0) return void (out[corner] += weight)
    for (const end of [this.lowerEnd[vertex], this.higherEnd[vertex]])
      this.addBarycentric(end, corners, weight / 2, out)
  }

  distanceSq(a: number, b: number): number {
    const { dim, coordinates } = this
    let sum = 0
    for (let axis = 0; axis < dim; axis++) {
      const difference = coordinates[a * dim + axis] - coordinates[b * dim + axis]
      sum += difference * difference
    }
    return sum
  }

  allCoordinates(): Float64Array {
    return this.coordinates.slice(0, this.count * this.dim)
  }

  private grow(): void {
    const capacity = 2 * this.count
    this.coordinates = grown(this.coordinates, capacity * this.dim)
    this.first = grown(this.first, capacity)
    this.next = grown(this.next, capacity)
    this.lowerEnd = grown(this.lowerEnd, capacity)
    this.higherEnd = grown(this.higherEnd, capacity)
  }
}
