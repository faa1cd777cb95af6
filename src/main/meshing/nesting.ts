// Which closed shells lie inside which.
import { between, cross, dot, minus, norm, plus, type Vector } from '../../solver/mesh/vector.ts'
import type { Corners } from './elements.ts'

/** A direction that no model is lined up with, so that a ray meets no edge. */
const ASKEW: Vector = [0.5377, 0.6911, 0.4829]
/** A share of a length that is only rounding. */
const ROUNDING = 1e-9

/** Where a segment passes through a triangle, its rim included. Not if it only ends on it, or lies in its plane. */
export function crossing(from: Vector, to: Vector, [a, b, c]: Corners): Vector | undefined {
  const [along, first, second, offset] = [minus(to, from), minus(b, a), minus(c, a), minus(from, a)]
  const normal = cross(first, second)
  const volume = -dot(along, normal)
  if (Math.abs(volume) <= 1e-5 * norm(along) * norm(normal)) return undefined
  const turned = cross(offset, along)
  const [share, u, v] = [dot(offset, normal), dot(second, turned), -dot(first, turned)].map((part) => part / volume)
  const isWithin = share > ROUNDING && share < 1 - ROUNDING && Math.min(u, v, 1 - u - v) >= -ROUNDING
  return isWithin ? between(from, to, share) : undefined
}

/** Whether a point is inside a shell, in a model that is `size` across. */
export function encloses(shell: readonly Corners[], point: Vector, size: number): boolean {
  const far = plus(point, ASKEW, 2 * size)
  return shell.filter((triangle) => crossing(point, far, triangle)).length % 2 === 1
}

/** Each solid as its outer shell and then its cavities. A shell inside a cavity is a solid again. */
export function nested<Shell>(shells: Shell[], isInside: (shell: Shell, other: Shell) => boolean): Shell[][] {
  const around = shells.map((shell) => shells.filter((other) => other !== shell && isInside(shell, other)))
  return shells.flatMap((shell, index) => {
    const depth = around[index].length
    const cavities = shells.filter((_, other) => around[other].length === depth + 1 && around[other].includes(shell))
    return depth % 2 === 0 ? [[shell, ...cavities]] : []
  })
}
