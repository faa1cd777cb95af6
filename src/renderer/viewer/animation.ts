import { useRafFn } from '@vueuse/core'
import { watch } from 'vue'
import { variesInTime } from '../../solver/post/parts.ts'
import { QUANTITIES } from '../../solver/post/quantities.ts'
import type { ViewState } from './view-state.ts'

const PERIOD_MS = 2400

/** Stopping goes back to ωt = 0, where the fields are what their names say. */
export function toggleAnimation(state: ViewState): void {
  state.playing = !state.playing
  if (!state.playing) state.time = 0
  else if (!state.arrows && !variesInTime(QUANTITIES[state.quantity].part)) state.quantity = 'real'
}

/** Moves the time on while the state is playing. Linked views all do, by the same clock, so they agree. */
export function useAnimation(state: () => ViewState): void {
  let startedAt = 0
  const clock = useRafFn(
    ({ timestamp }) => {
      if (state().playing) state().time = (360 * (Math.max(0, timestamp - startedAt) % PERIOD_MS)) / PERIOD_MS
    },
    { immediate: false },
  )
  watch(
    () => state().playing,
    (playing) => {
      startedAt = Number(document.timeline.currentTime) - (PERIOD_MS * state().time) / 360
      if (playing) clock.resume()
      else clock.pause()
    },
    { immediate: true },
  )
}
