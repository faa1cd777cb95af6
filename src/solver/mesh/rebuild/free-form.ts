// Rebuilds a smooth surface of any shape, from a fit round each of its vertices.
import { NONE } from '../topology.ts'
import { distance, plus, unit, type Vector } from '../vector.ts'
import { angleBetween, type Curve } from './arc.ts'
import { fit, ImplicitSurface, termsUpTo, type Equation, type Terms } from './implicit.ts'
import { LARGEST_CREASE } from './limits.ts'
import { facetOf, ridgesOfFacet, type Surface } from './surface.ts'

/** Degree 4 holds a torus, and with it the fillets and bends of round parts. */
const DEGREE = 4
/** A stencil has this many more vertices than the fit has terms, if there are so many. */
const SPARE = 3
/** The facets of a stencil turn no further than this from its centre, in radians. */
const WIDEST = 1.6
/** What holds down the terms that the stencil leaves open. Larger, it blurs the fit; smaller, the fit swings. */
const PENALTY = 1e-4
/** A fit that misses the nearest vertices by this share of their heights over its tangent plane has found no surface. */
const ROUGH = 0.2

interface Fitting {
  readonly surface: Surface
  readonly rims: ReadonlyMap<number, Curve>
  readonly terms: Terms
  /** Whether a ridge is a crease within the segment. */
  crosses(ridge: number): boolean
}

/** The surface through one vertex, from the facets round it. Undefined where they are too rough to stand for one. */
function fitRound({ surface, rims, terms, crosses }: Fitting, vertex: number, fan: number[]) {
  const { normals, twins } = surface
  const origin = surface.pointAt(vertex)
  const normal = unit(fan.reduce((sum: Vector, facet) => plus(sum, normals[facet]), [0, 0, 0]))
  const isNear = (ridge: number): boolean =>
    crosses(ridge) && angleBetween(normals[facetOf(twins[ridge])], normal) < WIDEST
  const vertices = new Set([vertex])
  const onRims: Vector[] = []
  let turn = 0
  for (const facet of surface.walk(fan, isNear)) {
    for (const corner of surface.cornersOf(facet)) vertices.add(corner)
    for (const ridge of ridgesOfFacet(facet)) {
      const rim = crosses(ridge) ? undefined : rims.get(surface.keyOf(ridge))
      if (rim) onRims.push(rim(1 / 2))
    }
    turn = Math.max(turn, angleBetween(normals[facet], normal))
    if (vertices.size > Math.max(terms.length + SPARE, fan.length + 1)) break
  }
  const points = [...vertices].slice(1).map((other) => surface.pointAt(other))
  const nearest = points.slice(0, surface.verticesOf(fan).length - 1)
  const [inner, outer] = [nearest, points].map((own) => Math.max(...own.map((point) => distance(point, origin))))
  const fitted = new ImplicitSurface(origin, normal, outer, terms)
  const heights = Math.max(...nearest.map((point) => fitted.distanceTo(point)))
  const equations = [...points, ...onRims].map((point): Equation => [
    fitted.valuesAt(point),
    Math.min(1, inner / distance(point, origin)) ** 3,
  ])
  // The less a stencil turns, the better the terms of low degree describe it. z is of the size of x² and y².
  const penalties = terms.map(([i, j, k]) => PENALTY * Math.min(1, turn) ** (5 - i - j - k) * 2 ** (i + j + 2 * k - 2))
  fit(fitted, equations, [], penalties, 1)
  return nearest.every((point) => fitted.distanceTo(point) <= ROUGH * heights) ? fitted : undefined
}

/** Gives the projection on to a free-form segment near one of its facets, at some barycentric coordinates in that. */
export function freeForm(surface: Surface, segmentOf: Int32Array, rims: ReadonlyMap<number, Curve>, order: number) {
  const { twins, bends, corners } = surface
  const crosses = (ridge: number): boolean =>
    twins[ridge] !== NONE &&
    segmentOf[facetOf(twins[ridge])] === segmentOf[facetOf(ridge)] &&
    bends[ridge] <= LARGEST_CREASE
  // Without the constant, each fit passes through its own vertex.
  const fitting = { surface, rims, terms: termsUpTo(Math.min(order, DEGREE)).slice(1), crosses }
  /** By the ridge that is opposite the vertex. */
  const fits = new Map<number, ImplicitSurface | undefined>()
  function fitOpposite(ridge: number): ImplicitSurface | undefined {
    if (fits.has(ridge)) return fits.get(ridge)
    const fan = surface.fanOpposite(ridge, crosses)
    const fitted = fitRound(fitting, corners[ridge], fan)
    for (const facet of fan) fits.set(3 * facet + surface.cornersOf(facet).indexOf(corners[ridge]), fitted)
    return fitted
  }
  return (facet: number, point: Vector, barycentric: readonly number[]): Vector =>
    barycentric.reduce(
      (sum: Vector, weight, corner) =>
        weight === 0 ? sum : plus(sum, fitOpposite(3 * facet + corner)?.project(point) ?? point, weight),
      [0, 0, 0],
    )
}
