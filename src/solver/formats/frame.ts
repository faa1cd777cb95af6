import { cross, minus, plus, times, type Vector } from '../mesh/vector.ts'

const DEGREE = Math.PI / 180

/** The three numbers from `first` on; those left out are 0. */
export const vectorFrom = (values: ArrayLike<number>, first: number): Vector => [
  values[first] ?? 0,
  values[first + 1] ?? 0,
  values[first + 2] ?? 0,
]

/** Not finite for the zero vector. */
const direction = (a: Vector): Vector => times(a, 1 / Math.hypot(...a))

/** Takes coordinates in a local system to global ones. */
export type Placement = (local: Vector) => Vector

/**
 * The right-handed system at `origin` whose axis number `axis` is along `along`, and whose next axis (x after z) is
 * towards `towards`. Undefined if the two directions do not span a plane.
 */
export function frame(origin: Vector, axis: 0 | 2, along: Vector, towards: Vector): Placement | undefined {
  const first = direction(along)
  const third = direction(cross(first, towards))
  if (!third.every(Number.isFinite)) return undefined
  const second = cross(third, first)
  const [x, y, z] = axis === 0 ? [first, second, third] : [second, third, first]
  return (local) => plus(plus(plus(origin, x, local[0]), y, local[1]), z, local[2])
}

/** A right-handed turn about the line from a to b, by Rodrigues' formula. Undefined if a is b. */
export function rotation(a: Vector, b: Vector, degrees: number): Placement | undefined {
  const axis = direction(minus(b, a))
  if (!axis.every(Number.isFinite)) return undefined
  return (point) => {
    const tangent = cross(axis, minus(point, a))
    return plus(plus(point, tangent, Math.sin(degrees * DEGREE)), cross(axis, tangent), 1 - Math.cos(degrees * DEGREE))
  }
}

/** From (r, θ, z), with θ in degrees. */
export const cylindrical: Placement = ([r, theta, z]) => [r * Math.cos(theta * DEGREE), r * Math.sin(theta * DEGREE), z]

/** From r, the angle from the z axis, and the angle round it, in degrees. */
export const spherical: Placement = ([r, polar, azimuth]) =>
  cylindrical([r * Math.sin(polar * DEGREE), azimuth, r * Math.cos(polar * DEGREE)])
