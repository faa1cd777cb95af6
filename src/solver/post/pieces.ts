import { cellCount, vertexCount, type Mesh } from '../mesh/mesh.ts'
import { NumberList } from '../mesh/number-list.ts'
import { cellOfSide, NONE, type Topology } from '../mesh/topology.ts'
import { dot, vectorAt, type Vector } from '../mesh/vector.ts'
import { Polygon } from './polygon.ts'

/** A plane normal · x = offset through a 3D mesh. Clips remove the side that the normal points to. */
export interface Cut {
  /** The section alone; a clip capped by the section; or a clip that keeps the cells whose centres it keeps. */
  readonly kind: 'slice' | 'clip' | 'cells'
  readonly normal: Vector
  readonly offset: number
}

/** Which part of a mesh to show. */
export interface Selection {
  /** Whether each cell takes part; all do by default. */
  readonly included?: Uint8Array
  readonly cut?: Cut
  /** Each cell is scaled about its centre by this; 1 by default. */
  readonly shrink?: number
}

/** The flat triangles that can be seen of a selection, each inside one cell. */
export interface Pieces {
  readonly cells: Uint32Array
  /** The dim + 1 barycentric coordinates of each of the three vertices. */
  readonly vertices: Float64Array
  /** Bit i is set if the edge opposite vertex i only splits a polygon, and so is no edge of the mesh. */
  readonly seams: Uint8Array
  /** The argument of `Polygon.setFace` for a whole face, else NONE. */
  readonly faces: Int8Array
}

/** Of shrunken tetrahedra, only this many nearest the surface are drawn: they hide the rest. */
const MOST_SHRUNKEN = 80_000

/** The height of each vertex above the plane; exactly zero for one that is on it but for rounding. */
export function heightsAbove(mesh: Mesh, { normal, offset }: Cut): Float64Array {
  return new Float64Array(vertexCount(mesh)).map((_, vertex) => {
    const point = vectorAt(mesh.coordinates, vertex)
    const height = dot(normal, point) - offset
    return Math.abs(height) < 1e-14 * (Math.abs(point[0]) + Math.abs(point[1]) + Math.abs(point[2])) ? 0 : height
  })
}

/** Whether each cell is included and not wholly removed by a clip. */
export function keptCells(mesh: Mesh, { included, cut }: Selection): Uint8Array {
  const kept = included?.slice() ?? new Uint8Array(cellCount(mesh)).fill(1)
  if (!cut || cut.kind === 'slice') return kept
  const heights = heightsAbove(mesh, cut)
  for (let cell = 0; cell < kept.length; cell++) {
    let [lowest, sum] = [Infinity, 0]
    for (let slot = 4 * cell; slot < 4 * cell + 4; slot++) {
      lowest = Math.min(lowest, heights[mesh.cells[slot]])
      sum += heights[mesh.cells[slot]]
    }
    if (cut.kind === 'clip' ? lowest >= 0 : sum > 0) kept[cell] = 0
  }
  return kept
}

export function piecesOf(mesh: Mesh, topology: Topology, selection: Selection = {}): Pieces {
  const { cut, shrink = 1 } = selection
  const list = new PieceList()
  const polygon = new Polygon(mesh.dim + 1)
  const kept = keptCells(mesh, selection)
  if (mesh.dim === 2) {
    for (let cell = 0; cell < kept.length; cell++) if (kept[cell]) list.add(cell, polygon.setFace(3), 3)
    return list.finish()
  }

  const { twins } = topology
  const isExposed = (side: number): boolean => twins[side] === NONE || !kept[cellOfSide(mesh, twins[side])]
  const shown = shrink < 1 && cut?.kind !== 'slice' ? outerLayers(mesh, topology, kept, isExposed) : kept
  const heights = cut && cut.kind !== 'cells' ? heightsAbove(mesh, cut) : undefined
  const levels = new Float64Array(4).fill(-1)
  for (let cell = 0; cell < shown.length; cell++) {
    if (!shown[cell]) continue
    let [below, above] = [4, 0]
    if (heights) {
      for (let corner = 0; corner < 4; corner++) levels[corner] = heights[mesh.cells[4 * cell + corner]]
      const middle = (levels[0] + levels[1] + levels[2] + levels[3]) / 4
      below = 0
      for (let corner = 0; corner < 4; corner++) {
        levels[corner] = shrink * levels[corner] + (1 - shrink) * middle
        if (levels[corner] < 0) below++
        if (levels[corner] > 0) above++
      }
      if (below > 0 && below < 4) list.add(cell, polygon.setSection(levels))
    }
    if (cut?.kind === 'slice') {
      // A face in the plane is the section of the cell below it, but there may be none.
      const apex = below === 0 && above === 1 ? levels.findIndex((level) => level > 0) : NONE
      if (apex !== NONE && isExposed(4 * cell + apex)) list.add(cell, polygon.setFace(apex), apex)
      continue
    }
    for (let face = 0; face < 4; face++) {
      if (shrink === 1 && !isExposed(4 * cell + face)) continue
      if (below === (levels[face] < 0 ? 1 : 0)) continue
      if (above === 0) list.add(cell, polygon.setFace(face), face)
      else list.add(cell, polygon.setFace(face).clip(levels))
    }
  }
  return list.finish()
}

/** Whole layers of kept cells, from the exposed ones inward, until there are enough. */
function outerLayers(mesh: Mesh, { twins }: Topology, kept: Uint8Array, isExposed: (side: number) => boolean) {
  const depths = new Uint8Array(kept.length)
  for (let depth = 1, count = 0, grew = true; grew && count < MOST_SHRUNKEN && depth < 256; depth++) {
    grew = false
    for (let side = 0; side < twins.length; side++) {
      const cell = cellOfSide(mesh, side)
      if (!kept[cell] || depths[cell] > 0) continue
      if (depth === 1 ? isExposed(side) : depths[cellOfSide(mesh, twins[side])] === depth - 1) {
        depths[cell] = depth
        count++
        grew = true
      }
    }
  }
  return depths
}

class PieceList {
  private readonly cells = new NumberList()
  private readonly vertices = new NumberList()
  private readonly seams = new NumberList()
  private readonly faces = new NumberList()

  /** As a fan of triangles. */
  add(cell: number, { count, corners, vertices }: Polygon, face = NONE): void {
    for (let last = 2; last < count; last++) {
      this.cells.push(cell)
      this.vertices.append(vertices, 0, corners)
      this.vertices.append(vertices, (last - 1) * corners, 2 * corners)
      this.seams.push((last < count - 1 ? 2 : 0) | (last > 2 ? 4 : 0))
      this.faces.push(face)
    }
  }

  finish(): Pieces {
    return {
      cells: this.cells.to(Uint32Array),
      vertices: this.vertices.to(Float64Array),
      seams: this.seams.to(Uint8Array),
      faces: this.faces.to(Int8Array),
    }
  }
}
