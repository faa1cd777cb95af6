import { entryOf, type Complex } from '../complex.ts'
import { middleOf } from '../element/quadrature.ts'
import { CellMap } from '../mesh/cell-map.ts'
import { locatorOf, type Location } from '../mesh/locate.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { vectorAt, type Vector } from '../mesh/vector.ts'
import { CellValues } from './cell-values.ts'
import type { Field } from './field.ts'

/** Gives a field's values at one located point after another. */
export function pointValues(field: Field): (location: Location) => CellValues {
  const values = new CellValues(field, middleOf(field.mesh.dim))
  return ({ cell, barycentric }) => values.replacePoints(barycentric).moveTo(cell)
}

export interface PointValue {
  readonly cell: number
  readonly u: Complex
  readonly p: Complex[]
}

/** The solution at a point in metres, or undefined outside the mesh. */
export function valueAt(field: Field, point: ArrayLike<number>): PointValue | undefined {
  const found = locatorOf(field.mesh).find(point)
  if (!found) return undefined
  const values = pointValues(field)(found).uAndP()
  const [u, ...p] = Array.from(found.barycentric, (_, component) => entryOf(values, component))
  return { cell: found.cell, u, p }
}

/**
 * The point of a cell that is drawn at `drawn` once the cell is shrunk or raised,
 * with the fewest decimals that neither take it out of the cell nor move it by `resolution`.
 */
export function pointDrawnAt(mesh: Mesh, cell: number, drawn: Vector, resolution: number, shrink = 1): Vector {
  const map = new CellMap(mesh).moveTo(cell)
  const centre = (1 - shrink) / (mesh.dim + 1)
  const shares = map.barycentric(drawn, new Float64Array(mesh.dim + 1)).map((share) => (share - centre) / shrink)
  const point = vectorAt(map.mapPoints(shares, new Float64Array(3)), 0)
  for (let decimals = Math.max(0, Math.ceil(-Math.log10(resolution))); decimals < 16; decimals++) {
    const rounded = vectorAt(
      point.map((coordinate) => Number(coordinate.toFixed(decimals)) + 0),
      0,
    )
    if (map.barycentric(rounded, shares).every((share) => share >= -1e-12)) return rounded
  }
  return point
}
