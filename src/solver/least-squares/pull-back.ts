/**
 * The equations of a curved cell, pulled back to its affine one. With F the deformation gradient, j = det F and the
 * Piola transform p̂ = j F⁻¹ p as the unknown,
 *
 *   ∇·p̂ + k κ j u = −j f/k,    j F⁻¹F⁻ᵀ ∇u − k F⁻¹ρF p̂ = 0,    n̂·p̂ = s n·p,
 *
 * where s is the stretch of a face. So p̂ enters as in a straight cell, and the shape shows only in real factors on u and
 * on the data. A field without divergence stays so exactly, without which a low frequency would be damped away.
 */
import type { CellMap } from '../mesh/cell-map.ts'
import type { CellPoints } from '../mesh/cell-points.ts'
import type { Coefficient } from '../problem/coefficient.ts'

/** A real function on the present cell, at some of its points. The next call overwrites the result. */
export type ShapeFactor = (points: CellPoints) => Float64Array

function shapeFactor(fill: (points: CellPoints, out: Float64Array) => void): ShapeFactor {
  let out = new Float64Array(0)
  return (points) => {
    if (out.length < points.count) out = new Float64Array(points.count)
    fill(points, out)
    return out
  }
}

/** j */
export const VOLUME: ShapeFactor = (points) => points.stretches!

/** s: the true area over that of the straight face between the same vertices. */
export const areaFactor = (): ShapeFactor =>
  shapeFactor(({ map, face, stretches, count }, out) => {
    const scale = fluxScale(map, face)
    for (let point = 0; point < count; point++) out[point] = scale * stretches![point]
  })

/** Turns the affine n·p̂ into the flux through that straight face, for the two cells on a face have different frames. */
export const fluxScale = (map: CellMap, face: number): number => map.affineFaceMeasures[face] / map.chordMeasure(face)

/** The factor on ∂u/∂ξ in one component of j F⁻¹F⁻ᵀ ∇u. `xi` counts from 1. */
export const gradientFactor = (axis: number, xi: number): ShapeFactor =>
  shapeFactor(({ map: { dim, gradients }, deformation, count }, out) => {
    const { cofactors: c, determinants } = deformation!
    const [x, y, z] = [gradients[xi * dim], gradients[xi * dim + 1], dim === 3 ? gradients[xi * dim + 2] : 0]
    for (let point = 0, at = 0; point < count; point++) {
      let sum = 0
      for (let row = 0; row < 3; row++, at += 3) sum += c[at + axis] * (c[at] * x + c[at + 1] * y + c[at + 2] * z)
      out[point] = sum / determinants[point]
    }
  })

/** F⁻¹ M F for a tensor M, at the points of `inside` alone. All its entries are found at once for each cell. */
export function pulledBack(tensor: readonly (readonly Coefficient[])[], inside: CellPoints): Coefficient[][] {
  const dim = tensor.length
  const entries = tensor.map((row) => row.map(() => new Float64Array(2 * inside.count)))
  let foundFor: number | undefined
  function find(): void {
    const { gradients: f, cofactors: c, determinants } = inside.deformation!
    foundFor = inside.map.cell
    for (const entry of entries.flat()) entry.fill(0)
    for (let a = 0; a < dim; a++) {
      for (let b = 0; b < dim; b++) {
        const values = tensor[a][b].evaluate(inside.positions, inside.count)
        for (let point = 0; point < inside.count; point++) {
          for (let row = 0; row < dim; row++) {
            for (let col = 0; col < dim; col++) {
              const factor = (c[9 * point + 3 * a + row] * f[9 * point + 3 * b + col]) / determinants[point]
              entries[row][col][2 * point] += factor * values[2 * point]
              entries[row][col][2 * point + 1] += factor * values[2 * point + 1]
            }
          }
        }
      }
    }
  }
  const entryOf = (values: Float64Array): Coefficient => ({
    constant: undefined,
    evaluate() {
      if (foundFor !== inside.map.cell) find()
      return values
    },
  })
  return entries.map((row) => row.map(entryOf))
}
