import { complex, entryOf, minus, plus, scaled, times, type Complex } from '../complex.ts'
import { CellValues, sideValues } from '../space/cell-values.ts'
import type { Field } from '../space/field.ts'
import type { Points } from '../mesh/cell-points.ts'
import { cellOfSide, NONE } from '../mesh/topology.ts'
import type { Condition } from '../problem/case.ts'
import { conditionsOf, type Assignment } from '../problem/conditions.ts'
import type { Material, Physics } from '../problem/physics.ts'

/** Some points of one cell. Values are by point, then component: (re, im). */
export interface Samples {
  readonly positions: Float64Array
  readonly weights: Float64Array
  readonly solved: Float64Array
  readonly total: Float64Array
}

/** The total field at the quadrature points of one side. The next trace overwrites its arrays. */
export interface Trace {
  readonly positions: Float64Array
  /** Out of the cell: x, y, z at each point. */
  readonly normals: Float64Array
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
  private readonly conditions: Condition[]
  private readonly onSide: (side: number) => CellValues

  constructor(physics: Physics, assignment: Assignment, solved: Field) {
    const { mesh, order } = solved
    this.physics = physics
    this.assignment = assignment
    this.solved = solved
    this.conditions = conditionsOf(physics.input.problem).map(([, condition]) => condition)
    this.onSide = sideValues(solved, 2 * Math.max(order, mesh.curvature?.order ?? 0) + 2)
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

  /** Prepares for the same points in whichever cell. Each call overwrites the last. */
  at(points: Points): (cell: number) => Samples {
    const values = new CellValues(this.solved, points)
    return (cell) => this.sample(values.moveTo(cell))
  }

  private sample(values: CellValues): Samples {
    const { positions, weights, count, map } = values
    const free = this.materialOf(map.cell).free.evaluate(positions, count)
    const solved = values.uAndP()
    return { positions, weights, solved, total: solved.map((part, at) => part + free[at]) }
  }

  /** On a Robin wall the flux follows from the condition, so that a hard wall passes no power at all. */
  traceOn(side: number): Trace {
    const { dim } = this.solved.mesh
    const [cell, values] = [this.cellOf(side), this.onSide(side)]
    const { positions, weights: areas, solved, total } = this.sample(values)
    const { normals } = values
    const fluxOf = (field: Float64Array, point: number): Complex => normalFlux(field, point, normals, dim)
    const points = [...areas.keys()]
    const u = points.map((point) => entryOf(total, point * (dim + 1)))
    const trace = (flux: (point: number) => Complex): Trace => ({
      positions,
      normals,
      areas,
      u,
      flux: points.map(flux),
    })

    const condition = this.conditionOf(side)
    const wall = this.materialOf(cell).walls[this.assignment.conditionOfSide[side]]
    if (!condition || wall.kind === 'dirichlet') return trace((point) => fluxOf(total, point))
    if (condition.type === 'hard') return trace(() => complex(0))
    const data = wall.data.evaluate(positions, areas.length, normals)
    const factor = wall.factor.evaluate(positions, areas.length, normals)
    return trace((point) => {
      const asked = minus(entryOf(data, point), times(entryOf(factor, point), entryOf(solved, point * (dim + 1))))
      return plus(asked, minus(fluxOf(total, point), fluxOf(solved, point)))
    })
  }
}

/** n·p at one point of some values. */
export function normalFlux(values: Float64Array, point: number, normals: Float64Array, dim: number): Complex {
  let sum = complex(0)
  for (let axis = 0; axis < dim; axis++)
    sum = plus(sum, scaled(normals[3 * point + axis], entryOf(values, point * (dim + 1) + 1 + axis)))
  return sum
}
