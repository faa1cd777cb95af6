export type Vector = readonly [x: number, y: number, z: number]

export interface Box {
  readonly min: Vector
  readonly max: Vector
}

export const AXES: readonly Vector[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]] // prettier-ignore

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]

export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
]

/** a + factor · b */
export const plus = (a: Vector, b: Vector, factor = 1): Vector => [
  a[0] + factor * b[0],
  a[1] + factor * b[1],
  a[2] + factor * b[2],
]

export const minus = (a: Vector, b: Vector): Vector => plus(a, b, -1)

export const times = (a: Vector, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor]

export const between = (a: Vector, b: Vector, share: number): Vector => plus(a, minus(b, a), share)

export const norm = (a: Vector): number => Math.sqrt(dot(a, a))

export const distance = (a: Vector, b: Vector): number => norm(minus(a, b))

export const unit = (a: Vector): Vector => times(a, 1 / (norm(a) || 1))

/** The axis that a direction is nearest to, either way. */
export const mainAxis = (a: Vector): number => a.map(Math.abs).indexOf(Math.max(...a.map(Math.abs)))

/** Point number `index` of an array with `dim` numbers per point; z is 0 in 2D. */
export const vectorAt = (points: ArrayLike<number>, index: number, dim = 3): Vector => [
  points[index * dim],
  points[index * dim + 1],
  dim === 3 ? points[index * dim + 2] : 0,
]

export const centreOf = ({ min, max }: Box): Vector => between(min, max, 0.5)

export const diagonalOf = ({ min, max }: Box): number => distance(min, max)

/** The least and the greatest of direction · x over the box. */
export function extentAlong(box: Box, direction: Vector): [number, number] {
  const ends = (pick: (a: number, b: number) => number): number =>
    direction.reduce((sum, share, axis) => sum + pick(share * box.min[axis], share * box.max[axis]), 0)
  return [ends(Math.min), ends(Math.max)]
}
