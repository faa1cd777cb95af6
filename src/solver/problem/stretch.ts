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

/** F at one point, by its principal values and their directions. */
interface Jacobian {
  readonly determinant: Complex
  /** aᵀ g(F) b */
  form(g: (principal: Complex) => Complex, a: ArrayLike<number>, b: ArrayLike<number>): Complex
}

/** The imaginary shift of a coordinate grows as the cube of the depth, so that F is smooth where the layer starts. */
const shift = (depth: number, k: number): number => (-NEPERS * Math.max(0, depth) ** 3) / k

const slope = ({ inner, outer }: Slab | Shell, depth: number, k: number): number =>
  (-3 * NEPERS * Math.max(0, depth) ** 2) / (k * Math.abs(outer - inner))

function inFrame(slabs: readonly Slab[], k: number, point: Float64Array): Jacobian {
  const slopes = [0, 0, 0]
  for (const slab of slabs) slopes[slab.axis] += slope(slab, depthIn(slab, point[slab.axis]), k)
  const principals = slopes.map((im) => complex(1, im))
  return {
    determinant: principals.reduce(times),
    form: (g, a, b) => principals.reduce((sum, s, axis) => plus(sum, scaled(a[axis] * b[axis], g(s))), complex(0)),
  }
}

function inShell(shell: Shell, k: number, point: Float64Array): Jacobian {
  const offset = shell.centre.map((position, axis) => point[axis] - position)
  const r = Math.hypot(...offset)
  const depth = depthIn(shell, r)
  const [radial, tangential] = [complex(1, slope(shell, depth, k)), complex(1, shift(depth, k) / r)]
  const dot = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
    offset.reduce((sum, _, axis) => sum + a[axis] * b[axis], 0)
  return {
    determinant: times(radial, offset.length === 2 ? tangential : times(tangential, tangential)),
    form: (g, a, b) =>
      plus(
        scaled(dot(a, b), g(tangential)),
        scaled((dot(a, offset) * dot(b, offset)) / r ** 2, minus(g(radial), g(tangential))),
      ),
  }
}

/** `k` is the least wavenumber in the layer. */
export function stretchOf(shape: LayerShape, k: number, dim: number): Stretch {
  const ofJacobian = (formula: (jacobian: Jacobian, normal: ArrayLike<number>) => Complex): Coefficient =>
    pointwise((points, _, normal) => (point) => {
      const position = points.subarray(3 * point, 3 * point + 3)
      return formula('slabs' in shape ? inFrame(shape.slabs, k, position) : inShell(shape, k, position), normal!)
    })
  const square = (s: Complex): Complex => times(s, s)
  const axes = Array.from({ length: dim }, (_, axis) => [0, 1, 2].map((other) => (other === axis ? 1 : 0)))
  return {
    weight: ofJacobian(({ determinant }) => complex(WEIGHT / absSquared(determinant) ** (1 / 4))),
    volume: ofJacobian(({ determinant }) => determinant),
    density: axes.map((row) =>
      axes.map((col) =>
        'slabs' in shape && row !== col
          ? constant(0)
          : ofJacobian(({ determinant, form }) => over(form(square, row, col), determinant)),
      ),
    ),
    area: ofJacobian(({ determinant, form }, n) => times(determinant, sqrt(form((s) => over(ONE, square(s)), n, n)))),
  }
}
