import { middleOf } from '../element/quadrature.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { cellOfSide, NONE, type Topology } from '../mesh/topology.ts'
import { PieceList, type Pieces } from './piece-list.ts'
import { Heights, type Plane } from './plane.ts'
import { Polygon } from './polygon.ts'
import { isNearPlane, subcellsOf, type Node } from './subcells.ts'

/** A plane through a 3D mesh. Clips remove the side that the normal points to. */
export interface Cut extends Plane {
  /** The section alone; a clip capped by the section; or a clip that keeps the cells whose centres it keeps. */
  readonly kind: 'slice' | 'clip' | 'cells'
}

/** Which part of a mesh to show. */
export interface Selection {
  /** Whether each cell takes part; all do by default. */
  readonly included?: Uint8Array
  readonly cut?: Cut
  /** Each cell is scaled about its centre by this; 1 by default. */
  readonly shrink?: number
}

/** Of shrunken tetrahedra, only this many nearest the surface are drawn: they hide the rest. */
const MOST_SHRUNKEN = 80_000

/** Whether each cell is included and may have a part that a clip leaves. */
export function keptCells(mesh: Mesh, { included, cut }: Selection): Uint8Array {
  const kept = included?.slice() ?? new Uint8Array(cellCount(mesh)).fill(1)
  if (!cut || cut.kind === 'slice') return kept
  const heights = new Heights(mesh, cut)
  const { ofVertices, bulges } = heights
  const middle = middleOf(3)
  for (let cell = 0; cell < kept.length; cell++) {
    let [lowest, centre] = [Infinity, 0]
    for (let slot = 4 * cell; slot < 4 * cell + 4; slot++) {
      lowest = Math.min(lowest, ofVertices[mesh.cells[slot]])
      centre += ofVertices[mesh.cells[slot]] / 4
    }
    const bulge = bulges ? bulges[cell] : 0
    if (Math.abs(centre) < bulge) centre = heights.moveTo(cell).at(middle)
    if (cut.kind === 'clip' ? lowest >= bulge : centre > 0) kept[cell] = 0
  }
  return kept
}

/** Each of some sides of a 3D mesh, whole. */
export function piecesOfSides(mesh: Mesh, sides: Uint32Array): Pieces {
  const [list, polygon] = [new PieceList(), new Polygon(4)]
  for (const side of sides) list.add(cellOfSide(mesh, side), polygon.setFace(side % 4), side % 4, true)
  return list.finish()
}

/** What can be seen of a selection. */
export function piecesOf(mesh: Mesh, topology: Topology, selection: Selection = {}): Pieces {
  const { cut, shrink = 1 } = selection
  const polygon = new Polygon(mesh.dim + 1)
  const kept = keptCells(mesh, selection)
  const heights = mesh.dim === 3 && cut && cut.kind !== 'cells' ? new Heights(mesh, cut, shrink) : undefined
  const list = new PieceList(heights)
  if (mesh.dim === 2) {
    for (let cell = 0; cell < kept.length; cell++) if (kept[cell]) list.add(cell, polygon.setFace(3), 3, true)
    return list.finish()
  }

  const { twins } = topology
  const isSlice = cut?.kind === 'slice'
  const isExposed = (side: number): boolean => twins[side] === NONE || !kept[cellOfSide(mesh, twins[side])]
  const shown = shrink < 1 && !isSlice ? outerLayers(mesh, topology, kept, isExposed) : kept
  const levels = new Float64Array(4).fill(-1)

  /** Adds what is seen of a cell, or of one of its subcells, whose corners have the heights in `levels`. */
  function addTetrahedron(cell: number, subcell?: Node[]): void {
    let [below, above] = [0, 0]
    for (let corner = 0; corner < 4; corner++) {
      if (levels[corner] < 0) below++
      if (levels[corner] > 0) above++
    }
    if (below > 0 && below < 4) list.add(cell, polygon.setSection(levels), NONE, false, subcell)
    // A face in the plane is the section of the cell below it, but there may be none.
    if (isSlice && (below > 0 || above !== 1)) return
    for (let opposite = 0; opposite < 4; opposite++) {
      if (isSlice ? levels[opposite] === 0 : below === (levels[opposite] < 0 ? 1 : 0)) continue
      const face = subcell ? faceHolding(subcell, opposite) : opposite
      if (face === NONE || ((shrink === 1 || isSlice) && !isExposed(4 * cell + face))) continue
      const isUncut = isSlice || above === 0
      polygon.setFace(opposite)
      list.add(cell, isUncut ? polygon : polygon.clip(levels), face, isUncut && !subcell, subcell)
    }
  }

  for (let cell = 0; cell < shown.length; cell++) {
    if (!shown[cell]) continue
    if (heights && isNearPlane(heights, cell)) {
      for (const subcell of subcellsOf(heights.moveTo(cell))) {
        for (let corner = 0; corner < 4; corner++) levels[corner] = subcell[corner].height
        addTetrahedron(cell, subcell)
      }
      continue
    }
    if (heights) {
      for (let corner = 0; corner < 4; corner++) levels[corner] = heights.ofVertices[mesh.cells[4 * cell + corner]]
      const middle = (levels[0] + levels[1] + levels[2] + levels[3]) / 4
      for (let corner = 0; corner < 4; corner++) levels[corner] = shrink * levels[corner] + (1 - shrink) * middle
    }
    addTetrahedron(cell)
  }
  return list.finish()
}

/** The face of a cell that a subcell's face lies on, or NONE. */
const faceHolding = (subcell: Node[], opposite: number): number =>
  [0, 1, 2, 3].findIndex((face) => subcell.every(({ shares }, corner) => corner === opposite || shares[face] === 0))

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
