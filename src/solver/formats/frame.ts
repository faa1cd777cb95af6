export type Vector = readonly [number, number, number]

const DEGREE = Math.PI / 180

const ORIGIN: Vector = [0, 0, 0]

/** The three numbers from `first` on; those left out are 0. */
export const vectorAt = (values: ArrayLike<number>, first: number): Vector => [
  values[first] ?? 0,
  values[first + 1] ?? 0,
  values[first + 2] ?? 0,
]

/** a + factor · b */
export const add = (a: Vector, b: Vector, factor = 1): Vector => [
  a[0] + factor * b[0],
  a[1] + factor * b[1],
  a[2] + factor * b[2],
]

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]

export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
]

const unit = (a: Vector): Vector => add(ORIGIN, a, 1 / Math.hypot(...a))

/** Takes coordinates in a local system to global ones. */
export type Placement = (local: Vector) => Vector

/**
 * The right-handed system at `origin` whose axis number `axis` is along `along`, and whose next axis (x after z) is
 * towards `towards`. Undefined if the two directions do not span a plane.
 */
export function frame(origin: Vector, axis: 0 | 2, along: Vector, towards: Vector): Placement | undefined {
  const first = unit(along)
  const third = unit(cross(first, towards))
  if (!third.every(Number.isFinite)) return undefined
  const second = cross(third, first)
  const [x, y, z] = axis === 0 ? [first, second, third] : [second, third, first]
  return (local) => add(add(add(origin, x, local[0]), y, local[1]), z, local[2])
}

/** A right-handed turn about the line from a to b, by Rodrigues' formula. Undefined if a is b. */
export function rotation(a: Vector, b: Vector, degrees: number): Placement | undefined {
  const axis = unit(add(b, a, -1))
  if (!axis.every(Number.isFinite)) return undefined
  return (point) => {
    const tangent = cross(axis, add(point, a, -1))
    return add(add(point, tangent, Math.sin(degrees * DEGREE)), cross(axis, tangent), 1 - Math.cos(degrees * DEGREE))
  }
}

/** From (r, θ, z), with θ in degrees. */
export const cylindrical: Placement = ([r, theta, z]) => [r * Math.cos(theta * DEGREE), r * Math.sin(theta * DEGREE), z]

/** From r, the angle from the z axis, and the angle round it, in degrees. */
export const spherical: Placement = ([r, polar, azimuth]) =>
  cylindrical([r * Math.sin(polar * DEGREE), azimuth, r * Math.cos(polar * DEGREE)])
