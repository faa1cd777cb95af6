import { reactive } from 'vue'
import { dot, extentAlong, plus, type Box, type Vector } from '../../solver/mesh/vector.ts'
import type { Camera } from '../../solver/post/camera.ts'
import type { Cut } from '../../solver/post/pieces.ts'
import { middleAlong } from '../../solver/post/plane.ts'
import type { QuantityName } from '../../solver/post/quantities.ts'
import type { Line, Threshold } from '../../solver/post/result-scene.ts'
import type { ScaleChoice } from '../../solver/post/scales.ts'
import type { ColourMapName } from './colour-maps.ts'

/** How one quantity is shown. What is left out suits the quantity and follows its values. */
export interface Colouring extends ScaleChoice {
  map?: ColourMapName
  /** Of isolines and isosurfaces: their values, or else how many to spread over the range. */
  levels?: number[]
  levelCount?: number
}

/** All that the user has chosen in a result view. Views that are given the same object are linked. Lengths are in metres. */
export interface ViewState {
  camera: Camera
  quantity: QuantityName
  /** ωt in degrees. */
  time: number
  playing: boolean
  cut: Cut['kind'] | 'none'
  /** Without an offset, the plane goes through the model's centre. */
  plane: { normal: Vector; offset?: number }
  edges: boolean
  isolines: boolean
  isosurfaces: boolean
  arrows: boolean
  raised: boolean
  shrink: number
  threshold?: Threshold
  /** The line to plot along. */
  line?: Line
  /** By `colourKey`. */
  colourings: Record<string, Colouring>
}

export const createViewState = (): ViewState =>
  reactive({
    camera: {},
    quantity: 'real',
    time: 0,
    playing: false,
    cut: 'none',
    plane: { normal: [0, -1, 0] as Vector },
    edges: true,
    isolines: false,
    isosurfaces: false,
    arrows: false,
    raised: false,
    shrink: 1,
    colourings: {},
  })

/** A difference is far smaller than what it is taken of, so it has colours of its own. */
export const colourKey = (quantity: QuantityName, isDifference: boolean): string =>
  isDifference ? `${quantity} difference` : quantity

export const offsetOf = ({ plane }: ViewState, box: Box): number => plane.offset ?? middleAlong(box, plane.normal)

/** The point of the plane that is nearest to `point`. */
export const ontoPlane = (state: ViewState, box: Box, point: Vector): Vector =>
  plus(point, state.plane.normal, offsetOf(state, box) - dot(point, state.plane.normal))

/** Moves the plane along its normal, but not out of the box. */
export function placePlane({ plane }: ViewState, box: Box, offset: number): void {
  const [low, high] = extentAlong(box, plane.normal)
  plane.offset = Math.max(low, Math.min(high, offset))
}
