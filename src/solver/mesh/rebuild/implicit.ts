// Surfaces that are the zeros of a polynomial, and their fit to points.
import { AXES, cross, dot, mainAxis, minus, norm, plus, times, unit, type Vector } from '../vector.ts'

/** The powers of x, y and z in each term. */
export type Terms = readonly (readonly [number, number, number])[]

/** Every term up to a degree but z, whose coefficient is fixed at 1. */
export function termsUpTo(degree: number): Terms {
  const terms: [number, number, number][] = []
  for (let sum = 0; sum <= degree; sum++)
    for (let z = 0; z <= sum; z++)
      for (let y = 0; y <= sum - z; y++) if (sum !== 1 || z !== 1) terms.push([sum - y - z, y, z])
  return terms
}

const HIGHEST_DEGREE = 5
const MOST_NEWTON_STEPS = 12
/** The powers of the three coordinates of one point. */
const powers = AXES.map(() => new Float64Array(HIGHEST_DEGREE + 1).fill(1))

/** The surface z + Σ cᵢ · termᵢ = 0, in coordinates whose origin is near it and whose z is nearly its normal. */
export class ImplicitSurface {
  readonly terms: Terms
  readonly coefficients: Float64Array
  private readonly origin: Vector
  private readonly axes: readonly Vector[]
  /** The unit of the coordinates. */
  private readonly scale: number

  /** With no terms, or before it is fitted, it is the plane through `origin`. */
  constructor(origin: Vector, normal: Vector, scale: number, terms: Terms = []) {
    const first = unit(cross(normal, AXES[(mainAxis(normal) + 1) % 3]))
    this.origin = origin
    this.axes = [first, cross(normal, first), normal]
    this.scale = scale
    this.terms = terms
    this.coefficients = new Float64Array(terms.length)
  }

  /** The polynomial at a point: each term's value, and last that of z. */
  valuesAt(point: Vector): Float64Array {
    const [x, y, z] = this.powersAt(point)
    const row = new Float64Array(this.terms.length + 1)
    this.terms.forEach((term, at) => (row[at] = x[term[0]] * y[term[1]] * z[term[2]]))
    row[this.terms.length] = z[1]
    return row
  }

  /** The same for its derivative along a unit vector. */
  slopesAt(point: Vector, direction: Vector): Float64Array {
    const [x, y, z] = this.powersAt(point)
    const [u, v, w] = this.axes.map((axis) => dot(axis, direction))
    const row = new Float64Array(this.terms.length + 1)
    this.terms.forEach(([i, j, k], at) => {
      if (i > 0) row[at] += u * i * x[i - 1] * y[j] * z[k]
      if (j > 0) row[at] += v * j * x[i] * y[j - 1] * z[k]
      if (k > 0) row[at] += w * k * x[i] * y[j] * z[k - 1]
    })
    row[this.terms.length] = w
    return row
  }

  /** The polynomial and its gradient, scaled so that near the origin they are a distance and a unit normal. */
  evaluate(point: Vector): { value: number; gradient: Vector } {
    const { terms, coefficients, axes } = this
    const [x, y, z] = this.powersAt(point)
    let value = z[1]
    let u = 0
    let v = 0
    let w = 1
    for (let at = 0; at < terms.length; at++) {
      const i = terms[at][0]
      const j = terms[at][1]
      const k = terms[at][2]
      const c = coefficients[at]
      value += c * x[i] * y[j] * z[k]
      if (i > 0) u += c * i * x[i - 1] * y[j] * z[k]
      if (j > 0) v += c * j * x[i] * y[j - 1] * z[k]
      if (k > 0) w += c * k * x[i] * y[j] * z[k - 1]
    }
    return { value: value * this.scale, gradient: plus(plus(times(axes[0], u), axes[1], v), axes[2], w) }
  }

  /** To first order. The floor on the gradient keeps it finite at the tip of a cone. */
  distanceTo(point: Vector): number {
    const { value, gradient } = this.evaluate(point)
    return Math.abs(value) / Math.max(norm(gradient), 0.05)
  }

  /** A point of the surface near the given one, by Newton's method. With `other`, a point of both surfaces. */
  project(point: Vector, other?: ImplicitSurface): Vector {
    for (let count = 0; count < MOST_NEWTON_STEPS; count++) {
      const own = this.evaluate(point)
      let step = times(own.gradient, -own.value / (dot(own.gradient, own.gradient) || 1))
      if (other) {
        const { value, gradient } = other.evaluate(point)
        const along = cross(cross(own.gradient, gradient), own.gradient)
        step = plus(step, along, -(value + dot(gradient, step)) / (dot(gradient, along) || 1))
      }
      point = plus(point, step)
      if (norm(step) < 1e-8 * this.scale) break
    }
    return point
  }

  private powersAt(point: Vector): Float64Array[] {
    const offset = minus(point, this.origin)
    for (let axis = 0; axis < 3; axis++) {
      const coordinate = dot(offset, this.axes[axis]) / this.scale
      for (let power = 1; power <= HIGHEST_DEGREE; power++) powers[axis][power] = powers[axis][power - 1] * coordinate
    }
    return powers
  }
}

/** A row as `valuesAt` gives it, which should come to zero, and how much that matters. */
export type Equation = readonly [row: Float64Array, weight: number]

/**
 * Sets a surface's coefficients by least squares. `preferences` and `penalties` (one for each coefficient) settle what
 * the equations leave open. Each further round takes away more of their pull on what the equations do settle.
 */
export function fit(
  { coefficients }: ImplicitSurface,
  equations: readonly Equation[],
  preferences: readonly Equation[],
  penalties: readonly number[],
  rounds: number,
): void {
  const size = coefficients.length
  const matrix = new Float64Array(size * size)
  const all = [...equations, ...preferences]
  penalties.forEach((penalty, at) => (matrix[at * size + at] = penalty ** 2))
  for (const [row, weight] of all) {
    for (let i = 0; i < size; i++) {
      const factor = weight * weight * row[i]
      for (let j = 0; j <= i; j++) matrix[i * size + j] += factor * row[j]
    }
  }
  factorise(matrix, size)
  coefficients.fill(0)
  for (let round = 0; round < rounds; round++) {
    const change = new Float64Array(size)
    for (const [row, weight] of round === 0 ? all : equations) {
      let residual = row[size]
      for (let at = 0; at < size; at++) residual += row[at] * coefficients[at]
      for (let at = 0; at < size; at++) change[at] -= weight * weight * residual * row[at]
    }
    substitute(matrix, change).forEach((part, at) => (coefficients[at] += part))
  }
}

/** Cholesky's factor, in place. A pivot that rounding has wiped out leaves its coefficient at zero. */
function factorise(matrix: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = matrix[i * size + j]
      for (let k = 0; k < j; k++) sum -= matrix[i * size + k] * matrix[j * size + k]
      if (j < i) matrix[i * size + j] = sum / matrix[j * size + j]
      else matrix[i * size + i] = sum > 1e-15 * matrix[i * size + i] ? Math.sqrt(sum) : Infinity
    }
  }
}

function substitute(factor: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < i; k++) vector[i] -= factor[i * size + k] * vector[k]
    vector[i] /= factor[i * size + i]
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let k = i + 1; k < size; k++) vector[i] -= factor[k * size + i] * vector[k]
    vector[i] /= factor[i * size + i]
  }
  return vector
}
