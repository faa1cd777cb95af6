import { CellPoints } from '../mesh/cell-points.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { NumberList } from '../mesh/number-list.ts'
import { dot, plus, unit, vectorAt, type Vector } from '../mesh/vector.ts'
import { latticeOf } from '../element/lattice.ts'
import { looseLayer, type Layer } from './layer.ts'
import type { Contour } from './parts.ts'
import { keptCells, type Selection } from './pieces.ts'
import { Heights } from './plane.ts'
import { Polygon } from './polygon.ts'
import type { Source } from './sources.ts'
import type { Surface } from './surface.ts'

const TETRAHEDRON_BUDGET = 2_000_000
const TRIANGLE_BUDGET = 600_000
const MOST_DIVISIONS = 10
/** The step of the differences that give normals, as a share of the cell. */
const NUDGE = 1e-4

/** Cuts one small simplex at a time along a contour. */
class Marcher {
  readonly polygon: Polygon
  private readonly nodes: Uint32Array
  private readonly scratch: Float64Array

  constructor(corners: number) {
    this.polygon = new Polygon(corners)
    this.nodes = new Uint32Array(corners)
    this.scratch = new Float64Array(corners)
  }

  /** Whether the contour crosses the simplex at `first`. `offsets` and `values` are by node. */
  cut(simplices: Uint32Array, first: number, offsets: Float64Array, { side }: Contour, values: ArrayLike<number>) {
    const { nodes, polygon } = this
    let [below, above] = [0, 0]
    for (let corner = 0; corner < nodes.length; corner++) {
      nodes[corner] = simplices[first + corner]
      if (offsets[nodes[corner]] < 0) below++
      else if (offsets[nodes[corner]] >= 0) above++
    }
    if (below === 0 || above === 0 || below + above < nodes.length) return false
    if (polygon.setSection(this.gather(offsets)).count === 0) return false
    for (let vertex = 0; side && vertex < polygon.count; vertex++)
      if (side(this.at(vertex, values, 2, 0), this.at(vertex, values, 2, 1)) <= 0) return false
    return true
  }

  /** Of data by node, what belongs to the simplex's corners. */
  gather(data: ArrayLike<number>, stride = 1, first = 0): Float64Array {
    for (let corner = 0; corner < this.nodes.length; corner++)
      this.scratch[corner] = data[this.nodes[corner] * stride + first]
    return this.scratch
  }

  /** Appends x, y, z at a vertex of the polygon. */
  emit(vertex: number, vectors: Float64Array, list: NumberList): void {
    for (let axis = 0; axis < 3; axis++) list.push(this.at(vertex, vectors, 3, axis))
  }

  private at(vertex: number, data: ArrayLike<number>, stride: number, first: number): number {
    return this.polygon.interpolate(vertex, this.gather(data, stride, first))
  }
}

/** Fills `offsets` from (re, im) pairs, and tells whether they change sign. */
function findOffsets({ offset }: Contour, values: ArrayLike<number>, offsets: Float64Array): boolean {
  let [below, above] = [false, false]
  for (let node = 0; node < offsets.length; node++) {
    offsets[node] = offset(values[2 * node], values[2 * node + 1])
    if (offsets[node] < 0) below = true
    else above = true
  }
  return below && above
}

export function isolinesOf({ positions, indices, values }: Surface, contours: readonly Contour[]): Layer {
  const ends = new NumberList()
  const marcher = new Marcher(3)
  const offsets = new Float64Array(values.length / 2)
  for (const contour of contours) {
    if (!findOffsets(contour, values, offsets)) continue
    for (let first = 0; first < indices.length; first += 3)
      if (marcher.cut(indices, first, offsets, contour, values))
        for (const end of [0, 1]) marcher.emit(end, positions, ends)
  }
  return looseLayer(2, ends.to(Float64Array))
}

/** In the selected cells of a 3D mesh, each subdivided. A vertex's value is its contour's level. */
export function isosurfacesOf(
  mesh: Mesh,
  source: Source,
  contours: readonly Contour[],
  selection: Selection = {},
): Layer {
  const affordable = Math.floor(Math.cbrt(TETRAHEDRON_BUDGET / cellCount(mesh)))
  const wanted = mesh.curvature ? MOST_DIVISIONS : Math.min(source.divisions, MOST_DIVISIONS)
  for (let n = Math.max(1, Math.min(wanted, affordable)); ; n = Math.floor(0.7 * n)) {
    const layer = march(mesh, source, contours, selection, n)
    if (layer) return layer
  }
}

/** Gives up past the budget, unless n is 1. */
function march(mesh: Mesh, source: Source, contours: readonly Contour[], selection: Selection, n: number) {
  const { points, simplices } = latticeOf(3, n)
  const count = points.length / 4
  const sample = source.at(points)
  // Moved toward each corner in turn, the points stay in the cell.
  const nudged = [0, 1, 2, 3].map((corner) =>
    source.at(points.map((share, slot) => share + NUDGE * (Number(slot % 4 === corner) - share))),
  )
  const kept = keptCells(mesh, selection)
  const clip = selection.cut?.kind === 'clip' ? selection.cut : undefined
  const vertexHeights = clip && new Heights(mesh, clip).ofVertices
  const nodes = new CellPoints(mesh, points)
  const marcher = new Marcher(4)
  const [offsets, heights] = [new Float64Array(count), new Float64Array(count)]
  const slopes = new Float64Array(3 * count)
  const [positions, normals, levels, cells] = Array.from({ length: 4 }, () => new NumberList())

  /** The heights above the clip and the unit gradients at the nodes. */
  function survey(cell: number, { offset }: Contour): void {
    const { map, deformation } = nodes.moveTo(cell)
    const near = nudged.map((sampleNear) => sampleNear(cell))
    for (let node = 0; node < count; node++) {
      let gradient: Vector = [0, 0, 0]
      heights[node] = 0
      for (let corner = 0; corner < 4; corner++) {
        const rise = offset(near[corner][2 * node], near[corner][2 * node + 1]) - offsets[node]
        gradient = plus(gradient, vectorAt(map.gradients, corner), rise || 0)
        if (vertexHeights) heights[node] += points[4 * node + corner] * vertexHeights[mesh.cells[4 * cell + corner]]
      }
      if (deformation) {
        const along = (axis: number): number => dot(vectorAt(deformation.cofactors, 3 * node + axis), gradient)
        gradient = [along(0), along(1), along(2)]
        if (clip) heights[node] = dot(clip.normal, vectorAt(nodes.positions, node)) - clip.offset
      }
      slopes.set(unit(gradient), 3 * node)
    }
  }

  for (let cell = 0; cell < kept.length; cell++) {
    if (!kept[cell]) continue
    if (n > 1 && cells.length > TRIANGLE_BUDGET) return undefined
    const values = sample(cell)
    for (const contour of contours) {
      if (!findOffsets(contour, values, offsets)) continue
      survey(cell, contour)
      for (let first = 0; first < simplices.length; first += 4) {
        if (!marcher.cut(simplices, first, offsets, contour, values)) continue
        if (vertexHeights) marcher.polygon.clip(marcher.gather(heights))
        for (let last = 2; last < marcher.polygon.count; last++) {
          for (const vertex of [0, last - 1, last]) {
            marcher.emit(vertex, nodes.positions, positions)
            marcher.emit(vertex, slopes, normals)
            levels.append([contour.level, 0])
          }
          cells.push(cell)
        }
      }
    }
  }
  const layer = looseLayer(3, positions.to(Float64Array))
  return { ...layer, normals: normals.to(Float32Array), values: levels.to(Float32Array), cells: cells.to(Uint32Array) }
}
