import { Basis } from '../element/basis.ts'
import type { Field } from '../space/field.ts'
import { CellMap } from '../mesh/cell-map.ts'
import { onFace, simplexRule, type Rule } from '../element/quadrature.ts'
import { NONE } from '../mesh/topology.ts'
import type { CellPlan } from './cell-worker.ts'

/** An earlier solution, of any order, on this mesh or on the one that it was refined from. */
export interface Guess {
  readonly field: Field
  /** For each cell, its cell in the field's mesh. Absent if the meshes are the same. */
  readonly parents?: Uint32Array
}

/** Projects an earlier solution's traces on to the faces' unknowns: all that a solve needs to start from it. */
export class WarmStartWorker {
  static readonly key = 'warm start'
  private readonly plan: CellPlan
  private readonly guess: Guess
  private readonly geometry: CellMap
  private readonly parentGeometry: CellMap
  private readonly basis: Basis
  private readonly rules: Rule[]
  private readonly faceValues: Float64Array

  constructor({ plan, guess }: { plan: CellPlan; guess: Guess }) {
    const { dim } = plan.mesh
    const rule = simplexRule(dim - 1, plan.order + guess.field.order)
    this.plan = plan
    this.guess = guess
    this.geometry = new CellMap(plan.mesh)
    this.parentGeometry = new CellMap(guess.field.mesh)
    this.basis = new Basis(dim, guess.field.order)
    this.rules = Array.from({ length: dim + 1 }, (_, face) => onFace(rule, face))
    this.faceValues = new Basis(dim - 1, plan.order).tabulate(rule.points)
  }

  /** Each side gives half of its face's unknowns, into the plan's halves, which must be zero. */
  project(from: number, to: number): void {
    const { assignment, mesh } = this.plan
    const { faces, faceOfSide, lowerHalf, higherHalf } = this.plan.state
    const { geometry, parentGeometry, basis, faceValues } = this
    const { coefficients } = this.guess.field
    const { dim } = mesh
    const faceSize = faces.nodeSize / 2
    const points = new Float64Array(3 * this.rules[0].weights.length)
    const [place, barycentric, values] = [3, dim + 1, basis.size].map((length) => new Float64Array(length))
    for (let cell = from; cell < to; cell++) {
      const parent = this.guess.parents?.[cell] ?? cell
      geometry.moveTo(cell)
      parentGeometry.moveTo(parent)
      for (let face = 0, side = cell * (dim + 1); face <= dim; face++, side++) {
        if (faceOfSide[side] === NONE) continue
        const isLower = side < assignment.twins[side]
        const half = isLower ? lowerHalf : higherHalf
        const { weights } = this.rules[face]
        geometry.mapPoints(this.rules[face].points, points)
        for (let point = 0; point < weights.length; point++) {
          for (let axis = 0; axis < dim; axis++) place[axis] = points[3 * point + axis]
          basis.evaluate(parentGeometry.barycentric(place, barycentric), 0, values)
          for (let component = 0; component <= dim; component++) {
            let re = 0
            let im = 0
            for (let index = 0, at = 2 * (parent * (dim + 1) + component) * basis.size; index < basis.size; index++) {
              re += values[index] * coefficients[at++]
              im += values[index] * coefficients[at++]
            }
            const share = component === 0 ? 1 : (isLower ? 1 : -1) * geometry.affineNormals[face * dim + component - 1]
            let at = 2 * faceSize * (2 * faceOfSide[side] + Math.min(component, 1))
            for (let index = 0; index < faceSize; index++) {
              const factor = (share * weights[point] * faceValues[point * faceSize + index]) / 2
              half[at++] += factor * re
              half[at++] += factor * im
            }
          }
        }
      }
    }
  }
}
