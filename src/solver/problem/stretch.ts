import { absSquared, complex, minus, over, plus, scaled, sqrt, times, type Complex } from '../complex.ts'
import { constant, pointwise, type Coefficient } from './coefficient.ts'
import { depthIn, type LayerShape, type Shell, type Slab } from './layer-shape.ts'

/**
 * A matched layer continues the coordinates into the complex plane, with Jacobian matrix F. That is the same as
 * multiplying κ by det F and ρ by F² / det F.
 */
export interface Stretch {
  /** det F */
  readonly volume: Coefficient
  /** F² / det F, by row and column. */
  readonly density: readonly (readonly Coefficient[])[]
  /** det F · |F⁻¹ n|, by which a wall's area grows. */
  readonly area: Coefficient
  /** Of the layer's terms in J. */
  readonly weight: Coefficient
}

/** What is left of a wave that crosses the layer at right angles and comes back. At 60° it is the root of this. */
const REFLECTION = 1e-6
export const NEPERS = -Math.log(REFLECTION) / 2
/**
 * The field falls too steeply in a layer to be resolved well, and at full weight its residual would damp the wave in
 * the whole model. This weight, over √|det F|, gave a fifth of the error in trials; less changed little.
 */
const WEIGHT = 0.03
const ONE = complex(1)

/** F at one point: it stretches by `along[axis]` on each axis, except by `radial` in the direction `ray`, if any. */
interface Jacobian {
  readonly along: readonly Complex[]
  readonly radial: Complex
  readonly ray: readonly number[]
  readonly determinant: Complex
}

/** The imaginary shift of a coordinate grows as the cube of the depth, so that F is smooth where the layer starts. */
const shift = (depth: number, k: number): number => (-NEPERS * Math.max(0, depth) ** 3) / k

const slope = ({ inner, outer }: Slab | Shell, depth: number, k: number): number =>
  (-3 * NEPERS * Math.max(0, depth) ** 2) / (k * Math.abs(outer - inner))

const NO_RAY = [0, 0, 0]

function inFrame(slabs: readonly Slab[], k: number, points: Float64Array, first: number): Jacobian {
  const slopes = [0, 0, 0]
  for (const slab of slabs) slopes[slab.axis] += slope(slab, depthIn(slab, points[first + slab.axis]), k)
  const along = slopes.map((im) => complex(1, im))
  return { along, radial: ONE, ray: NO_RAY, determinant: along.reduce(times) }
}

function inShell(shell: Shell, k: number, points: Float64Array, first: number): Jacobian {
  const offset = shell.centre.map((position, axis) => points[first + axis] - position)
  const r = Math.sqrt(offset.reduce((sum, part) => sum + part * part, 0))
  const depth = depthIn(shell, r)
  const [radial, tangential] = [complex(1, slope(shell, depth, k)), complex(1, shift(depth, k) / r)]
  return {
    along: [tangential, tangential, tangential],
    radial,
    ray: offset.map((part) => part / r),
    determinant: times(radial, offset.length === 2 ? tangential : square(tangential)),
  }
}

const square = (s: Complex): Complex => times(s, s)

/** An entry of the matrix g(F). */
function entry({ along, radial, ray }: Jacobian, g: (s: Complex) => Complex, row: number, col: number): Complex {
  const plain = g(along[row])
  const turned = scaled(ray[row] * ray[col], minus(g(radial), plain))
  return row === col ? plus(plain, turned) : turned
}

/** `k` is the least wavenumber in the layer. */
export function stretchOf(shape: LayerShape, k: number, dim: number): Stretch {
  // All of a cell's coefficients are asked for at the same points, one after another.
  let known = { points: new Float64Array(0), jacobians: [] as Jacobian[] }
  function jacobiansAt(points: Float64Array, count: number): Jacobian[] {
    if (known.jacobians.length === count && known.points.every((position, at) => position === points[at]))
      return known.jacobians
    const jacobians = Array.from({ length: count }, (_, point) =>
      'slabs' in shape ? inFrame(shape.slabs, k, points, 3 * point) : inShell(shape, k, points, 3 * point),
    )
    return (known = { points: points.slice(0, 3 * count), jacobians }).jacobians
  }
  const ofJacobian = (formula: (jacobian: Jacobian, normal: (axis: number) => number) => Complex): Coefficient =>
    pointwise((points, count, normals) => {
      const jacobians = jacobiansAt(points, count)
      return (point) => formula(jacobians[point], (axis) => normals![3 * point + axis])
    })
  const axes = Array.from({ length: dim }, (_, axis) => axis)
  return {
    weight: ofJacobian(({ determinant }) => complex(WEIGHT / absSquared(determinant) ** (1 / 4))),
    volume: ofJacobian(({ determinant }) => determinant),
    density: axes.map((row) =>
      axes.map((col) =>
        'slabs' in shape && row !== col
          ? constant(0)
          : ofJacobian((f) => over(entry(f, square, row, col), f.determinant)),
      ),
    ),
    area: ofJacobian((f, n) => {
      const terms = axes.flatMap((row) =>
        axes.map((col) =>
          scaled(
            n(row) * n(col),
            entry(f, (s) => over(ONE, square(s)), row, col),
          ),
        ),
      )
      return times(f.determinant, sqrt(terms.reduce(plus)))
    }),
  }
}
