// Where a mesh does not follow its geometry.
import type { ReadMesh } from '../../solver/formats/read-mesh.ts'
import { CellMap } from '../../solver/mesh/cell-map.ts'
import { centreOfCell } from '../../solver/mesh/measures.ts'
import { distance, times, type Vector } from '../../solver/mesh/vector.ts'
import { formatPercent, formatPlural } from '../../solver/text/format.ts'
import { placeOf } from '../../solver/text/phrases.ts'
import type { SizeAt } from './elements.ts'
import { keyOf, wallsOf, type Entity, type Survey } from './survey.ts'

/** The share by which an area or a volume may be off. A sphere of 24 straight sides lacks 3% of its volume. */
const TOLERANCE = { curved: 5e-4, straight: 0.05 }
/** The most that a measure from OpenCASCADE is taken to be wrong by. */
const MOST_INTEGRAL_ERROR = 0.02
/** A fillet may be off by this many times more than another face, since it holds so little of the model. */
const FILLET_ALLOWANCE = 40

/** What is known of one try, in the geometry's lengths. */
export interface Measured {
  readonly read: ReadMesh
  /** The area of each face's elements as Gmsh wrote them, by its key. */
  readonly areas: Map<string, number>
  /** Of all cells, once the inverted ones are mended. */
  readonly measure: number
}

export interface Misfit {
  /** Absent for the volume of the whole. */
  readonly entity?: Entity
  /** The mesh's measure over the geometry's, less 1. */
  readonly share: number
  /** If the cause is that inverted cells had to be straightened: their centres and diameters. */
  readonly cells?: SizeAt[]
}

/** The misfits of one try among all so far, the worst first. What could not be measured has none. */
export function misfitsOf(own: Measured, all: readonly Measured[], survey: Survey, isStraight = false): Misfit[] {
  function shareOff(measureIn: (each: Measured) => number | undefined, given: number): number {
    // OpenCASCADE's own integrals can be off on a free-form face. Two different meshes that agree are then right.
    const found = all.map((each) => measureIn(each) || NaN)
    const settled = found.findLast((measure, index) => {
      const change = Math.abs(measure / found[index - 1] - 1)
      return change > 1e-12 && change < TOLERANCE.curved / 10 && Math.abs(measure / given - 1) < MOST_INTEGRAL_ERROR
    })
    return found[all.indexOf(own)] / (settled ?? given) - 1
  }
  const faces = survey.entities
    .filter(({ dim, isCurved, isDomain }) => dim === 2 && isCurved && (survey.dim === 3 || isDomain))
    .map((entity) => ({ entity, share: shareOff(({ areas }) => areas.get(keyOf(entity)), entity.measure!) }))
  const volumes = survey.entities.filter(({ dim, isDomain }) => dim === 3 && isDomain)
  const volume = volumes.reduce((sum, { measure }) => sum + (measure ?? NaN), 0)
  const whole = volumes.length > 0 ? [{ share: shareOff(({ measure }) => measure, volume) }] : []
  const toleranceOf = ({ entity }: Misfit): number =>
    isStraight ? TOLERANCE.straight : TOLERANCE.curved * (entity?.isFillet ? FILLET_ALLOWANCE : 1)
  // Some cells along a fillet always lose curvature. What that costs shows in the volume.
  const straightened = straightenings(own.read, survey).filter(({ entity }) => !entity?.isFillet)
  return [...faces, ...whole, ...straightened]
    .filter((misfit) => Math.abs(misfit.share) > toleranceOf(misfit))
    .sort((a, b) => Math.abs(b.share) - Math.abs(a.share))
}

/**
 * For each wall, the volume that the straightening of cells beside it has moved, over that of a ball with the wall's
 * area. No mesh is free of such cells at the apex of a cone or where bodies are tangent, but they can be made small.
 */
function straightenings({ mesh, mending }: ReadMesh, survey: Survey): Misfit[] {
  const { dim, scale } = survey
  const walls = wallsOf(survey).filter((wall) => wall.dim === dim - 1 && wall.isCurved && wall.sizes.length > 0)
  if (walls.length === 0) return []
  const map = new CellMap(mesh)
  const cells = mending.flattened.map(({ cell, shift }) => {
    const [at, size] = [times(centreOfCell(map.moveTo(cell)), 1 / scale), map.diameter / scale]
    return { at, size, moved: (shift / scale) * (size / 2) ** (dim - 1) }
  })
  return Array.from(
    Map.groupBy(cells, ({ at }) => nearestOf(walls, at)),
    ([entity, beside]) => {
      const extent = entity.measure ?? entity.sizes.reduce((sum, { size }) => sum + size ** (dim - 1), 0)
      const ball = dim === 3 ? extent ** 1.5 / (6 * Math.sqrt(Math.PI)) : extent ** 2 / (4 * Math.PI)
      return { entity, share: beside.reduce((sum, { moved }) => sum + moved, 0) / ball, cells: beside }
    },
  )
}

function nearestOf(walls: Entity[], point: Vector): Entity {
  let [nearest, least] = [walls[0], Infinity]
  for (const wall of walls)
    for (const { at } of wall.sizes) if (distance(at, point) < least) [nearest, least] = [wall, distance(at, point)]
  return nearest
}

export function misfitWarning([{ entity, share, cells }, ...others]: Misfit[], { dim, scale }: Survey): string {
  const place = (cells ?? entity?.sizes)?.[0]
  const where = place ? `, at ${placeOf(times(place.at, scale), dim, 0)},` : ''
  const what = entity && `${entity.dim === 1 ? 'curve' : 'face'} ${entity.tag}${where}`
  const figure = formatPercent(Math.abs(share))
  const fault = cells
    ? `${formatPlural(cells.length, 'inverted cell')} beside ${what} had to be straightened, which changes its size by up to ${figure}`
    : `${what ? `the area of ${what}` : 'its volume'} is ${figure} too ${share < 0 ? 'small' : 'large'}`
  const more = others.length > 0 ? ` It is off in ${formatPlural(others.length, 'other measure')} too.` : ''
  return `The mesh does not follow the geometry: ${fault}.${more} Ask for smaller cells there, or set mesh.size.`
}
