import { complex, entryOf, minus, plus, scaled, times, type Complex } from '../complex.ts'
import { Basis } from '../element/basis.ts'
import type { Field } from '../space/field.ts'
import { CellMap } from '../mesh/cell-map.ts'
import { onFace, simplexRule, type Rule } from '../element/quadrature.ts'
import { cellOfSide, NONE } from '../mesh/topology.ts'
import type { Condition } from '../problem/case.ts'
import { conditionsOf, type Assignment } from '../problem/conditions.ts'
import type { Material, Physics } from '../problem/physics.ts'

/** Some points of one cell. Values are by point, then component: (re, im). */
export interface Samples {
  readonly positions: Float64Array
  readonly solved: Float64Array
  readonly total: Float64Array
}

/** The total field at the quadrature points of one side. */
export interface Trace {
  readonly positions: Float64Array
  /** Out of the cell. */
  readonly normal: number[]
  readonly areas: Float64Array
  readonly u: Complex[]
  /** n·p */
  readonly flux: Complex[]
}

/** A solution as its polynomials plus its free fields, which is exact even beside a monopole. */
export class SoundField {
  readonly physics: Physics
  readonly assignment: Assignment
  readonly solved: Field
  /** Of the cell that was sampled last. */
  readonly geometry: CellMap
  private readonly basis: Basis
  private readonly conditions: Condition[]
  private readonly faceRule: Rule
  private readonly faceSamplers: ((cell: number) => Samples)[]

  constructor(physics: Physics, assignment: Assignment, solved: Field) {
    const { mesh, order } = solved
    this.physics = physics
    this.assignment = assignment
    this.solved = solved
    this.geometry = new CellMap(mesh)
    this.basis = new Basis(mesh.dim, order)
    this.conditions = conditionsOf(physics.input.problem).map(([, condition]) => condition)
    this.faceRule = simplexRule(mesh.dim - 1, 2 * order + 2)
    this.faceSamplers = Array.from({ length: mesh.dim + 1 }, (_, face) => this.at(onFace(this.faceRule, face).points))
  }

  materialOf(cell: number): Material {
    return this.physics.materials[this.assignment.mediumOfCell[cell]]
  }

  cellOf(side: number): number {
    return cellOfSide(this.solved.mesh, side)
  }

  /** Undefined for a side that is no wall. */
  conditionOf(side: number): Condition | undefined {
    const { twins, conditionOfSide } = this.assignment
    return twins[side] === NONE ? this.conditions[conditionOfSide[side]] : undefined
  }

  /** The sides that bound the model without its matched layer: walls, and those that face the layer. */
  rim(): number[] {
    const { twins } = this.assignment
    const isLayer = (side: number): boolean => this.materialOf(this.cellOf(side)).isLayer
    const hasLayer = this.physics.input.placement?.layer !== undefined
    const sides: number[] = []
    for (let side = 0; side < twins.length; side++)
      if ((twins[side] === NONE || (hasLayer && isLayer(twins[side]))) && !isLayer(side)) sides.push(side)
    return sides
  }

  /** Prepares for points given by their barycentric coordinates, in whichever cell. Each call overwrites the last. */
  at(barycentric: Float64Array): (cell: number) => Samples {
    const { size } = this.basis
    const { coefficients } = this.solved
    const components = this.geometry.dim + 1
    const count = barycentric.length / components
    const table = this.basis.tabulate(barycentric)
    const [positions, solved, total] = [3, 2 * components, 2 * components].map((each) => new Float64Array(each * count))
    return (cell) => {
      this.geometry.moveTo(cell).mapPoints(barycentric, positions)
      const free = this.materialOf(cell).free.evaluate(positions, count)
      for (let point = 0, out = 0; point < count; point++) {
        for (let component = 0, at = 2 * cell * components * size; component < components; component++, out += 2) {
          let re = 0
          let im = 0
          for (let row = point * size; row < (point + 1) * size; row++) {
            re += table[row] * coefficients[at++]
            im += table[row] * coefficients[at++]
          }
          total[out] = (solved[out] = re) + free[out]
          total[out + 1] = (solved[out + 1] = im) + free[out + 1]
        }
      }
      return { positions, solved, total }
    }
  }

  /** On a Robin wall the flux follows from the condition, so that a hard wall passes no power at all. */
  traceOn(side: number): Trace {
    const { dim } = this.geometry
    const [cell, face] = [this.cellOf(side), side % (dim + 1)]
    const { positions, solved, total } = this.faceSamplers[face](cell)
    const normal = [...this.geometry.normals.subarray(face * dim, (face + 1) * dim)]
    const areas = this.faceRule.weights.map((weight) => weight * this.geometry.faceMeasures[face])
    const points = [...areas.keys()]
    const u = points.map((point) => entryOf(total, point * (dim + 1)))
    const trace = (flux: (point: number) => Complex): Trace => ({ positions, normal, areas, u, flux: points.map(flux) })

    const condition = this.conditionOf(side)
    const wall = this.materialOf(cell).walls[this.assignment.conditionOfSide[side]]
    if (!condition || wall.kind === 'dirichlet') return trace((point) => normalFlux(total, point, normal))
    if (condition.type === 'hard') return trace(() => complex(0))
    const data = wall.data.evaluate(positions, areas.length, normal)
    const factor = wall.factor.evaluate(positions, areas.length, normal)
    return trace((point) => {
      const asked = minus(entryOf(data, point), times(entryOf(factor, point), entryOf(solved, point * (dim + 1))))
      return plus(asked, minus(normalFlux(total, point, normal), normalFlux(solved, point, normal)))
    })
  }
}

/** n·p at one point of some values. */
export function normalFlux(values: Float64Array, point: number, normal: readonly number[]): Complex {
  const first = point * (normal.length + 1) + 1
  return normal.reduce((sum, part, axis) => plus(sum, scaled(part, entryOf(values, first + axis))), complex(0))
}
