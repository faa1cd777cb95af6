import { Basis } from '../element/basis.ts'
import { INSIDE } from '../element/quadrature.ts'
import { ReferenceCell } from '../element/reference-cell.ts'
import type { CellMap } from '../mesh/cell-map.ts'
import { CellPoints, onSides, type Points } from '../mesh/cell-points.ts'
import { componentCount, U, type Field } from './field.ts'
import { offsetsOf } from './space.ts'

const bases = new Map<number, Basis>()

function basisOf(dim: number, order: number): Basis {
  if (!bases.has(4 * order + dim)) bases.set(4 * order + dim, new Basis(dim, order))
  return bases.get(4 * order + dim)!
}

/**
 * A field at the same reference points in one cell after another, whatever the cell's shape and order. Results are
 * (re, im) pairs by point, and each is overwritten by the next call of the same method.
 */
export class CellValues extends CellPoints {
  readonly field: Field
  private readonly components: number
  private readonly offsetOf: (cell: number) => number
  private readonly basis: Basis
  /** The basis of the highest order, by point. A lower order's is a prefix of each row. */
  private readonly table: Float64Array
  private readonly results: Partial<Record<'u' | 'all' | 'gradient' | 'divergence', Float64Array>> = {}
  private derivative?: Float64Array

  /** `map` is one of the field's mesh, to share with other points. */
  constructor(field: Field, points: Points, face = INSIDE, map?: CellMap) {
    super(map ?? field.mesh, points, face)
    this.field = field
    this.components = componentCount(field)
    this.offsetOf = offsetsOf(field)
    this.basis = basisOf(field.mesh.dim, field.order)
    this.table = this.basis.tabulate(this.barycentric)
  }

  override replacePoints(barycentric: ArrayLike<number>): this {
    const { basis, table } = this
    for (let point = 0; point < this.count; point++)
      basis.evaluate(barycentric, point * (basis.dim + 1), point === 0 ? table : table.subarray(point * basis.size))
    return super.replacePoints(barycentric)
  }

  u(): Float64Array {
    const out = (this.results.u ??= new Float64Array(2 * this.count))
    return this.evaluate(this.field.coefficients, this.firstOf(U), out, 0, 1)
  }

  /** u and then each component of p, at each point. */
  uAndP(): Float64Array {
    const { dim } = this.map
    const out = (this.results.all ??= new Float64Array(2 * (dim + 1) * this.count))
    for (let component = 0; component <= dim; component++)
      this.evaluate(this.field.coefficients, this.firstOf(component), out, component, dim + 1)
    // p = F p̂ / det F
    const { deformation } = this
    if (deformation) transform(out, 1, dim, deformation.gradients, deformation.determinants)
    return out
  }

  /** The dim components of ∇u at each point. */
  gradientOfU(): Float64Array {
    const { dim } = this.map
    const out = (this.results.gradient ??= new Float64Array(2 * dim * this.count))
    for (let axis = 0; axis < dim; axis++) this.evaluate(this.differentiate(U, axis, true), 0, out, axis, dim)
    const { deformation } = this
    if (deformation) transform(out, 0, dim, deformation.cofactors, deformation.determinants)
    return out
  }

  divergenceOfP(): Float64Array {
    const out = (this.results.divergence ??= new Float64Array(2 * this.count))
    for (let axis = 0; axis < this.map.dim; axis++) this.differentiate(1 + axis, axis, axis === 0)
    this.evaluate(this.derivative!, 0, out, 0, 1)
    const determinants = this.deformation?.determinants
    if (determinants) for (let at = 0; at < out.length; at++) out[at] /= determinants[at >> 1]
    return out
  }

  /**
   * Adds to the cell's coefficients `scale` times the projection of a function, given as `uAndP` gives it. The points
   * must be a rule that is exact for products of the basis. The samples are spoiled.
   */
  addProjection(samples: Float64Array, scale: number): void {
    const { table, count, referenceWeights, components, size, deformation } = this
    const { coefficients } = this.field
    const { dim } = this.map
    const width = table.length / count
    if (deformation) transform(samples, 1, dim, deformation.cofactors, undefined, true)
    for (let component = 0; component < components; component++) {
      for (let index = 0, out = this.firstOf(component); index < size; index++) {
        let re = 0
        let im = 0
        for (let point = 0, at = 2 * component; point < count; point++, at += 2 * (dim + 1)) {
          const factor = scale * referenceWeights[point] * table[point * width + index]
          re += factor * samples[at]
          im += factor * samples[at + 1]
        }
        coefficients[out++] += re
        coefficients[out++] += im
      }
    }
  }

  /** ∫ |u|² over the cell. The points must be a rule, which a straight cell does without. */
  squaredNorm(): number {
    let sum = 0
    if (this.map.isCurved) {
      const [u, weights] = [this.u(), this.weights]
      for (let at = 0; at < u.length; at++) sum += weights[at >> 1] * u[at] ** 2
      return sum
    }
    const { coefficients } = this.field
    for (let at = this.firstOf(U), end = at + 2 * this.size; at < end; at++) sum += coefficients[at] ** 2
    return this.map.affineMeasure * sum
  }

  /** The basis functions of the present cell. */
  private get size(): number {
    return this.offsetOf(this.map.cell + 1) - this.offsetOf(this.map.cell)
  }

  private firstOf(component: number): number {
    if (component >= this.components) throw new RangeError('This field has no p.')
    return 2 * (this.offsetOf(this.map.cell) * this.components + component * this.size)
  }

  /** Writes one polynomial's value at each point, as pair number `slot` of every `stride`. */
  private evaluate(coefficients: Float64Array, first: number, out: Float64Array, slot: number, stride: number) {
    const { table, count, size } = this
    const width = table.length / count
    for (let point = 0, to = 2 * slot; point < count; point++, to += 2 * stride) {
      let re = 0
      let im = 0
      for (let at = point * width, end = at + size, from = first; at < end; at++) {
        re += table[at] * coefficients[from++]
        im += table[at] * coefficients[from++]
      }
      out[to] = re
      out[to + 1] = im
    }
    return out
  }

  /** Sets `derivative` to the coefficients of a component's affine derivative along an axis, or adds them to it. */
  private differentiate(component: number, axis: number, isFirst: boolean): Float64Array {
    const { dim, gradients } = this.map
    const { coefficients, order } = this.field
    const reference = ReferenceCell.of(dim, order)
    const derivative = (this.derivative ??= new Float64Array(2 * reference.size))
    const [first, size] = [this.firstOf(component), this.size]
    if (isFirst) derivative.fill(0)
    for (let xi = 1; xi <= dim; xi++) {
      const [matrix, factor] = [reference.operators[xi], gradients[xi * dim + axis]]
      for (let row = 0; row < Math.min(size, reference.derivativeSize); row++) {
        let re = 0
        let im = 0
        for (let col = row + 1; col < size; col++) {
          re += matrix[row * reference.size + col] * coefficients[first + 2 * col]
          im += matrix[row * reference.size + col] * coefficients[first + 2 * col + 1]
        }
        derivative[2 * row] += factor * re
        derivative[2 * row + 1] += factor * im
      }
    }
    return derivative
  }
}

/** A field at the points of a rule on any side. */
export const sideValues = (field: Field, degree: number): ((side: number) => CellValues) =>
  onSides(field.mesh, degree, (rule, face) => new CellValues(field, rule, face))

/** v ← M v / divisor at each point, or with Mᵀ. The point's complex vector follows `skipped` other pairs. */
function transform(
  values: Float64Array,
  skipped: number,
  dim: number,
  matrices: Float64Array,
  divisors: Float64Array | undefined,
  isTransposed = false,
): void {
  const [down, across] = isTransposed ? [1, 3] : [3, 1]
  for (let point = 0; 9 * point < matrices.length; point++) {
    for (let part = 0, first = 2 * (point * (skipped + dim) + skipped); part < 2; part++, first++) {
      const x = values[first]
      const y = values[first + 2]
      const z = dim === 3 ? values[first + 4] : 0
      for (let row = 0, at = 9 * point; row < dim; row++, at += down)
        values[first + 2 * row] =
          (matrices[at] * x + matrices[at + across] * y + matrices[at + 2 * across] * z) / (divisors?.[point] ?? 1)
    }
  }
}
