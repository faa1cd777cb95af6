import { basisSize } from '../../element/basis.ts'
import { CellPoints } from '../../mesh/cell-points.ts'
import { HierarchicalBasis } from '../../mesh/hierarchy.ts'
import { cellCount, vertexCount, type Mesh } from '../../mesh/mesh.ts'
import { NumberList } from '../../mesh/number-list.ts'
import { PartNumbers } from '../../mesh/part-numbers.ts'
import { gmshPlaces } from '../elements/gmsh-order.ts'
import { gmshNumberOf } from '../elements/gmsh-types.ts'
import { innerSteps } from '../elements/layout.ts'
import { getOrCreate } from '../get-or-create.ts'

/** The nodes of a mesh as Gmsh has them: the vertices, and then those of the shape's order, each once. */
export class SharedNodes {
  /** 1 for each cell that is right-handed. */
  readonly isPositive: Uint8Array
  private readonly mesh: Mesh
  private readonly basis: HierarchicalBasis
  /** For each cell, the number of each node of `LagrangeBasis`. */
  private readonly numbers: Uint32Array
  /** x, y, z of each node after the vertices. */
  private readonly further = new NumberList()
  /** By the digits of some corners, the nodes of `LagrangeBasis` that lie between them, in Gmsh's order. */
  private readonly orders = new Map<string, number[]>()

  constructor(mesh: Mesh) {
    const { dim, cells } = mesh
    this.mesh = mesh
    this.basis = HierarchicalBasis.of(dim, mesh.curvature?.order ?? 1)
    const { nodal, parts, vertexModes } = this.basis
    const points = new CellPoints(mesh, nodal.nodes)
    const partNumbers = new PartNumbers(mesh)
    const firstOfPart: number[] = []
    this.isPositive = new Uint8Array(cellCount(mesh))
    this.numbers = new Uint32Array(cellCount(mesh) * nodal.size)
    for (let cell = 0; cell < cellCount(mesh); cell++) {
      this.isPositive[cell] = +points.moveTo(cell).map.isPositive
      const own = this.numbers.subarray(cell * nodal.size)
      vertexModes.forEach((node, corner) => (own[node] = cells[cell * (dim + 1) + corner]))
      for (const { corners, modes } of parts) {
        const part = partNumbers.add(cell, corners) - vertexCount(mesh)
        if (firstOfPart[part] === undefined) {
          firstOfPart[part] = this.count
          for (const node of modes) this.further.append(points.positions, 3 * node, 3)
        }
        modes.forEach((node, at) => (own[node] = firstOfPart[part] + at))
      }
    }
  }

  get count(): number {
    return vertexCount(this.mesh) + this.further.length / 3
  }

  /** x, y, z. */
  pointOf(node: number): number[] {
    const { dim, coordinates } = this.mesh
    const first = 3 * (node - vertexCount(this.mesh))
    if (first >= 0) return [...this.further.values.subarray(first, first + 3)]
    return [0, 1, 2].map((axis) => (axis < dim ? coordinates[dim * node + axis] : 0))
  }

  /** Gmsh's number for the simplex of a dimension. */
  typeOf(dim: number): number {
    return gmshNumberOf({ dim, corners: dim + 1 }, basisSize(dim, this.basis.nodal.order))!
  }

  /** The nodes of the element that has these corners of a cell, in their order. */
  of(cell: number, corners: number[]): number[] {
    const first = cell * this.basis.nodal.size
    return getOrCreate(this.orders, corners.join(''), () => this.orderOf(corners)).map((at) => this.numbers[first + at])
  }

  private orderOf(corners: number[]): number[] {
    const { nodal, vertexModes } = this.basis
    const { order } = nodal
    const dim = corners.length - 1
    const places = dim === 1 ? innerSteps(order).map((step) => [step]) : gmshPlaces({ dim, corners: dim + 1 }, order)
    const further = places.map((place) => {
      const indices = [0, 0, 0, 0].with(corners[0], order)
      for (let axis = 0; axis < dim; axis++)
        indices[corners[0]] -= indices[corners[axis + 1]] = Math.round(order * place[axis])
      return nodal.nodeOf(indices)
    })
    return [...corners.map((corner) => vertexModes[corner]), ...further]
  }
}
