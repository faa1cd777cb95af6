import { useEventListener } from '@vueuse/core'
import type { Ref } from 'vue'
import { between, diagonalOf, plus, type Vector } from '../../solver/mesh/vector.ts'
import { STANDARD_VIEWS, type Place } from '../../solver/post/camera.ts'
import type { Stage } from './use-stage.ts'

interface Pointing {
  /** The point of the model that is seen at a place in the picture. */
  pointAt(place: Place): Vector | undefined
  onPick(place: Place): void
  onHover(place: Place | undefined): void
}

const DEGREES_PER_PIXEL = 0.4
/** A press that moves fewer pixels than this is a click. */
const CLICK_SLACK = 4
const KEY_PIXELS = 30
/** The view's height, in diagonals of the model. */
const SPANS = { least: 1e-9, most: 50 }

const ARROWS: Record<string, Place> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }

export function placeOf(event: MouseEvent, element: Element): Place {
  const { left, top } = element.getBoundingClientRect()
  return [event.clientX - left, event.clientY - top]
}

/** Turns, moves and zooms the stage's camera by pointer and keyboard. */
export function useNavigation(host: Readonly<Ref<HTMLElement | null>>, stage: Stage, pointing: Pointing): void {
  const { projection } = stage
  let press: { start: Place; last: Place; pans: boolean; isDrag: boolean } | undefined

  function move([dx, dy]: Place, pans: boolean): void {
    const { frame, bearing, right, up, pixel } = projection.value
    if (pans || stage.isFlat())
      stage.camera().frame = { ...frame, focus: plus(plus(frame.focus, right, -dx * pixel), up, dy * pixel) }
    else {
      const elevation = Math.max(-90, Math.min(90, bearing.elevation + DEGREES_PER_PIXEL * dy))
      Object.assign(stage.camera(), {
        frame,
        bearing: { azimuth: bearing.azimuth - DEGREES_PER_PIXEL * dx, elevation },
      })
    }
  }

  /** Toward the model's own point, so that in depth too the focus closes in on what is seen. */
  function zoom(place: Place, factor: number): void {
    const { focus, span } = projection.value.frame
    const size = diagonalOf(stage.box())
    const next = Math.max(SPANS.least * size, Math.min(SPANS.most * size, span * factor))
    const target = (stage.isFlat() ? undefined : pointing.pointAt(place)) ?? projection.value.sight(...place).through
    stage.camera().frame = { focus: between(target, focus, next / span), span: next }
  }

  useEventListener(host, 'pointerdown', (event) => {
    const place = placeOf(event, host.value!)
    press = { start: place, last: place, pans: event.button !== 0 || event.shiftKey, isDrag: false }
    host.value!.setPointerCapture(event.pointerId)
  })
  useEventListener(host, 'pointermove', (event) => {
    const place = placeOf(event, host.value!)
    if (!press) return pointing.onHover(place)
    press.isDrag ||= Math.hypot(place[0] - press.start[0], place[1] - press.start[1]) > CLICK_SLACK
    if (!press.isDrag) return
    move([place[0] - press.last[0], place[1] - press.last[1]], press.pans)
    press.last = place
  })
  useEventListener(host, 'pointerup', (event) => {
    if (press && !press.isDrag && event.button === 0) pointing.onPick(press.start)
    press = undefined
  })
  useEventListener(host, 'pointercancel', () => (press = undefined))
  useEventListener(host, 'pointerleave', () => pointing.onHover(undefined))
  useEventListener(host, 'contextmenu', (event) => event.preventDefault())
  useEventListener(
    host,
    'wheel',
    (event) => {
      event.preventDefault()
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 40)
      // A pinch on a touchpad comes as small steps with Ctrl.
      zoom(placeOf(event, host.value!), Math.exp(Math.max(-1, Math.min(1, pixels * (event.ctrlKey ? 0.01 : 0.002)))))
    },
    { passive: false },
  )

  useEventListener(host, 'keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return
    const { key } = event
    const { width, height } = projection.value.size
    const middle: Place = [width / 2, height / 2]
    const standard = stage.isFlat() ? undefined : STANDARD_VIEWS.find((view) => view.key === key)
    if (key in ARROWS) move([KEY_PIXELS * ARROWS[key][0], KEY_PIXELS * ARROWS[key][1]], event.shiftKey)
    else if (key === '+' || key === '=') zoom(middle, 1 / 1.4)
    else if (key === '-') zoom(middle, 1.4)
    else if (key === 'f') stage.camera().frame = undefined
    else if (key === 'Enter') pointing.onPick(middle)
    else if (standard) stage.camera().bearing = standard.bearing
    else return
    event.preventDefault()
  })
}
