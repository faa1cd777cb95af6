import { refDebounced } from '@vueuse/core'
import { computed, type ComputedRef } from 'vue'
import type { Vector } from '../../solver/mesh/vector.ts'
import type { Layer } from '../../solver/post/layer.ts'
import { isHidden } from '../../solver/post/pick.ts'
import type { Marker } from './annotations.ts'
import { REST_MS, type Stage } from './use-stage.ts'

/** A point this many pixels under a surface still counts as lying on it. */
const MARGIN = 3

export const probeMarkers = (probes: Record<string, readonly number[]> = {}, scale = 1): Marker[] =>
  Object.entries(probes).map(([name, [x, y, z = 0]]) => ({ name, point: [x * scale, y * scale, z * scale] }))

/** Tells which of the markers lie behind the layers. That takes a search, so it follows the camera only at rest. */
export function useMarkers(
  stage: Stage,
  markers: () => Marker[],
  layers: () => (Layer | undefined)[],
  backOnly = (): boolean => false,
): ComputedRef<Marker[]> {
  const resting = refDebounced(stage.projection, REST_MS)
  return computed(() => {
    const { right, up, pixel } = resting.value
    const hides = (layer: Layer | undefined, through: Vector): boolean =>
      layer !== undefined && isHidden(layer, { through, right, up }, MARGIN * pixel, backOnly())
    return markers().map((marker) => ({ ...marker, isHidden: layers().some((layer) => hides(layer, marker.point)) }))
  })
}
