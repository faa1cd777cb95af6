// Finds the facets whose vertices lie on one quadric: a sphere, a cylinder, a cone or an ellipsoid. A mesher puts its
// vertices on the true surface, so such a patch ends exactly at its edge, however shallow that is.
import { NONE } from '../topology.ts'
import { between, cross, distance, dot, minus, norm, plus, unit, type Vector } from '../vector.ts'
import { angleBetween } from './arc.ts'
import { fit, ImplicitSurface, termsUpTo, type Equation } from './implicit.ts'
import { LARGEST_CREASE, USUAL_CREASE } from './limits.ts'
import { facetOf, ridgesOfFacet, type Surface } from './surface.ts'

const QUADRIC = termsUpTo(2)
/** Nine points settle a quadric, so a few more show that it is no accident. */
export const CONVINCING_VERTICES = 13
const MOST_FITTED_FACETS = 300
const PREFERENCE = 1e-4
/** A vertex lies on a quadric if it misses by less than this share of the facets' size, and no more than rounding. */
const NEAR = 2e-3
/** The misses that a patch takes in as it grows, over the mean of those so far, and at the least over a facet's size. */
const [SPREAD, EXACT] = [10, 1e-6]
/** What lies beyond a true patch misses its quadric by this many times what is taken in. */
const CLEAR = 20
/** The most that a facet may tilt against the surface at a corner, in radians. Gmsh spans a pipe with such facets. */
const STEEPEST = 1.5

const ROUND = 0.01

const centreOf = (surface: Surface, facet: number): Vector => {
  const [a, b, c] = surface.cornersOf(facet).map((vertex) => surface.pointAt(vertex))
  return between(a, between(b, c, 1 / 2), 2 / 3)
}

/** On a sphere, and on a strip of a cylinder, the normal at a facet's circumcentre is the facet's own. */
function levelAtCircumcentre(surface: Surface, quadric: ImplicitSurface, facet: number): Equation[] {
  const [a, b, c] = surface.cornersOf(facet).map((vertex) => surface.pointAt(vertex))
  const [u, v] = [minus(b, a), minus(c, a)]
  const normal = cross(u, v)
  const offset = plus(plus([0, 0, 0], cross(normal, u), dot(v, v)), cross(v, normal), dot(u, u))
  const centre = plus(a, offset, Math.min(0.5 / dot(normal, normal), Math.max(norm(u), norm(v)) / norm(offset)))
  return [u, cross(normal, u)].map((direction) => [quadric.slopesAt(centre, unit(direction)), PREFERENCE])
}

/** The surface does not bend along the line that leaves the middle of a ridge at right angles. */
function straightFrom(surface: Surface, quadric: ImplicitSurface, ridge: number, isFitted: boolean): Equation {
  const [a, b] = surface.lineOf(ridge)
  const middle = between(a, b, 1 / 2)
  const direction = isFitted
    ? unit(cross(quadric.evaluate(quadric.project(middle)).gradient, minus(b, a)))
    : surface.inwardFrom(ridge)
  const near = quadric.slopesAt(middle, direction)
  const far = quadric.slopesAt(plus(middle, direction, surface.heightOver(ridge)), direction)
  return [far.map((slope, at) => slope - near[at]), PREFERENCE]
}

/** What chooses among the quadrics through too few vertices. */
interface Hints {
  /** Points of the rebuilt rims. */
  readonly onRims?: readonly Vector[]
  /** The ridges of rings that are joined by straight lines, as on a cylinder or a cone. */
  readonly rings?: readonly number[]
}

export function fitQuadric(surface: Surface, facets: readonly number[], hints: Hints = {}): ImplicitSurface {
  const { onRims = [], rings = [] } = hints
  const stride = Math.ceil(facets.length / MOST_FITTED_FACETS)
  const sample = facets.filter((_, at) => at % stride === 0)
  const points = surface.verticesOf(sample).map((vertex) => surface.pointAt(vertex))
  const origin = centreOf(surface, facets[0])
  const scale = Math.max(...points.map((point) => distance(point, origin)))
  const quadric = new ImplicitSurface(origin, surface.normals[facets[0]], scale, QUADRIC)
  const equations = points.map((point): Equation => [quadric.valuesAt(point), 1])
  const throughRims = onRims.map((point): Equation => [quadric.valuesAt(point), 100 * PREFERENCE])
  for (const isFitted of rings.length > 0 ? [false, true, true, true] : [false]) {
    const preferences =
      rings.length > 0
        ? rings.map((ridge) => straightFrom(surface, quadric, ridge, isFitted))
        : sample.flatMap((facet) => levelAtCircumcentre(surface, quadric, facet))
    fit(quadric, equations, [...preferences, ...throughRims], [], 3)
  }
  return quadric
}

const sizeOf = (surface: Surface, facet: number): number =>
  Math.max(...ridgesOfFacet(facet).map((ridge) => surface.lengthOf(ridge)))

const missOf = (surface: Surface, quadric: ImplicitSurface, vertex: number): number =>
  quadric.distanceTo(surface.pointAt(vertex))

/** The root mean square of the vertices' misses, or Infinity if it is more than their rounding explains. */
function meanMiss(surface: Surface, quadric: ImplicitSurface, facets: readonly number[]): number {
  const vertices = surface.verticesOf(facets)
  const miss = Math.sqrt(vertices.reduce((sum, at) => sum + missOf(surface, quadric, at) ** 2, 0) / vertices.length)
  return miss <= Math.min(surface.rounding, NEAR * surface.heightOver(3 * facets[0])) ? miss : Infinity
}

/** How far a facet tilts against the surface at its corners. The worst is left out, as it may be the tip of a cone. */
function tiltOf(surface: Surface, quadric: ImplicitSurface, facet: number): number {
  const tilts = surface.cornersOf(facet).map((vertex) => {
    const { gradient } = quadric.evaluate(surface.pointAt(vertex))
    return norm(gradient) < 1e-2 ? Math.PI : angleBetween(gradient, surface.normals[facet])
  })
  return tilts.sort((a, b) => a - b)[1]
}

/** Whether most facets share their plane with a neighbour, as in an extruded or a revolved mesh. */
const isStructured = ({ facetsByPlane, planes }: Surface, facets: readonly number[]): boolean =>
  facets.filter((facet) => facetsByPlane[planes[facet]].length > 1).length > 0.8 * facets.length

/** The edges of a hexagonal prism, or of a chamfered box, lie on a cylinder too, but its faces are too wide for facets. */
export function isPrism(surface: Surface, quadric: ImplicitSurface, facets: readonly number[]): boolean {
  if (!isStructured(surface, facets)) return false
  const { planes, twins, normals } = surface
  const border = new Set(surface.borderOf(facets))
  const creases = facets
    .flatMap(ridgesOfFacet)
    .filter((ridge) => !border.has(ridge) && planes[facetOf(ridge)] !== planes[facetOf(twins[ridge])])
  const wide = creases.filter((ridge) => {
    const { gradient } = quadric.evaluate(between(...surface.lineOf(ridge), 1 / 2))
    const tilt = Math.atan2(dot(gradient, surface.inwardFrom(ridge)), dot(gradient, normals[facetOf(ridge)]))
    return Math.abs(tilt) > USUAL_CREASE / 2
  })
  return 3 * wide.length > creases.length
}

export const liesOn = (surface: Surface, quadric: ImplicitSurface, facets: readonly number[]): boolean =>
  meanMiss(surface, quadric, facets) < Infinity && facets.every((facet) => tiltOf(surface, quadric, facet) < STEEPEST)

/** The vertices of some facets that are not on their border. */
export function innerVertices(surface: Surface, facets: readonly number[]): number[] {
  const border = new Set(surface.borderOf(facets).flatMap((ridge) => surface.endsOf(ridge)))
  return surface.verticesOf(facets).filter((vertex) => !border.has(vertex))
}

/** Whether facets close round at least one vertex, and lie on a sphere: then the gradient changes as the position does. */
export function isSphere(surface: Surface, facets: readonly number[]): boolean {
  if (innerVertices(surface, facets).length === 0 || isStructured(surface, facets)) return false
  const quadric = fitQuadric(surface, facets)
  const isRound = (ridge: number): boolean => {
    const [a, b] = surface.lineOf(ridge)
    const change = minus(quadric.evaluate(b).gradient, quadric.evaluate(a).gradient)
    return norm(cross(unit(change), unit(minus(b, a)))) < ROUND
  }
  return liesOn(surface, quadric, facets) && facets.flatMap(ridgesOfFacet).every(isRound)
}

/** Any three rings of vertices round an axis lie on a quadric, and so do any five parallel rows. */
function isConvincing(surface: Surface, facets: readonly number[]): boolean {
  const inner = innerVertices(surface, facets)
  if (isStructured(surface, facets)) {
    const isInner = new Set(inner)
    const core = facets.filter((facet) => surface.cornersOf(facet).every((vertex) => isInner.has(vertex)))
    return new Set(facets.map((facet) => surface.planes[facet])).size > 6 && innerVertices(surface, core).length > 0
  }
  if (inner.length < 4) return false
  const offsets = inner.map((vertex) => minus(surface.pointAt(vertex), surface.pointAt(inner[0])))
  const longest = (vectors: Vector[]): Vector => vectors.reduce((a, b) => (norm(b) > norm(a) ? b : a))
  const along = longest(offsets)
  const normal = unit(longest(offsets.map((offset) => cross(along, offset))))
  return offsets.some((offset) => Math.abs(dot(offset, normal)) > 2 * surface.rounding)
}

/** Takes in the free facets that lie on a seed's quadric. `isTrue` is false if that only happens to fit for a while. */
function grow(
  surface: Surface,
  seed: number[],
  isFree: (ridge: number) => boolean,
): { facets: number[]; isTrue: boolean } {
  const beyond = (ridge: number): number => surface.corners[surface.twins[ridge]]
  for (let facets = seed; ;) {
    const quadric = fitQuadric(surface, facets)
    if (!liesOn(surface, quadric, facets)) return { facets, isTrue: false }
    const reach = Math.max(SPREAD * meanMiss(surface, quadric, facets), EXACT * sizeOf(surface, seed[0]))
    const within = (limit: number): number[] => [
      ...surface.walk(
        facets,
        (ridge) =>
          isFree(ridge) &&
          missOf(surface, quadric, beyond(ridge)) <= limit &&
          tiltOf(surface, quadric, facetOf(surface.twins[ridge])) < STEEPEST,
      ),
    ]
    let grown = within(reach)
    if (grown.length === facets.length) {
      // Rounded vertices make a small patch's quadric drift beyond it, so near misses are tried as well.
      grown = within(CLEAR * reach)
      const isBetter = grown.length > facets.length && meanMiss(surface, fitQuadric(surface, grown), grown) < reach / 2
      if (!isBetter) {
        const isClear = 4 * (grown.length - facets.length) <= surface.borderOf(facets).filter(isFree).length
        return { facets, isTrue: isClear && isConvincing(surface, facets) && !isPrism(surface, quadric, facets) }
      }
    }
    facets = grown
  }
}

/** Yields the patches among the facets that are not taken. The caller marks each as taken. */
export function* quadricPatches(surface: Surface, isTaken: (facet: number) => boolean): Generator<number[]> {
  const isFree = (ridge: number): boolean => surface.twins[ridge] !== NONE && !isTaken(facetOf(surface.twins[ridge]))
  const isTried = new Uint8Array(surface.count)
  for (let first = 0; first < surface.count; first++) {
    if (isTried[first] || isTaken(first)) continue
    const seed: number[] = []
    const vertices = new Set<number>()
    for (const facet of surface.walk([first], (ridge) => isFree(ridge) && surface.bends[ridge] <= LARGEST_CREASE)) {
      seed.push(facet)
      for (const vertex of surface.cornersOf(facet)) vertices.add(vertex)
      if (vertices.size >= CONVINCING_VERTICES) break
    }
    if (vertices.size < CONVINCING_VERTICES) continue
    const { facets, isTrue } = grow(surface, seed, isFree)
    if (isTrue) yield facets
    // A seed that lies across an edge says little about the facets at its rim.
    for (const facet of facets === seed ? seed.slice(0, 4) : facets) isTried[facet] = 1
  }
}
