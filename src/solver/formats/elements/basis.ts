import { BernsteinBasis } from '../../mesh/bernstein.ts'
import { degreeOfMode, modeAt, supportOf } from '../../mesh/hierarchy.ts'
import { inverted, multiply } from '../../mesh/matrix.ts'
import { cornerPlaces, type ElementType, type Place } from './type.ts'
import { PYRAMID, type ElementShape } from '../shapes.ts'

const snapped = (value: number): number => (Math.abs(value) < 1e-12 ? 0 : value)
const simplex = (...ξ: number[]): number[] => [ξ.reduce((rest, value) => rest - value, 1), ...ξ].map(snapped)
const isPyramid = ({ corners }: ElementShape): boolean => corners === PYRAMID.corners

/**
 * Every shape is a product of simplices, and these are a point's barycentric coordinates in each. Those of a pyramid
 * are the ones in the square that is level with the point.
 */
function factorsAt(shape: ElementShape, [x, y, z]: Place): number[][] {
  const { dim, corners } = shape
  if (corners === dim + 1) return [dim === 2 ? simplex(x, y) : simplex(x, y, z)]
  if (isPyramid(shape)) return [x, y].map((ξ) => simplex(snapped(1 - z) === 0 ? 0 : ξ / (1 - z)))
  return corners === 6 ? [simplex(x, y), simplex(z)] : [x, y, z].slice(0, dim).map((ξ) => simplex(ξ))
}

const productOfModes = (indices: number[][], factors: number[][]): number =>
  indices.reduce((product, own, factor) => product * modeAt(own, factors[factor]), 1)

/** The share of each corner in a point of the first-order element. */
export function cornerWeights(shape: ElementShape, place: Place): number[] {
  const factors = factorsAt(shape, place)
  const weights = cornerPlaces(shape).map((corner) => productOfModes(factorsAt(shape, corner), factors))
  return isPyramid(shape) ? weights.map((weight) => snapped(weight * (1 - place[2]))).with(4, place[2]) : weights
}

/** The corners of the edge, face or inside that a point lies in, one bit each. */
export const partAt = (shape: ElementShape, place: Place): number => supportOf(cornerWeights(shape, place))

/** For each coordinate of a node, its rank from 1 among those of its fellows, or 0 where it is zero. */
const ranksOf = (own: number[], fellows: number[][]): number[] =>
  own.map((value, at) => {
    const lower = fellows.map((other) => Math.round(1e6 * other[at])).filter((other) => other <= 1e6 * value + 1)
    return value === 0 ? 0 : new Set(lower).size
  })

interface Mode {
  /** The degree along each factor. */
  readonly degrees: number[]
  readonly at: (place: Place) => number
}

/** The mode that a node brings, given all the nodes in its part. */
function modeOf(shape: ElementShape, place: Place, fellows: readonly Place[]): Mode {
  const ranked = (coordinates: (at: Place) => number[]): number[] =>
    ranksOf(coordinates(place), fellows.map(coordinates))
  if (!isPyramid(shape)) {
    const indices = factorsAt(shape, place).map((_, factor) => ranked((at) => factorsAt(shape, at)[factor]))
    return { degrees: indices.map(degreeOfMode), at: (at) => productOfModes(indices, factorsAt(shape, at)) }
  }
  if (place[2] > 0 && partAt(shape, place) !== 0b11111) {
    const indices = ranked((at) => cornerWeights(shape, at))
    return { degrees: [degreeOfMode(indices)], at: (at) => modeAt(indices, cornerWeights(shape, at)) }
  }
  // A mode of the base, which fades towards the apex.
  const indices = [0, 1].map((axis) => ranked((at) => [snapped(1 - at[2] - at[axis]), snapped(at[axis])]))
  const degrees = indices.map(degreeOfMode)
  const [level] = ranked((at) => [at[2]])
  return {
    degrees,
    at: (at) => productOfModes(indices, factorsAt(shape, at)) * (1 - at[2]) ** Math.max(...degrees) * at[2] ** level,
  }
}

/**
 * Interpolates the nodes of an element of any type. Each edge, face and inside gets as many modes as it has nodes,
 * which gives the usual Lagrange elements, the serendipity ones, and all that lie between.
 */
export class ElementBasis {
  readonly shape: ElementType
  /** Of all the nodes. */
  readonly places: readonly Place[]
  /** The part that each node lies in, as `partAt` gives it. */
  readonly parts: readonly number[]
  private readonly modes: readonly Mode[]
  private inverse?: Float64Array

  constructor(shape: ElementType, further: readonly Place[]) {
    this.shape = shape
    this.places = [...cornerPlaces(shape), ...further]
    this.parts = this.places.map((place) => partAt(shape, place))
    const byPart = Map.groupBy(this.places, (_, node) => this.parts[node])
    this.modes = this.places.map((place, node) => modeOf(shape, place, byPart.get(this.parts[node])!))
  }

  /**
   * The order of the simplices that take its place. A quadrilateral's map has twice the element's order along the
   * diagonal, but what lies more than two above that order is far smaller than the element's own error.
   */
  get simplexOrder(): number {
    const { modes, parts, shape } = this
    const onFaces = modes.filter((_, node) => shape.dim === 2 || parts[node] !== 2 ** shape.corners - 1)
    const order = Math.max(...modes.flatMap(({ degrees }) => degrees))
    const alongDiagonals = onFaces.map(({ degrees }) => {
      const [first, second = 0] = degrees.toSorted((a, b) => b - a)
      return first + second
    })
    return Math.min(Math.max(order, ...alongDiagonals), order + 2)
  }

  /** The share of each node in each of some points, a row a point. */
  weightsAt(places: readonly Place[]): Float64Array {
    if (this.shape.isBezier) return this.bernsteinAt(places)
    const size = this.places.length
    this.inverse ??= inverted(this.modesAt(this.places), size)
    return multiply(this.modesAt(places), this.inverse, size)
  }

  private bernsteinAt(places: readonly Place[]): Float64Array {
    const order = Math.max(...this.modes.flatMap(({ degrees }) => degrees))
    const powers = this.places.map((node) =>
      factorsAt(this.shape, node).map((λ) => λ.map((share) => Math.round(share * order))),
    )
    const weightsAt = (place: Place): number[] => {
      const factors = factorsAt(this.shape, place)
      const bases = factors.map(({ length }) => BernsteinBasis.of(length - 1, order))
      const values = bases.map((basis, factor) => basis.evaluate(factors[factor]))
      return powers.map((own) =>
        bases.reduce((product, { nodal }, at) => product * values[at][nodal.nodeOf(own[at])], 1),
      )
    }
    return Float64Array.from(places.flatMap(weightsAt))
  }

  private modesAt(places: readonly Place[]): Float64Array {
    return Float64Array.from(places.flatMap((place) => this.modes.map(({ at }) => at(place))))
  }
}
