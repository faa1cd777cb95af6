import type { Dimension } from '../../solver/mesh/mesh.ts'
import { diagonalOf, type Box } from '../../solver/mesh/vector.ts'
import { variesInTime, type Scale } from '../../solver/post/parts.ts'
import { QUANTITIES } from '../../solver/post/quantities.ts'
import type { Drawing } from '../../solver/post/result-scene.ts'
import { LEVEL_COUNTS, levelsOf, scaleOf } from '../../solver/post/scales.ts'
import { sharedBox, sharedSpread, type Coloured } from './links.ts'
import { offsetOf, type ViewState } from './view-state.ts'

/** The height of a raised surface, in diagonals of the model. */
export const RAISED_HEIGHT = 0.2

/** What the user's choices come to for one view, with the range and the framing that it shares with linked ones. */
export function drawingOf(
  view: ViewState,
  { key, quantity }: Coloured,
  dim: Dimension,
  box: Box,
): { drawing: Omit<Drawing, 'focus'>; scale: Scale } {
  const entry = QUANTITIES[quantity]
  const colouring = view.colourings[key] ?? {}
  const spread = sharedSpread(view, key)
  const scale = scaleOf(entry, spread, colouring)
  const whole = sharedBox(view, box)
  const hasMoved = variesInTime(entry.part) && (view.playing || view.time !== 0)
  function levels(kind: keyof typeof LEVEL_COUNTS): number[] | undefined {
    if (!view[kind] || 'cells' in entry) return undefined
    const count = colouring.levelCount ?? LEVEL_COUNTS[kind]
    return colouring.levels ?? levelsOf(entry, scale, count, hasMoved ? undefined : spread)
  }
  const { time, cut, plane, threshold, shrink, arrows, line } = view
  const drawing = {
    quantity,
    time,
    cut: dim === 3 && cut !== 'none' ? { kind: cut, normal: plane.normal, offset: offsetOf(view, whole) } : undefined,
    threshold,
    shrink,
    isolines: levels('isolines'),
    isosurfaces: dim === 3 ? levels('isosurfaces') : undefined,
    raise: dim === 2 && view.raised ? { scale, height: RAISED_HEIGHT * diagonalOf(whole) } : undefined,
    arrows,
    line,
  }
  return { drawing, scale }
}
