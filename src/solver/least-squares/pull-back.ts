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

/** Coefficients at the points of `inside` alone, which `add` finds together once for each cell. */
function foundTogether(count: number, inside: CellPoints, add: (entries: Float64Array[]) => void): Coefficient[] {
  const entries = Array.from({ length: count }, () => new Float64Array(2 * inside.count))
  let foundFor: number | undefined
  return entries.map((values) => ({
    constant: undefined,
    evaluate() {
      if (foundFor !== inside.map.cell) add(entries.map((entry) => entry.fill(0)))
      foundFor = inside.map.cell
      return values
    },
  }))
}

function addTimesReal(sum: Float64Array, values: Float64Array, factorAt: (point: number) => number): void {
  for (let point = 0; 2 * point < sum.length; point++) {
    const factor = factorAt(point)
    sum[2 * point] += factor * values[2 * point]
    sum[2 * point + 1] += factor * values[2 * point + 1]
  }
}

/** F⁻¹ M F */
export function pulledBackTensor(tensor: readonly (readonly Coefficient[])[], inside: CellPoints): Coefficient[][] {
  const dim = tensor.length
  const entries = foundTogether(dim * dim, inside, (sums) => {
    const { gradients: f, cofactors: c, determinants } = inside.deformation!
    tensor.flat().forEach((coefficient, ab) => {
      const values = coefficient.evaluate(inside.positions, inside.count)
      sums.forEach((sum, at) => {
        const [left, right] = [3 * Math.floor(ab / dim) + Math.floor(at / dim), 3 * (ab % dim) + (at % dim)]
        addTimesReal(sum, values, (point) => (c[9 * point + left] * f[9 * point + right]) / determinants[point])
      })
    })
  })
  return tensor.map((_, row) => entries.slice(row * dim, (row + 1) * dim))
}

/** j F⁻¹ v */
export const pulledBackVector = (vector: readonly Coefficient[], inside: CellPoints): Coefficient[] =>
  foundTogether(vector.length, inside, (sums) => {
    const { cofactors } = inside.deformation!
    vector.forEach((coefficient, a) => {
      const values = coefficient.evaluate(inside.positions, inside.count)
      sums.forEach((sum, row) => addTimesReal(sum, values, (point) => cofactors[9 * point + 3 * a + row]))
    })
  })
