import { CellMap } from '../mesh/cell-map.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { NumberList } from '../mesh/number-list.ts'
import { cross, distance, mainAxis, minus, norm, plus, times, unit, type Vector } from '../mesh/vector.ts'
import type { Focus } from './divisions.ts'
import { cornersOf, looseLayer, type Layer } from './layer.ts'
import { readerOf } from './parts.ts'
import { sharesDrawnAt } from './pick.ts'
import type { Pieces } from './piece-list.ts'
import type { Source } from './sources.ts'
import { shapeOf } from './surface.ts'

/** A complex vector at one place on a surface. */
interface Arrow {
  readonly position: Vector
  readonly normal: Vector
  readonly re: Vector
  readonly im: Vector
}

/** Arrows along the radius in view. */
const DENSITY = 17
/** This share of the arrows is drawn to scale. The rest are cut short, so that a singularity does not dwarf all. */
const TO_SCALE = 0.95
/** Three triangles, as (along, across) for an arrow of length 1. */
const SHAPE = [[-0.5, -0.04], [0.15, -0.04], [0.15, 0.04], [-0.5, -0.04], [0.15, 0.04], [-0.5, 0.04], [0.12, -0.17], [0.5, 0], [0.12, 0.17]] // prettier-ignore

/** A vector field on the pieces near the focus, on a square grid as seen along the axis nearest the surface's normal. */
export function arrowsOn(mesh: Mesh, pieces: Pieces, components: Source[], focus: Focus, shrink = 1): Arrow[] {
  const shape = shapeOf(mesh, pieces, focus, shrink)
  const spacing = focus.radius / DENSITY
  const reach = 1.5 * focus.radius
  const map = new CellMap(mesh)
  const arrows: Arrow[] = []
  shape.cells.forEach((cell, triangle) => {
    const [a, b, c] = cornersOf(shape, triangle)
    const normal = cross(minus(b, a), minus(c, a))
    const along = mainAxis(normal)
    const [i, j] = [(along + 1) % 3, (along + 2) % 3]
    // Unequal offsets keep the grid off the edges of regular meshes, where two triangles would both claim a point.
    const gridLines = (axis: number, offset: number): number[] => {
      const low = Math.max(Math.min(a[axis], b[axis], c[axis]), focus.centre[axis] - reach)
      const high = Math.min(Math.max(a[axis], b[axis], c[axis]), focus.centre[axis] + reach)
      const first = Math.ceil(low / spacing - offset)
      return Array.from(
        { length: Math.floor(high / spacing - offset) - first + 1 },
        (_, n) => (first + n + offset) * spacing,
      )
    }
    for (const x of gridLines(i, 0.4871)) {
      for (const y of gridLines(j, 0.5213)) {
        const share = (p: Vector, q: Vector): number =>
          ((p[i] - x) * (q[j] - y) - (p[j] - y) * (q[i] - x)) / normal[along]
        const shares = [share(b, c), share(c, a), share(a, b)]
        const position = plus(plus(times(a, shares[0]), b, shares[1]), c, shares[2])
        if (!shares.every((value) => value >= 0) || distance(position, focus.centre) > reach) continue
        const point = sharesDrawnAt(map.moveTo(cell), position, shrink)
        const [px, py, pz = [0, 0]] = components.map((source) => source.at(point)(cell))
        const [re, im] = [0, 1].map((part): Vector => [px[part], py[part], pz[part]])
        if (Number.isFinite(norm(re))) arrows.push({ position, normal: unit(normal), re, im })
      }
    }
  })
  return arrows
}

/** The real part at ωt = `time`, as flat arrows centred on their points. Their scale is the same at all times. */
export function arrowLayer(arrows: readonly Arrow[], focus: Focus, time: number): Layer {
  const amplitudes = Float64Array.from(arrows, ({ re, im }) => Math.hypot(...re, ...im)).sort()
  const longest = amplitudes[Math.floor(TO_SCALE * (arrows.length - 1))]
  const read = readerOf('real', time)
  const positions = new NumberList()
  for (const { position, normal, re, im } of arrows) {
    const vector: Vector = [read(re[0], im[0]), read(re[1], im[1]), read(re[2], im[2])]
    const length = Math.min(1, norm(vector) / longest) * 0.9 * (focus.radius / DENSITY)
    if (!(length > 0)) continue
    const forward = unit(vector)
    const inSurface = cross(forward, normal)
    const sideways = unit(norm(inSurface) > 0.1 ? inSurface : cross(forward, [0.6, 0.48, 0.64]))
    for (const [along, across] of SHAPE)
      positions.append(plus(plus(position, forward, along * length), sideways, across * length))
  }
  return looseLayer(3, positions.to(Float64Array))
}
