import { extentOf } from '../mesh/bounds.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { sideVertex } from '../mesh/topology.ts'
import { dot, vectorAt } from '../mesh/vector.ts'
import { isOpen } from '../problem/walls.ts'
import { imagesIn, type Image, type Mirror } from './mirrors.ts'
import type { SoundField } from './sound-field.ts'

/** The surface through which sound leaves for open space. With its images in the mirrors, it is closed. */
export interface Enclosure {
  readonly sides: readonly number[]
  /** The first is the surface itself. */
  readonly images: readonly Image[]
}

const ROUNDING = 1e-5
const NOT_CLOSED =
  'the open boundary must surround the model, or end on hard planes that meet at 90°, 60°, 45° or another whole part of 180°'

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

  const walls = rim.filter((side) => !isOutlet(side) && ridgesOf(mesh, side).some((ridge) => edge.has(ridge)))
  const slack = ROUNDING * extentOf(mesh)
  const mirrors: Mirror[] = []
  for (const side of walls) {
    const { normals, positions, areas } = sound.traceOn(side)
    const mirror = { normal: vectorAt(normals, 0), offset: 0 }
    if (areas.some((_, point) => dot(mirror.normal, vectorAt(normals, point)) < 1 - ROUNDING)) return NOT_CLOSED
    mirror.offset = dot(mirror.normal, vectorAt(positions, 0))
    const isKnown = mirrors.some(
      (other) => dot(other.normal, mirror.normal) > 1 - ROUNDING && Math.abs(other.offset - mirror.offset) < slack,
    )
    if (!isKnown) mirrors.push(mirror)
    if (mirrors.length > dim || !['hard', 'velocity'].includes(sound.conditionOf(side)!.type)) return NOT_CLOSED
  }
  const isBeforeMirrors = (side: number): boolean => {
    const point = vectorAt(sound.traceOn(side).positions, 0)
    return mirrors.every(({ normal, offset }) => dot(normal, point) < offset + slack)
  }
  const images = [...sides].every(isBeforeMirrors) ? imagesIn(mirrors) : undefined
  return images ? { sides: [...sides], images } : NOT_CLOSED
}
