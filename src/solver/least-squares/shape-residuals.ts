import { Basis, basisSize } from '../element/basis.ts'
import { simplexRule } from '../element/quadrature.ts'
import { CellPoints } from '../mesh/cell-points.ts'
import type { Mesh } from '../mesh/mesh.ts'

/** Of a large mesh, this many curved cells stand for the rest. */
const MOST_CELLS = 1000

const known = new WeakMap<Mesh, Float64Array>()

/**
 * In a curved cell even a linear field is no polynomial of a low order. For each order m below the shape's, this is the
 * integral over the mesh of what P_m misses of a unit gradient, squared: the part of F of degree m and above.
 */
export function shapeResiduals(mesh: Mesh): Float64Array {
  if (!mesh.curvature) return new Float64Array(0)
  if (known.has(mesh)) return known.get(mesh)!
  const {
    dim,
    curvature: { order, cells },
  } = mesh
  const rule = simplexRule(dim, 2 * (order - 1))
  const points = new CellPoints(mesh, rule)
  const basis = new Basis(dim, order - 1)
  const table = basis.tabulate(rule.points)
  const byFunction = new Float64Array(basis.size)
  const stride = Math.ceil(cells.length / MOST_CELLS)
  for (let index = 0; index < cells.length; index += stride) {
    const { gradients } = points.moveTo(cells[index]).deformation!
    for (let own = 1; own < basis.size; own++) {
      for (let entry = 0; entry < 9; entry++) {
        let coefficient = 0
        for (let point = 0; point < points.count; point++)
          coefficient += rule.weights[point] * table[point * basis.size + own] * gradients[9 * point + entry]
        byFunction[own] += (stride * points.map.affineMeasure * coefficient ** 2) / dim
      }
    }
  }
  const residuals = new Float64Array(order).map((_, m) =>
    byFunction.subarray(basisSize(dim, m - 1)).reduce((sum, square) => sum + square, 0),
  )
  known.set(mesh, residuals)
  return residuals
}
