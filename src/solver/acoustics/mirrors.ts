import { AXES, cross, dot, plus, type Vector } from '../mesh/vector.ts'

/** The rigid plane normal·x = offset. The normal points out of the model. */
export interface Mirror {
  readonly normal: Vector
  readonly offset: number
}

/** The map x → Σ xᵢ axes[i] + origin. */
export interface Image {
  readonly axes: readonly Vector[]
  readonly origin: Vector
}

/** As many as a wedge of 1° with a third plane across it has. */
const MOST_IMAGES = 720
/** For angles in a mesh that was saved with few digits. */
const SLACK = 1e-3

const reflected = (point: Vector, normal: Vector, offset = 0): Vector =>
  plus(point, normal, 2 * (offset - dot(normal, point)))

/** The copies of a model that its mirrors show. Undefined unless they fill space once, as in a kaleidoscope. */
export function imagesIn(mirrors: readonly Mirror[]): Image[] | undefined {
  const fits = (a: Mirror, b: Mirror): boolean => {
    const parts = Math.PI / Math.acos(-dot(a.normal, b.normal))
    return a === b || (parts > 1.5 && parts < MOST_IMAGES && Math.abs(parts - Math.round(parts)) < SLACK)
  }
  if (!mirrors.every((a) => mirrors.every((b) => fits(a, b)))) return undefined
  const images: Image[] = [{ axes: AXES, origin: [0, 0, 0] }]
  // Planes whose normals are not independent, as round a duct, have images without end.
  if (mirrors.length === 3 && Math.abs(dot(mirrors[0].normal, cross(mirrors[1].normal, mirrors[2].normal))) < SLACK)
    return undefined
  for (const { axes, origin } of images) {
    for (const { normal, offset } of mirrors) {
      const turned = axes.map((axis) => reflected(axis, normal))
      const isKnown = images.some((image) => image.axes.every((axis, at) => dot(axis, turned[at]) > 1 - SLACK / 20))
      if (!isKnown) images.push({ axes: turned, origin: reflected(origin, normal, offset) })
    }
    if (images.length > MOST_IMAGES) return undefined
  }
  return images
}
