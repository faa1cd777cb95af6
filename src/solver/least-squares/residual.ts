import type { CellMap } from '../mesh/cell-map.ts'
import { INSIDE } from '../element/quadrature.ts'
import type { ReferenceCell } from '../element/reference-cell.ts'
import { isZero, type Coefficient } from '../problem/coefficient.ts'

/** The most parts of one residual: in 3D, ∇·p has nine and kκu one more. */
export const MOST_PARTS = 12
export const NO_FACE_UNKNOWN = -1

/**
 * One scalar residual on a cell or on one of its faces:
 * Σ coefficient · operator · component, less a face unknown, less the data. J holds weight · its mean square.
 * A residual is written anew for each cell, in place, because there are millions.
 */
export class Residual {
  place = INSIDE
  /** The weight in J, times the measure of the place. */
  weight = 0
  /** Whether it measures an error of u, not of p. */
  isOfU = false
  parts = 0
  readonly components = new Int32Array(MOST_PARTS)
  readonly operators = new Int32Array(MOST_PARTS)
  readonly re = new Float64Array(MOST_PARTS)
  readonly im = new Float64Array(MOST_PARTS)
  /** A part's coefficient where that is not constant. It replaces re and im. */
  readonly varying: (Coefficient | undefined)[] = Array.from({ length: MOST_PARTS })
  varies = false
  /** 0 for λ_u, 1 for λ_p. Only a residual with constant coefficients may have one. */
  faceUnknown = NO_FACE_UNKNOWN
  data: Coefficient | undefined = undefined
  private readonly reference: ReferenceCell
  private readonly geometry: CellMap

  constructor(reference: ReferenceCell, geometry: CellMap) {
    this.reference = reference
    this.geometry = geometry
  }

  start(place: number, weight: number, isOfU = false): this {
    this.place = place
    this.isOfU = isOfU
    this.weight = weight * (place === INSIDE ? this.geometry.affineMeasure : this.geometry.affineFaceMeasures[place])
    this.parts = 0
    this.varies = false
    this.faceUnknown = NO_FACE_UNKNOWN
    this.data = undefined
    return this
  }

  plus(coefficient: Coefficient, component: number): this {
    const operator = this.reference.valueOn(this.place)
    const { constant } = coefficient
    if (constant) return this.addPart(component, operator, constant.re, constant.im)
    this.addPart(component, operator, 1, 0)
    this.varying[this.parts - 1] = coefficient
    this.varies = true
    return this
  }

  plusValueOf(component: number): this {
    return this.addPart(component, this.reference.valueOn(this.place), 1, 0)
  }

  plusDerivative(component: number, axis: number): this {
    const { dim, gradients } = this.geometry
    for (let xi = 1; xi <= dim; xi++) this.addPart(component, xi, gradients[xi * dim + axis], 0)
    return this
  }

  plusDivergenceOfP(): this {
    for (let axis = 0; axis < this.geometry.dim; axis++) this.plusDerivative(1 + axis, axis)
    return this
  }

  /** Adds sign · n·p, with the outward normal. */
  plusNormalP(sign: number): this {
    const { dim, affineNormals: normals } = this.geometry
    const trace = this.reference.valueOn(this.place)
    for (let axis = 0; axis < dim; axis++) this.addPart(1 + axis, trace, sign * normals[this.place * dim + axis], 0)
    return this
  }

  minusFaceUnknown(unknown: number): this {
    this.faceUnknown = unknown
    return this
  }

  minus(data: Coefficient): this {
    this.data = isZero(data) ? undefined : data
    return this
  }

  private addPart(component: number, operator: number, re: number, im: number): this {
    if (re === 0 && im === 0) return this
    const part = this.parts++
    this.components[part] = component
    this.operators[part] = operator
    this.re[part] = re
    this.im[part] = im
    this.varying[part] = undefined
    return this
  }
}
