import { entryOf, type Complex } from '../complex.ts'
import { middleOf } from '../element/quadrature.ts'
import { locatorOf, type Location } from '../mesh/locate.ts'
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
