import { Basis } from '../element/basis.ts'
import type { Field } from '../space/field.ts'
import { CellMap } from '../mesh/cell-map.ts'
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
  const { mesh, order } = field
  const [geometry, basis] = [new CellMap(mesh), new Basis(mesh.dim, order)]
  const { points, weights } = simplexRule(mesh.dim, 2 * order)
  const [size, count, width] = [basis.size, weights.length, 2 * (mesh.dim + 1)]
  const values = basis.tabulate(points)
  const projector = values.map(
    (_, at) => sign * weights[at % count] * values[(at % count) * size + Math.floor(at / count)],
  )
  const positions = new Float64Array(3 * count)
  const coefficients = field.coefficients.slice()
  for (const cell of cells) {
    const { free } = physics.materials[mediumOfCell[cell]]
    if (free.isZero) continue
    const samples = free.evaluate(geometry.moveTo(cell).mapPoints(points, positions), count)
    for (let first = 0, out = cell * width * size; first < width; first += 2) {
      for (let row = 0; row < projector.length;) {
        let re = 0
        let im = 0
        for (let at = first; at < count * width; at += width, row++) {
          re += projector[row] * samples[at]
          im += projector[row] * samples[at + 1]
        }
        coefficients[out++] += re
        coefficients[out++] += im
      }
    }
  }
  return { mesh, order, coefficients }
}
