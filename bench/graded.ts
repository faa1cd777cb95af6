import { CellMap } from '../src/solver/mesh/cell-map.ts'
import { bisect } from '../src/solver/mesh/bisect.ts'
import { cellCount, type Mesh } from '../src/solver/mesh/mesh.ts'
import { DEFAULT_FRACTION } from '../src/solver/problem/case.ts'
import { markBulk } from '../src/solver/study/marking.ts'

/**
 * Marks and bisects until there are `cells` cells, which end up of size h ∝ r^exponent. r is the distance from the
 * origin, taken over the first `axes` axes: 2 of 3 grade towards the z axis.
 */
export function graded(mesh: Mesh, cells: number, exponent: number, axes: number = mesh.dim): Mesh {
  const centre = new Float64Array(mesh.dim + 1).fill(1 / (mesh.dim + 1))
  const point = new Float64Array(3)
  while (cellCount(mesh) < cells) {
    const geometry = new CellMap(mesh)
    const indicators = Float64Array.from({ length: cellCount(mesh) }, (_, cell) => {
      const r = Math.hypot(...geometry.moveTo(cell).mapPoints(centre, point).subarray(0, axes))
      return (geometry.diameter / r ** exponent) ** 8
    })
    mesh = bisect(mesh, markBulk(indicators, DEFAULT_FRACTION)).mesh
  }
  return mesh
}
