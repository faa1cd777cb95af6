import { CellMap } from '../../solver/mesh/cell-map.ts'
import { cellDiameters, centreOfCell } from '../../solver/mesh/measures.ts'
import { boxOf } from '../../solver/mesh/bounds.ts'
import { AXES, diagonalOf, dot, mainAxis, times } from '../../solver/mesh/vector.ts'
import { OBLIQUE, towardViewer } from '../../solver/post/camera.ts'
import type { SavedStep } from '../api/saved-step.ts'
import type { ViewState } from './view-state.ts'

/** The view's height in diameters of the cell, unless that would not be a close look. */
const CELLS_IN_VIEW = 10

/** Zooms to the smallest cell or to that with the largest η. In 3D a plane through the cell lays it open. */
export function goToCorner(state: ViewState, { mesh, indicators }: SavedStep, goal: 'smallest' | 'worst'): void {
  const sizes = cellDiameters(mesh)
  // Many cells share the least size; the one with the largest η among them is at the singularity.
  const largestSize = goal === 'smallest' ? 1.001 * sizes.reduce((least, size) => Math.min(least, size)) : Infinity
  const cell = sizes.reduce(
    (best, size, other) => (size <= largestSize && (best < 0 || indicators[other] > indicators[best]) ? other : best),
    -1,
  )
  const focus = centreOfCell(new CellMap(mesh).moveTo(cell))
  state.camera.frame = { focus, span: Math.min(CELLS_IN_VIEW * sizes[cell], diagonalOf(boxOf(mesh)) / 3) }
  state.raised = false
  if (mesh.dim === 2) return

  const toward = towardViewer(state.camera.bearing ?? OBLIQUE)
  if (state.cut === 'none') Object.assign(state, { cut: 'clip', plane: { normal: AXES[mainAxis(toward)] } })
  const normal = times(state.plane.normal, dot(state.plane.normal, toward) < 0 ? -1 : 1)
  // At a round position just past the centre, so that a clip of whole cells keeps this one.
  const step = 10 ** Math.floor(Math.log10(sizes[cell] / 20))
  state.plane = { normal, offset: step * (Math.floor(dot(normal, focus) / step) + 1) }
}
