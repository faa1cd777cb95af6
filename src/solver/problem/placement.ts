import { CellMap } from '../mesh/cell-map.ts'
import { InputError } from '../input-error.ts'
import { CellPoints } from '../mesh/cell-points.ts'
import { locatorOf } from '../mesh/locate.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { NONE } from '../mesh/topology.ts'
import { dot, vectorAt, type Vector } from '../mesh/vector.ts'
import { metresPerUnit, type Case } from './case.ts'
import { mediumCount, type Assignment } from './conditions.ts'
import { shapeOfRegion, slabsOfThickness, type LayerShape } from './layer-shape.ts'

export interface PlacedMonopole {
  readonly name: string
  /** In metres. */
  readonly at: readonly number[]
  /** As in `Assignment.mediumOfCell`. */
  readonly medium: number
  /** How much of the full angle round it is inside the mesh: ½ on a wall, ⅛ in the corner of a room. */
  readonly share: number
}

/** What a model needs to know of the mesh that a run begins with. Plain data. */
export interface Placement {
  readonly layer?: { readonly shape: LayerShape; readonly media: readonly number[] }
  readonly monopoles: readonly PlacedMonopole[]
}

/** A barycentric coordinate this near to 0 puts a point on a face, even if the mesh was saved in single precision. */
const ON_FACE = 1e-5
/** The same for a curved wall, which the cells only approximate. */
const ON_CURVED_WALL = 1e-3

export function checkDimension(point: readonly number[], mesh: Mesh, place: string): void {
  if (point.length !== mesh.dim)
    throw new InputError(`${place} has ${point.length} coordinates, but the mesh is ${mesh.dim}D.`)
}

export function placeSources(problem: Case, mesh: Mesh, assignment: Assignment): Placement {
  const { pml, incident, monopoles = {} } = problem
  const { twins, mediumOfCell } = assignment
  const media = mediumCount(problem)
  if (incident) checkDimension(incident.direction, mesh, 'incident.direction')
  const shape =
    pml &&
    ('region' in pml
      ? shapeOfRegion(mesh, twins, (cell) => mediumOfCell[cell] >= media)
      : { slabs: slabsOfThickness(problem, pml, mesh) })
  if (shape && mediumOfCell.every((index) => index >= media))
    throw new InputError('pml: every cell reaches into the layer. Make the layer thinner, or the mesh finer.')
  return {
    layer: shape && { shape, media: [...new Set(mediumOfCell)].filter((at) => at >= media).map((at) => at - media) },
    monopoles: Object.entries(monopoles).map(([name, { at }]) => placeMonopole(problem, mesh, assignment, name, at)),
  }
}

function placeMonopole(
  problem: Case,
  mesh: Mesh,
  { twins, mediumOfCell }: Assignment,
  name: string,
  given: number[],
): PlacedMonopole {
  checkDimension(given, mesh, `monopoles.${name}.at`)
  const at = given.map((position) => position * metresPerUnit(problem))
  const [map, barycentric] = [new CellMap(mesh), new Float64Array(mesh.dim + 1)]
  const media = new Set<number>()
  // A point on a round wall may lie just outside the curved cells, or just inside, and is on the wall all the same.
  const found = mesh.curvature && locatorOf(mesh).find(at)
  const inMesh = found ? onNearWall(map.moveTo(found.cell), found.barycentric, twins) : at
  let share = 0
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    if (
      map
        .moveTo(cell)
        .barycentric(inMesh, barycentric)
        .some((weight) => weight < -ON_FACE)
    )
      continue
    media.add(mediumOfCell[cell])
    const faces = [...barycentric.keys()].filter((face) => barycentric[face] <= ON_FACE)
    share += angleShare(faces.map((face) => vectorAt(new CellPoints(map, barycentric, face).normals, 0)))
  }
  const [medium] = media
  const refusal = (reason: string): InputError =>
    new InputError(`monopoles.${name} at (${given.join(', ')}) ${problem.mesh.unit ?? 'm'} ${reason}`)
  if (media.size === 0) throw refusal('is outside the mesh.')
  if (Math.max(...media) >= mediumCount(problem)) throw refusal('is in a cell of the matched layer: move it inwards.')
  if (media.size > 1) throw refusal('lies between two media: move it into one of them.')
  // A point just off a vertex may be counted in more cells than make up the full angle.
  return { name, at, medium, share: Math.min(1, share) }
}

/** x, y, z of a point of a cell, moved on to any curved wall that it all but touches. */
function onNearWall(map: CellMap, barycentric: Float64Array, twins: Int32Array): Float64Array {
  const isWall = (face: number): boolean => map.isCurved && twins[map.cell * (map.dim + 1) + face] === NONE
  const moved = barycentric.map((weight, face) => (isWall(face) && weight < ON_CURVED_WALL ? 0 : weight))
  const sum = moved.reduce((total, weight) => total + weight, 0)
  return map.mapPoints(
    moved.map((weight) => weight / sum),
    new Float64Array(3),
  )
}

/** A cell's share of the full angle round a point that lies on those of its faces that have these normals. */
function angleShare(normals: Vector[]): number {
  if (normals.length < 2) return 1 / (1 + normals.length)
  const between = (a: Vector, b: Vector): number => Math.acos(Math.max(-1, Math.min(1, -dot(a, b))))
  const [a, b, c] = normals
  if (normals.length === 2) return between(a, b) / (2 * Math.PI)
  return (between(a, b) + between(b, c) + between(c, a) - Math.PI) / (4 * Math.PI)
}
