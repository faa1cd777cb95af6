import type { Complex } from '../complex.ts'
import { vectorAt, type Vector } from '../mesh/vector.ts'
import { FieldSampler, type Field } from './field.ts'
import { CellMap } from '../mesh/cell-map.ts'
import { CellLocator } from '../mesh/locate.ts'
import type { Mesh } from '../mesh/mesh.ts'

const locators = new WeakMap<Mesh, CellLocator>()

/** Built once for each mesh. */
export function locatorOf(mesh: Mesh): CellLocator {
  if (!locators.has(mesh)) locators.set(mesh, new CellLocator(mesh))
  return locators.get(mesh)!
}

/** The barycentric coordinates of a cell's centre. */
export const middleOf = (dim: number): Float64Array => new Float64Array(dim + 1).fill(1 / (dim + 1))

export const centreOfCell = (geometry: CellMap): Vector =>
  vectorAt(geometry.mapPoints(middleOf(geometry.dim), new Float64Array(3)), 0)

export interface PointValue {
  readonly cell: number
  readonly u: Complex
  readonly p: Complex[]
}

/** The solution at a point in metres, or undefined outside the mesh. */
export function valueAt(field: Field, point: ArrayLike<number>): PointValue | undefined {
  const found = locatorOf(field.mesh).find(point)
  if (!found) return undefined
  const { cell, barycentric } = found
  const sampler = new FieldSampler(field)
  const [u, ...p] = Array.from(barycentric, (_, component) => sampler.at(cell, barycentric, component))
  return { cell, u, p }
}

/**
 * The point of a cell that is drawn at `drawn` once the cell is shrunk or raised,
 * with the fewest decimals that neither take it out of the cell nor move it by `resolution`.
 */
export function pointDrawnAt(mesh: Mesh, cell: number, drawn: Vector, resolution: number, shrink = 1): Vector {
  const geometry = new CellMap(mesh).moveTo(cell)
  const centre = (1 - shrink) / (mesh.dim + 1)
  const shares = geometry.barycentric(drawn, new Float64Array(mesh.dim + 1)).map((share) => (share - centre) / shrink)
  const point = vectorAt(geometry.mapPoints(shares, new Float64Array(3)), 0)
  for (let decimals = Math.max(0, Math.ceil(-Math.log10(resolution))); decimals < 16; decimals++) {
    const rounded = vectorAt(
      point.map((coordinate) => Number(coordinate.toFixed(decimals)) + 0),
      0,
    )
    if (geometry.barycentric(rounded, shares).every((share) => share >= -1e-12)) return rounded
  }
  return point
}
