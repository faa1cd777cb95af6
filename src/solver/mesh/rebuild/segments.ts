// Divides the walls of a 3D mesh into smooth pieces.
import { NONE } from '../topology.ts'
import { cross, dot, minus, norm, unit } from '../vector.ts'
import { KINK_RATIO, LARGEST_CREASE, USUAL_CREASE, WIDTH_RATIO } from './limits.ts'
import { CONVINCING_VERTICES, fitQuadric, isPrism, isSphere, liesOn, quadricPatches } from './quadrics.ts'
import { facetOf, ridgesOfFacet, type Surface } from './surface.ts'

export interface Segment {
  /** A `free` one is smooth but no quadric. A `likely` one lies on a quadric, but has too few vertices to prove it. */
  readonly kind: 'flat' | 'quadric' | 'likely' | 'free'
  readonly facets: readonly number[]
}

/** A point is on a line if it is this much nearer to it than the facets are wide. */
const CLOSE = 0.02
/** Where an arc meets its tangent it bends by half as much as it does within. */
const TANGENT_SHARE = 0.6
/** Fewer facets than this share a plane by chance. */
const FEWEST_OF_FLAT_FACE = 4

/** Whether all of some vertices lie on the line of a ridge, or on one other line. */
function lieOnTwoLines(surface: Surface, vertices: number[], ridge: number): boolean {
  const slack = CLOSE * surface.heightOver(ridge)
  const [first, ...others] = vertices
    .filter((vertex) => surface.heightOver(ridge, vertex) > slack)
    .map((vertex) => surface.pointAt(vertex))
  const offsets = others.map((point) => minus(point, first)).sort((a, b) => norm(b) - norm(a))
  return offsets.every((offset) => norm(cross(unit(offsets[0]), offset)) <= slack)
}

/** A strip of a faceted wall lies between two creases. A face with more cells across than that is truly flat. */
function isFlatFace(surface: Surface, facets: number[]): boolean {
  if (facets.length < FEWEST_OF_FLAT_FACE) return false
  const vertices = surface.verticesOf(facets)
  // Only a set of triangles with no vertex inside it has as many vertices as this.
  if (vertices.length < facets.length + 2) return true
  return !surface
    .borderOf(facets)
    .some((ridge) => surface.bends[ridge] <= LARGEST_CREASE && lieOnTwoLines(surface, vertices, ridge))
}

/** Whether the wall goes on turning the same way beyond one side of a ridge, as a smooth wall would. */
function turnsOn(surface: Surface, ridge: number, isCrease: (ridge: number) => boolean): boolean {
  const { normals, twins, bends, planes, facetsByPlane } = surface
  const facet = facetOf(ridge)
  const inward = surface.inwardFrom(ridge)
  const sense = -Math.sign(dot(normals[facetOf(twins[ridge])], inward))
  const fan = [...surface.fanOpposite(ridge, isCrease), ...facetsByPlane[planes[facet]].slice(0, 2)]
  // A fillet of two strips turns on only into the faces that it is tangent to.
  const next = fan.flatMap(ridgesOfFacet).filter((other) => bends[other] < bends[ridge] * TANGENT_SHARE)
  return [...fan, ...next.map((other) => facetOf(twins[other]))].some((other) => {
    const turn = Math.atan2(dot(normals[other], inward), dot(normals[other], normals[facet]))
    return KINK_RATIO * sense * turn >= bends[ridge]
  })
}

/** How far the plane of a ridge's facet reaches from the ridge. */
const widthBeside = (surface: Surface, ridge: number): number =>
  surface
    .verticesOf(surface.facetsByPlane[surface.planes[facetOf(ridge)]].slice(0, 8))
    .reduce((most, vertex) => Math.max(most, surface.heightOver(ridge, vertex)), 0)

/** The facets that are neither flat faces nor clearly a quadric's are parted where the bends and widths say so. */
function* remainingSegments(surface: Surface, facets: number[]): Generator<Segment> {
  const { twins, bends, planes, facetsByPlane } = surface
  const remaining = new Set(facets)
  const isInPlane = (ridge: number): boolean => planes[facetOf(ridge)] === planes[facetOf(twins[ridge])]
  const isInStrip = (ridge: number): boolean => facetsByPlane[planes[facetOf(ridge)]].length > 1
  const mayBeCrease = (ridge: number): boolean =>
    twins[ridge] !== NONE &&
    remaining.has(facetOf(twins[ridge])) &&
    bends[ridge] <= (isInStrip(ridge) && isInStrip(twins[ridge]) ? USUAL_CREASE : LARGEST_CREASE)
  const isCrease = (ridge: number): boolean =>
    mayBeCrease(ridge) &&
    (isInPlane(ridge) || turnsOn(surface, ridge, mayBeCrease) || turnsOn(surface, twins[ridge], mayBeCrease))
  const isEven = (ridge: number): boolean => {
    if (isInPlane(ridge)) return true
    const widths = [widthBeside(surface, ridge), widthBeside(surface, twins[ridge])]
    return Math.max(...widths) <= WIDTH_RATIO * Math.min(...widths) && isCrease(ridge)
  }
  const flats = (members: number[]): Segment[] =>
    surface.components(members, isInPlane).map((own) => ({ kind: 'flat', facets: own }))
  function asOneSurface(members: number[]): Segment[] | undefined {
    if (members.every((facet) => planes[facet] === planes[members[0]])) return flats(members)
    const quadric = fitQuadric(surface, members)
    if (!liesOn(surface, quadric, members)) return undefined
    return isPrism(surface, quadric, members) ? flats(members) : [{ kind: 'likely', facets: members }]
  }
  for (const joined of surface.components(facets, mayBeCrease)) {
    // The corner of a rounded box is too small for its bends to tell.
    if (surface.verticesOf(joined).length < CONVINCING_VERTICES && isSphere(surface, joined)) {
      yield { kind: 'likely', facets: joined }
      continue
    }
    for (const whole of surface.components(joined, isCrease))
      yield* (
        asOneSurface(whole) ??
        surface
          .components(whole, isEven)
          .flatMap((part): Segment[] => asOneSurface(part) ?? [{ kind: 'free', facets: part }])
      )
  }
}

export function segmentsOf(surface: Surface): Segment[] {
  const segments: Segment[] = []
  const isTaken = new Uint8Array(surface.count)
  const take = (kind: Segment['kind'], facets: number[]): void => {
    segments.push({ kind, facets })
    for (const facet of facets) isTaken[facet] = 1
  }
  for (const facets of surface.facetsByPlane) if (isFlatFace(surface, facets)) take('flat', facets)
  for (const facets of quadricPatches(surface, (facet) => isTaken[facet] === 1)) take('quadric', facets)
  const remaining = surface.facets().filter((facet) => !isTaken[facet])
  return [...segments, ...remainingSegments(surface, remaining)]
}
