import { Basis, basisSize } from './basis.ts'
import { INSIDE, onFace, simplexRule, type Rule } from './quadrature.ts'

/** Operator 0 is the value, 1 + a the derivative along ξ_a, and dim + 1 + f the trace on face f. */
const VALUE = 0

/** The cell itself or one of its faces, with an orthonormal basis and a rule for functions that are not polynomials. */
export interface Domain {
  readonly size: number
  readonly rule: Rule
  /** √weight · φ: `size` numbers for each point of the rule. */
  readonly weightedValues: Float64Array
}

/** Aᵀ B, for row-major matrices with the same rows. */
export function transposeTimes(a: Float64Array, b: Float64Array, rows: number): Float64Array {
  const [height, width] = [a.length / rows, b.length / rows]
  const product = new Float64Array(height * width)
  for (let row = 0; row < rows; row++) {
    for (let i = 0; i < height; i++) {
      const factor = a[row * height + i]
      if (factor !== 0) for (let j = 0; j < width; j++) product[i * width + j] += factor * b[row * width + j]
    }
  }
  return product
}

function weighted(basis: Basis, { points, weights }: Rule): Float64Array {
  return basis.tabulate(points).map((value, index) => value * Math.sqrt(weights[Math.floor(index / basis.size)]))
}

const known = new Map<string, ReferenceCell>()

/**
 * The matrices that take a polynomial's coefficients to those of its derivatives and its traces.
 * All bases are orthonormal in the mean, so on a straight cell every integral is a product of these times a measure.
 */
export class ReferenceCell {
  readonly dim: number
  readonly size: number
  readonly faceSize: number
  /** The polynomials of one degree less, among which every derivative is. */
  readonly derivativeSize: number
  /** Row-major, with `size` columns. */
  readonly operators: readonly Float64Array[]
  private knownGrams?: readonly Float64Array[]
  private readonly domains: readonly Domain[]

  static of(dim: number, order: number): ReferenceCell {
    const key = `${dim} ${order}`
    if (!known.has(key)) known.set(key, new ReferenceCell(dim, order))
    return known.get(key)!
  }

  private constructor(dim: number, order: number) {
    const [basis, faceBasis] = [new Basis(dim, order), new Basis(dim - 1, order)]
    // Four degrees more than products of polynomials need, so that data and errors are integrated well.
    const [rule, faceRule] = [simplexRule(dim, 2 * order + 4), simplexRule(dim - 1, 2 * order + 4)]
    const { size } = basis
    const faceValues = weighted(faceBasis, faceRule)
    const faces = Array.from({ length: dim + 1 }, (_, face) => onFace(faceRule, face))
    const traces = faces.map((face) => transposeTimes(faceValues, weighted(basis, face), face.weights.length))
    const faceMasses = traces.map((trace) => transposeTimes(trace, trace, faceBasis.size))
    // ∂φ_j is orthogonal to φ_i unless i < j, and then φ_j is orthogonal to ∂φ_i: by parts, only two faces remain.
    const derivatives = faceMasses
      .slice(1)
      .map((mass) =>
        mass.map((entry, at) => (Math.floor(at / size) < at % size ? dim * (faceMasses[0][at] - entry) : 0)),
      )
    const identity = new Float64Array(size * size).map((_, at) => (at % (size + 1) === 0 ? 1 : 0))

    this.dim = dim
    this.size = size
    this.faceSize = faceBasis.size
    this.operators = [identity, ...derivatives, ...traces]
    this.derivativeSize = basisSize(dim, order - 1)
    this.domains = [
      { size, rule, weightedValues: weighted(basis, rule) },
      ...faces.map((face) => ({ size: faceBasis.size, rule: face, weightedValues: faceValues })),
    ]
  }

  /** Aᵀ B for each pair of operators on one domain, in the order of `gramIndex`. */
  get grams(): readonly Float64Array[] {
    const [inside, traces] = [this.operators.slice(0, this.dim + 1), this.operators.slice(this.dim + 1)]
    return (this.knownGrams ??= [
      ...inside.flatMap((a) => inside.map((b) => transposeTimes(a, b, this.size))),
      ...traces.map((trace) => transposeTimes(trace, trace, this.faceSize)),
    ])
  }

  domain(place: number): Domain {
    return this.domains[place + 1]
  }

  /** The operator that gives the value inside the cell, or the trace on a face. */
  valueOn(place: number): number {
    return place === INSIDE ? VALUE : this.dim + 1 + place
  }

  gramIndex(a: number, b: number): number {
    const inside = this.dim + 1
    return a < inside ? a * inside + b : inside * inside + a - inside
  }
}
