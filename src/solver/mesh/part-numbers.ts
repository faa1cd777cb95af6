import { vertexCount, type Mesh } from './mesh.ts'
import { NONE } from './topology.ts'

/** Numbers the edges, faces and insides of cells as they are asked for, after the vertices, which keep their own. */
export class PartNumbers {
  private readonly mesh: Mesh
  /** A part is a smaller one and a higher vertex: by that vertex, and then by the smaller part. */
  private readonly byLastVertex: (Map<number, number> | undefined)[]
  private count: number

  constructor(mesh: Mesh) {
    this.mesh = mesh
    this.count = vertexCount(mesh)
    this.byLastVertex = Array.from({ length: this.count })
  }

  /** The part between some corners of a cell, which ascend. NONE if it has no number yet. */
  find(cell: number, corners: readonly number[]): number {
    const { cells, dim } = this.mesh
    const first = cell * (dim + 1)
    let part = cells[first + corners[0]]
    for (let next = 1; next < corners.length && part !== NONE; next++)
      part = this.byLastVertex[cells[first + corners[next]]]?.get(part) ?? NONE
    return part
  }

  /** As `find`, but gives the part a number if it has none. */
  add(cell: number, corners: readonly number[]): number {
    const { cells, dim } = this.mesh
    const first = cell * (dim + 1)
    let part = cells[first + corners[0]]
    for (let next = 1; next < corners.length; next++) {
      const larger = (this.byLastVertex[cells[first + corners[next]]] ??= new Map())
      if (!larger.has(part)) larger.set(part, this.count++)
      part = larger.get(part)
    }
    return part
  }
}
