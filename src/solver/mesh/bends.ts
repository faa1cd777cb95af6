import { LagrangeBasis } from '../element/lagrange.ts'
import { withCurvature } from './curvature.ts'
import { HierarchicalBasis, type Part } from './hierarchy.ts'
import { multiply } from './matrix.ts'
import { cellCount, type Mesh } from './mesh.ts'
import { PartNumbers } from './part-numbers.ts'

/** A mode under this share of a cell's largest is only rounding. */
const NOISE = 1e-7

/**
 * Curvature while it is built or changed. Each edge, face and inside has its own bend, the amplitudes of its modes,
 * and a cell's displacement is the sum of those of its parts. So neighbours agree whatever the bends are.
 */
export class Bends {
  readonly mesh: Mesh
  readonly basis: HierarchicalBasis
  readonly numbers: PartNumbers
  /** By the number of the part, dim numbers for each of its modes. A part that has none follows its edges. */
  readonly ofPart: (number[] | undefined)[] = []

  /** Begins with no bends, whatever curvature the mesh has. */
  constructor(mesh: Mesh, order: number) {
    this.mesh = mesh
    this.basis = HierarchicalBasis.of(mesh.dim, order)
    this.numbers = new PartNumbers(mesh)
  }

  /** Takes a part's bend from the amplitudes of a whole cell. If it has one already, that stays and is returned. */
  offer(cell: number, { corners, modes }: Part, amplitudes: Float64Array): number[] | undefined {
    const { ofPart } = this
    const { dim } = this.mesh
    const part = this.numbers.add(cell, corners)
    if (ofPart[part]) return ofPart[part]
    const bend = []
    for (const mode of modes) for (let axis = 0; axis < dim; axis++) bend.push(amplitudes[mode * dim + axis])
    while (ofPart.length < part) ofPart.push(undefined)
    ofPart[part] = bend
    return undefined
  }

  /** Writes the amplitudes of a cell's displacement, and says whether any of its parts has a bend. */
  gather(cell: number, amplitudes: Float64Array): boolean {
    const { dim } = this.mesh
    let isBent = false
    amplitudes.fill(0)
    for (const { corners, modes } of this.basis.parts) {
      const part = this.numbers.find(cell, corners)
      const bend = part < 0 ? undefined : this.ofPart[part]
      if (!bend) continue
      isBent = true
      for (let index = 0, at = 0; index < modes.length; index++)
        for (let axis = 0; axis < dim; axis++) amplitudes[modes[index] * dim + axis] = bend[at++]
    }
    return isBent
  }

  /** The lowest order that holds all the bends, rounding aside. */
  get leastOrder(): number {
    const { mesh, basis } = this
    const amplitudes = new Float64Array(mesh.dim * basis.nodal.size)
    let order = 2
    for (let cell = 0; cell < cellCount(mesh) && order < basis.nodal.order; cell++) {
      if (!this.gather(cell, amplitudes)) continue
      const noise = NOISE * amplitudes.reduce((most, value) => Math.max(most, Math.abs(value)), 0)
      amplitudes.forEach((value, at) => {
        if (Math.abs(value) > noise) order = Math.max(order, basis.degrees[Math.floor(at / mesh.dim)])
      })
    }
    return order
  }

  curvedMesh(order = this.basis.nodal.order): Mesh {
    const { mesh, basis } = this
    const { size } = basis.nodal
    const amplitudes = new Float64Array(mesh.dim * size)
    const table = basis.tabulate(LagrangeBasis.of(mesh.dim, order).nodes)
    return withCurvature(mesh, order, new Uint8Array(cellCount(mesh)).keys(), (cell, displacements) => {
      if (this.gather(cell, amplitudes)) multiply(table, amplitudes, size, displacements)
    })
  }
}
