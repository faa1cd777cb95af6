import { extentOf } from '../mesh/bounds.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { sideVertex } from '../mesh/topology.ts'
import { isOpen } from '../problem/walls.ts'
import type { SoundField } from './sound-field.ts'

/** The surface through which sound leaves for open space. With its images in the mirrors, it is closed. */
export interface Enclosure {
  readonly sides: readonly number[]
  /** Where a rigid plane crosses each axis that has one. */
  readonly mirrors: ReadonlyMap<number, number>
}

const ROUNDING = 1e-6

/** The ends of a segment, or the edges of a triangle, each as one number. */
function ridgesOf(mesh: Mesh, side: number): number[] {
  const [a, b, c] = Array.from({ length: mesh.dim }, (_, corner) => sideVertex(mesh, side, corner))
  const count = mesh.coordinates.length
  return mesh.dim === 2 ? [a, b] : [a * count + b, a * count + c, b * count + c]
}

/** An enclosure, or why there is none. */
export function findEnclosure(sound: SoundField, rim: readonly number[]): Enclosure | string {
  const { mesh } = sound.solved
  const { dim, coordinates } = mesh
  const isOutlet = (side: number): boolean => {
    const condition = sound.conditionOf(side)
    return !condition || isOpen(condition)
  }
  const outlets = rim.filter(isOutlet)
  if (outlets.length === 0) return 'the model has no absorbing boundary and no matched layer'

  const sidesAt = new Map<number, number[]>()
  for (const side of outlets)
    for (const ridge of ridgesOf(mesh, side)) sidesAt.set(ridge, [...(sidesAt.get(ridge) ?? []), side])
  // An absorbing body inside the model is a piece of its own. The outermost piece holds the furthest vertex.
  const reach = (side: number): number => {
    const first = dim * sideVertex(mesh, side, 0)
    return Math.hypot(...coordinates.subarray(first, first + dim))
  }
  const sides = new Set([outlets.reduce((a, b) => (reach(b) > reach(a) ? b : a))])
  const edge = new Set<number>()
  for (const side of sides) {
    for (const ridge of ridgesOf(mesh, side)) {
      const sharing = sidesAt.get(ridge)!
      if (sharing.length === 1) edge.add(ridge)
      for (const neighbour of sharing) sides.add(neighbour)
    }
  }

  const mirrors = new Map<number, number>()
  const slack = ROUNDING * extentOf(mesh)
  for (const side of rim) {
    if (isOutlet(side) || !ridgesOf(mesh, side).some((ridge) => edge.has(ridge))) continue
    const axis = sound.traceOn(side).normal.findIndex((part) => Math.abs(part) > 1 - ROUNDING)
    const position = coordinates[dim * sideVertex(mesh, side, 0) + axis]
    const isRigid = ['hard', 'velocity'].includes(sound.conditionOf(side)!.type)
    if (axis < 0 || !isRigid || Math.abs((mirrors.get(axis) ?? position) - position) > slack)
      return 'the open boundary must surround the model, or end on hard planes: at most one across each of x, y and z'
    mirrors.set(axis, position)
  }
  return { sides: [...sides], mirrors }
}
