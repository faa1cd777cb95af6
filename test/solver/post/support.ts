import { Basis } from '../../../src/solver/element/basis.ts'
import { CellMap } from '../../../src/solver/mesh/cell-map.ts'
import { simplexRule } from '../../../src/solver/element/quadrature.ts'
import { cellCount } from '../../../src/solver/mesh/mesh.ts'
import { cross, distance, minus, norm, vectorAt } from '../../../src/solver/mesh/vector.ts'

/** The L² projection of a function that gives [re u, im u, re p₁, im p₁, …]; what it leaves out is zero. */
export function project(mesh, order, f) {
  const basis = new Basis(mesh.dim, order)
  const { points, weights } = simplexRule(mesh.dim, 2 * order + 1)
  const table = basis.tabulate(points)
  const geometry = new CellMap(mesh)
  const places = new Float64Array(3 * weights.length)
  const coefficients = new Float64Array(2 * cellCount(mesh) * (mesh.dim + 1) * basis.size)
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    geometry.moveTo(cell).mapPoints(points, places)
    for (let point = 0; point < weights.length; point++) {
      const values = f(places[3 * point], places[3 * point + 1], places[3 * point + 2], cell)
      for (let slot = 0; slot < Math.min(values.length, 2 * (mesh.dim + 1)); slot++) {
        const first = 2 * (cell * (mesh.dim + 1) + (slot >> 1)) * basis.size + (slot & 1)
        for (let index = 0; index < basis.size; index++)
          coefficients[first + 2 * index] += weights[point] * values[slot] * table[point * basis.size + index]
      }
    }
  }
  return { mesh, order, coefficients }
}

export const subjectOf = (field, more = {}) => ({
  field,
  indicators: new Float64Array(cellCount(field.mesh)).map((_, cell) => cell + 1),
  problem: {},
  wavenumber: 1,
  frequency: 1,
  ...more,
})

export const verticesOf = ({ positions }) =>
  Array.from({ length: positions.length / 3 }, (_, vertex) => vectorAt(positions, vertex))

/** The corners of each segment or triangle. */
export const shapesOf = ({ corners, positions, indices }) =>
  Array.from({ length: indices.length / corners }, (_, shape) =>
    Array.from(indices.subarray(corners * shape, corners * (shape + 1)), (vertex) => vectorAt(positions, vertex)),
  )

/** The length of a layer's segments, or the area of its triangles. */
export const measureOf = (layer) =>
  shapesOf(layer).reduce((sum, [a, b, c]) => sum + (c ? norm(cross(minus(b, a), minus(c, a))) / 2 : distance(a, b)), 0)

export const worst = (items, error) =>
  items.reduce((most, item, index) => Math.max(most, Math.abs(error(item, index))), 0)
