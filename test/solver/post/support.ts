import { CellValues } from '../../../src/solver/space/cell-values.ts'
import { simplexRule } from '../../../src/solver/element/quadrature.ts'
import { functionCount } from '../../../src/solver/space/space.ts'
import { cellCount } from '../../../src/solver/mesh/mesh.ts'
import { cross, distance, minus, norm, vectorAt } from '../../../src/solver/mesh/vector.ts'

/** The L² projection of a function that gives [re u, im u, re p₁, im p₁, …]; what it leaves out is zero. */
export function project(mesh, order, f, orders?) {
  const width = 2 * (mesh.dim + 1)
  const field = {
    mesh,
    order,
    ...(orders && { orders }),
    coefficients: new Float64Array(width * functionCount({ mesh, order, orders })),
  }
  const values = new CellValues(field, simplexRule(mesh.dim, 2 * order + 1))
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const { positions, count } = values.moveTo(cell)
    const samples = new Float64Array(width * count)
    for (let point = 0; point < count; point++)
      samples.set(f(...positions.subarray(3 * point, 3 * point + 3), cell).slice(0, width), width * point)
    values.addProjection(samples, 1)
  }
  return field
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

/** How many triangles have each edge. A closed surface without cracks has two on all. */
export function edgeUses(layer) {
  const uses = new Map()
  for (const triangle of shapesOf(layer)) {
    const keys = triangle.map((point) => point.map((x) => Math.round(x * 1e9 + 0.123)).join())
    if (new Set(keys).size < 3) continue
    for (const corner of [0, 1, 2]) {
      const edge = [keys[corner], keys[(corner + 1) % 3]].sort().join(' ')
      uses.set(edge, { count: (uses.get(edge)?.count ?? 0) + 1, ends: [triangle[corner], triangle[(corner + 1) % 3]] })
    }
  }
  return uses
}
