// The creases between facets make the field singular, as true edges do. Refining them only finds the wrong shape's field.
import { locatorOf } from '../../mesh/locate.ts'
import { cellDiameters, sideMeasurer } from '../../mesh/measures.ts'
import { vertexCount, type Mesh } from '../../mesh/mesh.ts'
import { edgeKey } from '../../mesh/rebuild/curves.ts'
import { distance, vectorAt } from '../../mesh/vector.ts'
import type { Joint } from './gaps.ts'

/** A joint is a crease if less than this share of its bend is left in the true shape. */
const SMOOTHED = 0.4
/** In radians. A smaller bend makes no singularity worth refining. */
const SLIGHT = 0.1
/** A cell is small beside facets that are this many times as wide. */
const SMALL = 3
/** A cell with a larger k·h may be too coarse for the wave, wherever it lies. */
const LARGEST_KH = 1
/** A point is near a vertex or an edge that has this share of its barycentric coordinates in the first mesh. */
const NEAR = 0.6
const NO_BEND = 1e-9
const SHARP = -1

export class Creases {
  private readonly mesh: Mesh
  /** By `edgeKey`, and for a vertex by that of it with itself: the width of the facets at a crease, or SHARP. */
  private readonly widths = new Map<number, number>()

  /** The same joints of a straight mesh and of its true shape. `isAlike` says whether two sides have one condition. */
  constructor(mesh: Mesh, joints: Joint[], trueJoints: Joint[], isAlike: (a: number, b: number) => boolean) {
    this.mesh = mesh
    const measureOfSide = sideMeasurer(mesh)
    const pointAt = (vertex: number) => vectorAt(mesh.coordinates, vertex, mesh.dim)
    joints.forEach(({ sides, low, high, bends }, index) => {
      const [bend, trueBend] = [Math.abs(bends[0]), Math.abs(trueJoints[index].bends[0])]
      const isCrease = trueBend < SMOOTHED * bend
      const isSharp = !isAlike(...sides) || (!isCrease && trueBend > SLIGHT)
      if (!isSharp && (!isCrease || bend < NO_BEND)) return
      const base = mesh.dim === 2 ? 1 : distance(pointAt(low), pointAt(high)) / 2
      const width = isSharp ? SHARP : Math.min(...sides.map(measureOfSide)) / base
      for (const key of [edgeKey(low, high), edgeKey(low, low), edgeKey(high, high)])
        this.widths.set(key, Math.min(width, this.widths.get(key) ?? Infinity))
    })
  }

  /** For each cell of a finer mesh, 1 if it is near a crease and no sharp edge, and is small enough to be left. */
  settledCells(fine: Mesh, wavenumber: number): Uint8Array {
    const { mesh, widths } = this
    const { dim } = mesh
    const locator = locatorOf(mesh)
    const widthAt = new Float64Array(vertexCount(fine)).map((_, vertex) => {
      const found = locator.find(vectorAt(fine.coordinates, vertex, dim))
      if (!found) return 0
      const corners = mesh.cells.subarray(found.cell * (dim + 1), (found.cell + 1) * (dim + 1))
      const near: number[] = []
      for (let a = 0; a <= dim; a++) {
        for (let b = a; b <= (dim === 3 ? dim : a); b++) {
          const share = found.barycentric[a] + (b > a ? found.barycentric[b] : 0)
          if (share > NEAR) near.push(widths.get(edgeKey(corners[a], corners[b])) ?? 0)
        }
      }
      return near.includes(SHARP) ? SHARP : Math.max(0, ...near)
    })
    return Uint8Array.from(cellDiameters(fine), (diameter, cell) => {
      const own = Array.from(fine.cells.subarray(cell * (dim + 1), (cell + 1) * (dim + 1)), (vertex) => widthAt[vertex])
      return +(!own.includes(SHARP) && SMALL * diameter < Math.max(...own) && wavenumber * diameter < LARGEST_KH)
    })
  }
}
