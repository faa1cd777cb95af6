import { cross, minus, plus, vectorAt } from '../mesh/vector.ts'
import type { Surface } from './surface.ts'

/** A flat surface lifted to z = height(value), with the normals that shade it. */
export function raised(surface: Surface, height: (re: number, im: number) => number): Surface {
  const { indices, values } = surface
  const positions = surface.positions.slice()
  for (let vertex = 0; 2 * vertex < values.length; vertex++)
    positions[3 * vertex + 2] = height(values[2 * vertex], values[2 * vertex + 1]) || 0
  const sums = new Float64Array(positions.length)
  for (let first = 0; first < indices.length; first += 3) {
    const a = vectorAt(positions, indices[first])
    const normal = cross(
      minus(vectorAt(positions, indices[first + 1]), a),
      minus(vectorAt(positions, indices[first + 2]), a),
    )
    for (let slot = first; slot < first + 3; slot++)
      sums.set(plus(vectorAt(sums, indices[slot]), normal, Math.sign(normal[2])), 3 * indices[slot])
  }
  const normals = new Float32Array(sums.length)
  for (let first = 0; first < sums.length; first += 3) {
    const size = Math.hypot(sums[first], sums[first + 1], sums[first + 2])
    for (let axis = 0; axis < 3; axis++)
      normals[first + axis] = size > 0 ? sums[first + axis] / size : Number(axis === 2)
  }
  return { ...surface, positions, normals }
}
