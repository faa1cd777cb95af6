// The sizes of cells and sides, with their curvature.
import { middleOf, simplexRule } from '../element/quadrature.ts'
import { CellMap } from './cell-map.ts'
import { CellPoints, sidePoints } from './cell-points.ts'
import { cellCount, type Mesh } from './mesh.ts'
import { vectorAt, type Vector } from './vector.ts'

const shapeOrder = ({ curvature }: Mesh): number => curvature?.order ?? 1

/** Gives the area or volume of any cell. */
export function cellMeasurer(mesh: Mesh): (cell: number) => number {
  const points = new CellPoints(mesh, simplexRule(mesh.dim, mesh.dim * (shapeOrder(mesh) - 1)))
  return (cell) => points.moveTo(cell).measure
}

/** Gives the length or area of any side. A curved one's is no polynomial's integral, so the rule is generous. */
export function sideMeasurer(mesh: Mesh): (side: number) => number {
  const pointsOn = sidePoints(mesh, 4 * shapeOrder(mesh))
  return (side) => pointsOn(side).measure
}

export function measureOf(mesh: Mesh): number {
  const measureOfCell = cellMeasurer(mesh)
  let sum = 0
  for (let cell = 0; cell < cellCount(mesh); cell++) sum += measureOfCell(cell)
  return sum
}

/** One number for each cell, from its map. */
function tabulateCells(mesh: Mesh, of: (map: CellMap) => number): Float64Array {
  const map = new CellMap(mesh)
  return new Float64Array(cellCount(mesh)).map((_, cell) => of(map.moveTo(cell)))
}

/** h_K of each cell. */
export const cellDiameters = (mesh: Mesh): Float64Array => tabulateCells(mesh, (map) => map.diameter)

export const leastHeights = (mesh: Mesh): Float64Array => tabulateCells(mesh, (map) => map.leastHeight)

export const centreOfCell = (map: CellMap): Vector => vectorAt(map.mapPoints(middleOf(map.dim), new Float64Array(3)), 0)
