import type { CellMap } from '../mesh/cell-map.ts'
import { INSIDE } from '../element/quadrature.ts'
import type { ReferenceCell } from '../element/reference-cell.ts'
import { isZero, type Coefficient } from '../problem/coefficient.ts'
import { U } from '../space/field.ts'
import { areaFactor, fluxScale, gradientFactor, VOLUME, type ShapeFactor } from './pull-back.ts'

/** The most parts of one residual: in 3D, ∇·p has nine and kκu one more. */
export const MOST_PARTS = 12
export const NO_FACE_UNKNOWN = -1

/**
 * One scalar residual on a cell or on one of its faces:
 * Σ coefficient · operator · component, less a face unknown, less the data. J holds weight · its mean square.
 * In a curved cell it is pulled back as ./pull-back.ts says, so the same calls state it for any cell.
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
  /** A further factor that the cell's shape puts on a part. Such parts are of u, and have the same coefficient. */
  readonly shapes: (ShapeFactor | undefined)[] = Array.from({ length: MOST_PARTS })
  isShaped = false
  /** 0 for λ_u, 1 for λ_p. Only a residual with constant coefficients may have one. */
  faceUnknown = NO_FACE_UNKNOWN
  data: Coefficient | undefined = undefined
  private readonly area = areaFactor()
  private readonly gradientFactors = [0, 1, 2].map((axis) => [0, 1, 2].map((xi) => gradientFactor(axis, xi + 1)))
  private readonly reference: ReferenceCell
  private readonly map: CellMap

  constructor(reference: ReferenceCell, map: CellMap) {
    this.reference = reference
    this.map = map
  }

  /** Whether a cell that varies takes it by quadrature. */
  get isSampled(): boolean {
    return this.varies || this.isShaped
  }

  start(place: number, weight: number, isOfU = false): this {
    const { map } = this
    this.place = place
    this.isOfU = isOfU
    this.weight = weight * (place === INSIDE ? map.affineMeasure : map.chordMeasure(place))
    this.parts = 0
    this.faceUnknown = NO_FACE_UNKNOWN
    this.data = undefined
    if (this.varies || this.isShaped) this.forgetFactors()
    return this
  }

  /** The factor that the shape puts on the data and on the value of u. Only a flux or its divergence has one. */
  get stretch(): ShapeFactor | undefined {
    return !this.map.isCurved || this.isOfU ? undefined : this.place === INSIDE ? VOLUME : this.area
  }

  plus(coefficient: Coefficient, component: number): this {
    const { constant } = coefficient
    const part = this.parts
    this.addPart(component, this.reference.valueOn(this.place), constant ? constant.re : 1, constant ? constant.im : 0)
    if (!constant) {
      this.varying[part] = coefficient
      this.varies = true
    }
    return this.map.isCurved && this.parts > part ? this.shapeLast(this.stretch) : this
  }

  plusValueOfU(): this {
    return this.addPart(U, this.reference.valueOn(this.place), 1, 0)
  }

  plusDerivativeOfU(axis: number): this {
    if (!this.map.isCurved) return this.plusAffineDerivative(U, axis)
    for (let xi = 1; xi <= this.map.dim; xi++) this.addPart(U, xi, 1, 0).shapeLast(this.gradientFactors[axis][xi - 1])
    return this
  }

  plusDivergenceOfP(): this {
    for (let axis = 0; axis < this.map.dim; axis++) this.plusAffineDerivative(1 + axis, axis)
    return this
  }

  /** Adds sign · n·p, with the outward normal. */
  plusNormalP(sign: number): this {
    const { map, place } = this
    const trace = this.reference.valueOn(place)
    const scale = map.isCurved ? sign * fluxScale(map, place) : sign
    for (let axis = 0; axis < map.dim; axis++)
      this.addPart(1 + axis, trace, scale * map.affineNormals[place * map.dim + axis], 0)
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

  private plusAffineDerivative(component: number, axis: number): this {
    const { dim, gradients } = this.map
    for (let xi = 1; xi <= dim; xi++) this.addPart(component, xi, gradients[xi * dim + axis], 0)
    return this
  }

  private shapeLast(shape: ShapeFactor | undefined): this {
    this.shapes[this.parts - 1] = shape
    if (shape) this.isShaped = true
    return this
  }

  private forgetFactors(): void {
    this.varying.fill(undefined)
    this.shapes.fill(undefined)
    this.varies = this.isShaped = false
  }

  private addPart(component: number, operator: number, re: number, im: number): this {
    if (re === 0 && im === 0) return this
    const part = this.parts++
    this.components[part] = component
    this.operators[part] = operator
    this.re[part] = re
    this.im[part] = im
    return this
  }
}
