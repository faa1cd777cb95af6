// The points at which the cost of a wrong shape is summed.
import { middleOf } from '../../element/quadrature.ts'
import { CellPoints, sidePoints } from '../../mesh/cell-points.ts'
import { cellMeasurer } from '../../mesh/measures.ts'
import { cellCount, type Mesh } from '../../mesh/mesh.ts'
import { cellOfSide, NONE } from '../../mesh/topology.ts'
import { distance, plus, vectorAt, type Vector } from '../../mesh/vector.ts'
import type { Case } from '../../problem/case.ts'
import { conditionsOf, mediumCount, type Assignment } from '../../problem/conditions.ts'
import { GAP_DEGREE, type Gaps } from './gaps.ts'

export interface WallSample {
  /** Just inside its cell. */
  readonly position: Vector
  readonly normal: Vector
  readonly area: number
  /** What the true shape has more of. */
  readonly lostVolume: number
  readonly lostArea: number
  readonly medium: number
  /** On a wall, an index into `conditionsOf`; on an interface, the medium beyond. */
  readonly beyond: { readonly condition: number } | { readonly medium: number }
}

export interface Samples {
  readonly walls: readonly WallSample[]
  /** Points that are spread through the volume, away from the walls. */
  readonly listeners: readonly Vector[]
  /** By medium, without a matched layer. */
  readonly volumes: readonly number[]
  /** Only if the case has a `source`: the cells' centres, as x, y, z, and their measures. */
  readonly cells?: { readonly centres: Float64Array; readonly measures: Float64Array }
}

/** Of a wall with more sides than this, evenly spaced ones stand for the rest, so that a sweep pays little. */
const MOST_SIDES = 400
const LISTENERS = 16
/** As a share of the cell's least height. */
const INSET = 1e-4

function wallSamples(problem: Case, mesh: Mesh, assignment: Assignment, sides: Uint32Array, gaps: Gaps): WallSample[] {
  const { twins, conditionOfSide, mediumOfCell } = assignment
  const conditions = conditionsOf(problem)
  const mediumAt = (side: number): number => mediumOfCell[cellOfSide(mesh, side)] % mediumCount(problem)
  const pointsOn = sidePoints(mesh, GAP_DEGREE)
  const all = Array.from(sides, (side) => ({
    side,
    gap: gaps(side),
    medium: mediumAt(side),
    beyond: twins[side] === NONE ? { condition: conditionOfSide[side] } : { medium: mediumAt(twins[side]) },
  }))
  // Walls that may drive the model count even where their shape is true.
  const kept = all.filter(
    ({ gap, beyond }) => gap || (beyond.condition !== undefined && conditions[beyond.condition][1].type !== 'hard'),
  )
  const alike = Map.groupBy(kept, ({ gap, medium, beyond }) => `${!gap} ${medium} ${beyond.condition} ${beyond.medium}`)
  return [...alike.values()].flatMap((group) => {
    const count = Math.min(group.length, MOST_SIDES)
    const share = group.length / count
    return Array.from({ length: count }, (_, at) => group[Math.floor(at * share)]).flatMap(({ side, gap, ...rest }) => {
      const { positions, normals, weights, map } = pointsOn(side)
      return Array.from(weights, (area, point): WallSample => {
        const normal = vectorAt(normals, point)
        return {
          ...rest,
          position: plus(vectorAt(positions, point), normal, -INSET * map.leastHeight),
          normal,
          area: share * area,
          lostVolume: share * (gap?.volumes[point] ?? 0),
          lostArea: share * (gap?.areas[point] ?? 0),
        }
      })
    })
  })
}

export function samplesOf(problem: Case, mesh: Mesh, assignment: Assignment, sides: Uint32Array, gaps: Gaps): Samples {
  const walls = wallSamples(problem, mesh, assignment, sides, gaps)
  const { mediumOfCell } = assignment
  const measureOfCell = cellMeasurer(mesh)
  const volumes = Array.from({ length: mediumCount(problem) }, () => 0)
  const measures = new Float64Array(cellCount(mesh)).map((_, cell) => (mediumOfCell[cell] < volumes.length ? measureOfCell(cell) : 0)) // prettier-ignore
  measures.forEach((measure, cell) => (volumes[mediumOfCell[cell] % volumes.length] += measure))
  const centre = new CellPoints(mesh, middleOf(mesh.dim))
  const centreOf = (cell: number): Vector => vectorAt(centre.moveTo(cell).positions, 0)

  // Twice as many as are needed, each for an equal share of the main medium; those nearest to a gap are dropped.
  const candidates: Vector[] = []
  for (let cell = 0, passed = 0; cell < measures.length; cell++) {
    if (mediumOfCell[cell] === 0) passed += measures[cell]
    if (passed > ((candidates.length + 0.5) * volumes[0]) / (2 * LISTENERS)) candidates.push(centreOf(cell))
  }
  const clearanceOf = (point: Vector): number =>
    walls.reduce((least, wall) => (wall.lostVolume ? Math.min(least, distance(wall.position, point) / wall.area ** (1 / (mesh.dim - 1))) : least), Number.MAX_VALUE) // prettier-ignore
  const listeners = candidates
    .map((point) => ({ point, clearance: clearanceOf(point) }))
    .sort((a, b) => b.clearance - a.clearance)
    .slice(0, LISTENERS)
    .map(({ point }) => point)
  if (problem.source === undefined) return { walls, listeners, volumes }
  const centres = new Float64Array(3 * measures.length)
  for (const cell of measures.keys()) centres.set(centreOf(cell), 3 * cell)
  return { walls, listeners, volumes, cells: { centres, measures } }
}
