import { AXES, centreOf, mainAxis, minus, plus, vectorAt, type Box } from '../../solver/mesh/vector.ts'
import type { Line } from '../../solver/post/result-scene.ts'
import { rounded } from '../../solver/text/format.ts'
import { ontoPlane, type ViewState } from './view-state.ts'

/** Along the model's longest side, through a round point near its centre; in the plane, if there is one. */
export function firstLine(state: ViewState, box: Box, dim: number): Line {
  const { normal } = state.plane
  const isCut = dim === 3 && state.cut !== 'none'
  // To two digits, so that the facets of a disc do not choose its direction.
  const sides = minus(box.max, box.min).map((side) => rounded(side, 2))
  const axis = mainAxis(vectorAt(isCut ? sides.with(mainAxis(normal), 0) : sides, 0))
  const steps = sides.map((side) => 10 ** Math.floor(Math.log10(side / 50)))
  const centre = vectorAt(
    centreOf(box).map((x, along) => steps[along] * Math.round(x / steps[along]) || 0),
    0,
  )
  const [from, to] = [box.min, box.max]
    .map((corner) => plus(centre, AXES[axis], corner[axis] - centre[axis]))
    .map((end) => (isCut ? ontoPlane(state, box, end) : end))
  return { from, to }
}
