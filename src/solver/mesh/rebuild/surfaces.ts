// Rebuilds the walls of a 3D mesh: its smooth segments, and the rims between them.
import type { Mesh } from '../mesh.ts'
import { between, cross, distance, norm, unit, type Vector } from '../vector.ts'
import { bulgeOver, onArc, type Curve } from './arc.ts'
import { faceKey, type Projection, type WallShape } from './blend.ts'
import { rebuildCurves } from './curves.ts'
import { freeForm } from './free-form.ts'
import { ImplicitSurface } from './implicit.ts'
import { CONVINCING_VERTICES, fitQuadric, innerVertices, isSphere } from './quadrics.ts'
import { segmentsOf, type Segment } from './segments.ts'
import { facetOf, Surface } from './surface.ts'
import type { Walls } from './walls.ts'

/** Surfaces that meet at a smaller sine than this do not fix the line where they meet. */
const GRAZING = 0.15
/** A vertex with this many facets round it, and no other within the rim, is the tip of a cone. */
const TIP_FACETS = 7
/** Gmsh's coarsest sphere has this many vertices. */
const FEWEST_OF_BALL = 9
/** An edge that bulges by less than this share of its length is straight. */
const STRAIGHT = 1e-9

/** What a segment's facets stand for. With `faceted`, nothing but themselves. */
type Model = { plane: ImplicitSurface } | { quadric: ImplicitSurface } | 'free' | 'faceted'

function modelOf(surface: Surface, { kind, facets }: Segment, rims: ReadonlyMap<number, Curve>): Model {
  const [first] = facets
  if (kind === 'flat') {
    const largest = facets.reduce((a, b) => (surface.heightOver(3 * b) > surface.heightOver(3 * a) ? b : a), first)
    const origin = surface.pointAt(surface.corners[3 * largest])
    return { plane: new ImplicitSurface(origin, surface.normals[largest], surface.lengthOf(3 * largest)) }
  }
  if (kind === 'quadric') return { quadric: fitQuadric(surface, facets) }
  // A few faces at shallow angles, with straight edges all round, are a polyhedron's.
  const border = surface.borderOf(facets)
  const curved = border.filter((ridge) => rims.has(surface.keyOf(ridge)))
  const vertices = surface.verticesOf(facets).length
  const isBall =
    border.length === 0 && vertices >= FEWEST_OF_BALL && vertices < CONVINCING_VERTICES && isSphere(surface, facets)
  if (curved.length === 0 && vertices < CONVINCING_VERTICES && !isBall) return 'faceted'
  if (kind === 'free') return 'free'
  const inner = innerVertices(surface, facets).length
  const isRuled = inner === 0 || (inner === 1 && facets.length >= TIP_FACETS && facets.length === border.length)
  const onRims = curved.map((ridge) => rims.get(surface.keyOf(ridge))!(1 / 2))
  return { quadric: fitQuadric(surface, facets, { onRims, rings: isRuled ? curved : [] }) }
}

/**
 * The curve that `project` makes of an edge. Without a first guess it starts from the arc through the projected middle,
 * along which the points are evenly spaced. Undefined if it is straight, or too far from the edge to be believed.
 */
function projectedCurve(
  [a, b]: Vector[],
  project: (point: Vector, t: number) => Vector,
  guess?: Curve,
): Curve | undefined {
  const centre = between(a, b, 1 / 2)
  const middle = project(guess?.(1 / 2) ?? centre, 1 / 2)
  const gap = distance(middle, centre) / distance(a, b)
  if (!(gap < 1 / 2)) return guess
  const isStraight = gap < STRAIGHT && distance(project(between(a, b, 1 / 4), 1 / 4), between(a, b, 1 / 4)) < STRAIGHT * distance(a, b) // prettier-ignore
  if (isStraight) return undefined
  const bulge = bulgeOver(a, b, middle)
  return (t) => project(guess?.(t) ?? onArc(a, b, bulge, t), t)
}

export function shapeOfSurfaces(mesh: Mesh, { sides, labels }: Walls, rounding: number, order: number): WallShape {
  const surface = new Surface(mesh, sides, rounding)
  const segments = segmentsOf(surface)
  const segmentOf = new Int32Array(surface.count)
  segments.forEach(({ facets }, segment) => facets.forEach((facet) => (segmentOf[facet] = segment)))
  const segmentAt = (ridge: number): number => segmentOf[facetOf(ridge)]
  // The border of a group is a rim too: a round piston in a flat baffle has no other.
  const isRim = ([a, b, third]: number[]): boolean =>
    b === undefined || third !== undefined || segmentAt(a) !== segmentAt(b) || labels[facetOf(a)] !== labels[facetOf(b)]
  const rimEdges = [...surface.ridgesByEdge.values()].filter(isRim).map(([ridge]) => surface.endsOf(ridge))
  const rims = rebuildCurves(mesh, rimEdges, rounding)
  const models = segments.map((segment) => modelOf(surface, segment, rims))
  const onFreeForm = freeForm(surface, segmentOf, rims, order)

  function curveOf(ridges: number[], guess: Curve | undefined): Curve | undefined {
    const around = [...new Set(ridges.map((ridge) => models[segmentAt(ridge)]))]
    if (around.includes('faceted')) return undefined
    const known = around.filter((model) => typeof model === 'object')
    const planes = known.flatMap((model) => ('plane' in model ? [model.plane] : []))
    const quadrics = known.flatMap((model) => ('quadric' in model ? [model.quadric] : []))
    if (planes.length > 1 || (!guess && planes.length === around.length)) return undefined
    const line = surface.lineOf(ridges[0])
    const [first, ...others] = [...planes, ...quadrics]
    if (!first) {
      if (guess || around.length > 1 || new Set(ridges.map(segmentAt)).size > 1) return guess
      const [ridge] = ridges
      const weightsAt = (t: number): number[] => [1 - t, t].toSpliced(ridge % 3, 0, 0)
      return projectedCurve(line, (point, t) => onFreeForm(facetOf(ridge), point, weightsAt(t)))
    }
    const normalOf = (own: ImplicitSurface, point: Vector): Vector => unit(own.evaluate(point).gradient)
    const second = others.find((other) =>
      line.every((point) => norm(cross(normalOf(first, point), normalOf(other, point))) > GRAZING),
    )
    return projectedCurve(line, (point) => first.project(point, second), guess)
  }

  const curves = new Map<number, Curve>()
  for (const [key, ridges] of surface.ridgesByEdge) {
    const curve = curveOf(ridges, rims.get(key))
    if (curve) curves.set(key, curve)
  }
  const projections = new Map<string, Projection>()
  segmentOf.forEach((segment, facet) => {
    const model = models[segment]
    if (model === 'faceted' || (model !== 'free' && 'plane' in model)) return
    projections.set(faceKey(surface.cornersOf(facet)), (point, barycentric) =>
      model === 'free' ? onFreeForm(facet, point, barycentric) : model.quadric.project(point),
    )
  })
  return { curves, projections }
}
