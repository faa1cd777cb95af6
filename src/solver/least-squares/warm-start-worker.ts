import { normalFlux } from '../acoustics/sound-field.ts'
import { entryOf, scaled } from '../complex.ts'
import { Basis } from '../element/basis.ts'
import { onFace, simplexRule } from '../element/quadrature.ts'
import { CellMap } from '../mesh/cell-map.ts'
import { CellPoints } from '../mesh/cell-points.ts'
import { Nest } from '../mesh/nest.ts'
import { NONE } from '../mesh/topology.ts'
import { CellValues } from '../space/cell-values.ts'
import type { Field } from '../space/field.ts'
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
  private readonly parents: Uint32Array | undefined
  /** A cell in its parent. */
  private readonly nest: Nest
  /** By face: its points, and the earlier solution at the same places. */
  private readonly faces: { points: CellPoints; earlier: CellValues }[]
  private readonly faceBasis: Float64Array
  /** The barycentric coordinates of a face's points in the parent. */
  private readonly inParent: Float64Array

  constructor({ plan, guess: { field, parents } }: { plan: CellPlan; guess: Guess }) {
    const { dim } = plan.mesh
    const rule = simplexRule(dim - 1, plan.order + field.order)
    this.plan = plan
    this.parents = parents
    this.nest = new Nest(new CellMap(plan.mesh), new CellMap(field.mesh))
    this.faces = Array.from({ length: dim + 1 }, (_, face) => ({
      points: new CellPoints(this.nest.own, onFace(rule, face), face),
      earlier: new CellValues(field, onFace(rule, face), face, this.nest.host),
    }))
    this.faceBasis = new Basis(dim - 1, plan.order).tabulate(rule.points)
    this.inParent = new Float64Array(rule.weights.length * (dim + 1))
  }

  /** Each side gives half of its face's unknowns, into the plan's halves, which must be zero. */
  project(from: number, to: number): void {
    const { nest, parents, faceBasis, inParent } = this
    const map = nest.own
    const { faceOfSide, twins, lowerHalf, higherHalf } = this.plan.state
    const { dim } = map
    for (let cell = from; cell < to; cell++) {
      if (parents) nest.moveTo(cell, parents[cell])
      else for (const each of [map, nest.host]) each.moveTo(cell)
      for (let face = 0, side = cell * (dim + 1); face <= dim; face++, side++) {
        if (faceOfSide[side] === NONE) continue
        const { points, earlier } = this.faces[face]
        const { weights, referenceWeights, normals, count } = points
        const values = (parents ? earlier.replacePoints(nest.inHost(points.barycentric, inParent)) : earlier).uAndP()
        const half = side < twins[side] ? lowerHalf : higherHalf
        // λ_p is the flux for each unit of the straight face's area.
        const perArea = (side < twins[side] ? 1 : -1) / map.chordMeasure(face)
        const faceSize = faceBasis.length / count
        for (let point = 0; point < count; point++) {
          const u = scaled(referenceWeights[point] / 2, entryOf(values, point * (dim + 1)))
          const flux = scaled((perArea * weights[point]) / 2, normalFlux(values, point, normals, dim))
          for (let index = 0, at = 4 * faceSize * faceOfSide[side]; index < faceSize; index++, at += 2) {
            const factor = faceBasis[point * faceSize + index]
            half[at] += factor * u.re
            half[at + 1] += factor * u.im
            half[at + 2 * faceSize] += factor * flux.re
            half[at + 2 * faceSize + 1] += factor * flux.im
          }
        }
      }
    }
  }
}
