import type { Field } from '../space/field.ts'
import { CellValues } from '../space/cell-values.ts'
import { simplexRule } from '../element/quadrature.ts'
import type { Assignment } from '../problem/conditions.ts'
import type { Physics } from '../problem/physics.ts'

/**
 * Adds `sign` times each cell's free field, projected on its polynomials: 1 makes the total field that a run keeps
 * from the solved one, and −1 undoes that. Saved runs rely on this rule of quadrature.
 */
export function withFreeFields(
  physics: Physics,
  { mediumOfCell }: Assignment,
  field: Field,
  sign: 1 | -1,
  cells: Iterable<number> = mediumOfCell.keys(),
): Field {
  if (physics.materials.every(({ free }) => free.isZero)) return field
  const sum = { ...field, coefficients: field.coefficients.slice() }
  const values = new CellValues(sum, simplexRule(field.mesh.dim, 2 * field.order))
  for (const cell of cells) {
    const { free } = physics.materials[mediumOfCell[cell]]
    if (!free.isZero) values.addProjection(free.evaluate(values.moveTo(cell).positions, values.count), sign)
  }
  return sum
}
