import { watchDebounced } from '@vueuse/core'
import { transfer } from 'comlink'
import { computed, shallowRef, watch, type Ref, type ShallowRef } from 'vue'
import { distance, vectorAt, type Box } from '../../solver/mesh/vector.ts'
import { readerOf, type Scale } from '../../solver/post/parts.ts'
import { QUANTITIES, quantitiesIn, type Subject } from '../../solver/post/quantities.ts'
import type { Drawing, Picture, Spot } from '../../solver/post/result-scene.ts'
import { emptySpread, widen, type Spread } from '../../solver/post/spread.ts'
import type { Focus } from '../../solver/post/divisions.ts'
import type { SavedStep } from '../api/saved-step.ts'
import { isConnected } from '../stores/connection.ts'
import { drawingOf } from './drawing.ts'
import type { Load } from './geometry-worker.ts'
import { useMembership, type Coloured } from './links.ts'
import { useGeometry, type Work } from './use-geometry.ts'
import { REST_MS, type Stage } from './use-stage.ts'
import { colourKey, type ViewState } from './view-state.ts'

/** A subject whose fields are still in the store. */
export interface SavedSubject extends Omit<Subject, 'field' | 'indicators' | 'subtract'> {
  readonly step: SavedStep
  readonly subtract?: SavedStep
}

/** A picture with all that it was made from, so that its legend and colours never run ahead of it. */
export interface Shown {
  readonly subject: SavedSubject
  readonly drawing: Drawing
  readonly scale: Scale
  readonly picture: Picture
}

interface PictureInputs {
  state(): ViewState
  subject: Readonly<Ref<SavedSubject>>
  box: Readonly<Ref<Box>>
  markFraction(): number | undefined
  /** With the subject that its cell belongs to. */
  spot: Readonly<Ref<(Spot & { subject: SavedSubject }) | undefined>>
}

/** The ball in view. It follows the camera only at rest, and only once the detail would differ. */
function useFocus({ projection, size }: Stage): ShallowRef<Focus | undefined> {
  const focus = shallowRef<Focus>()
  function follow(): void {
    const { frame, pixel } = projection.value
    if (!size.value) return
    const radius = (pixel * Math.hypot(size.value.width, size.value.height)) / 2
    const last = focus.value
    if (!last || Math.abs(Math.log(radius / last.radius)) > 0.25 || distance(frame.focus, last.centre) > 0.4 * radius)
      focus.value = { centre: [...frame.focus], radius }
  }
  watch(size, () => focus.value || follow())
  watchDebounced(projection, follow, { debounce: REST_MS })
  return focus
}

/** The coefficients pass through to the worker: the page neither copies nor keeps them. */
async function fetched({ step, subtract, ...rest }: SavedSubject, withP: boolean, signal: AbortSignal) {
  const [field, taken] = await Promise.all([step.field(withP, signal), subtract?.field(withP, signal)])
  const buffers = [field, taken].flatMap((one) => one?.coefficients.buffer ?? [])
  const { mesh: _mesh, ...own } = field
  return transfer<Load>({ ...rest, field: own, indicators: step.indicators, subtract: taken }, buffers)
}

/** Keeps a picture of the subject up to date with the state. */
export function usePicture(stage: Stage, inputs: PictureInputs): { shown: ShallowRef<Shown | undefined>; work: Work } {
  const { state, subject, box } = inputs
  const shown = shallowRef<Shown>()
  const coloured = shallowRef<Coloured>()
  const focus = useFocus(stage)
  const quantity = computed(() =>
    quantitiesIn(subject.value.problem, subject.value.subtract !== undefined).includes(state().quantity)
      ? state().quantity
      : 'magnitude',
  )

  const request = computed(() => {
    if (!coloured.value || !focus.value) return undefined
    const { drawing: chosen, scale } = drawingOf(state(), coloured.value, subject.value.step.mesh.dim, box.value)
    const spot = inputs.spot.value
    const drawing: Drawing = {
      ...chosen,
      focus: focus.value,
      markFraction: inputs.markFraction(),
      spot: spot && { point: spot.point, cell: spot.subject === subject.value ? spot.cell : undefined },
    }
    // As text it changes only when its content does, and it sheds the proxies, which cannot cross to a worker.
    return JSON.stringify({ drawing, scale })
  })

  const needsP = computed(() => Boolean(QUANTITIES[quantity.value].needsP || state().arrows || inputs.spot.value))
  let loaded: { subject: SavedSubject; hasP: boolean } | undefined
  let picture: Partial<Picture> = {}
  let done: string | undefined
  const work = useGeometry([subject, quantity, request, needsP, isConnected], async (worker, signal) => {
    if (stage.fault.value) return
    const [wanted, name, withP] = [subject.value, quantity.value, needsP.value]
    const isNew = loaded?.subject !== wanted || (withP && !loaded.hasP)
    if (isNew) {
      const [whole] = await Promise.all([fetched(wanted, withP, signal), worker.prepare(wanted.step.mesh)]).catch(
        (error: unknown) => {
          // The last step's picture must not pass for this one's.
          if (shown.value?.subject !== wanted) shown.value = done = undefined
          throw error
        },
      )
      await worker.load(whole)
      loaded = { subject: wanted, hasP: withP }
    }
    if (isNew || coloured.value?.quantity !== name) {
      const spread = await worker.spread(name)
      coloured.value = { key: colourKey(name, wanted.subtract !== undefined), quantity: name, spread }
      done = undefined
    }
    const text = request.value
    if (text === undefined || text === done || (needsP.value && !loaded!.hasP)) return
    const { drawing, scale } = JSON.parse(text) as Pick<Shown, 'drawing' | 'scale'>
    // A step that came meanwhile has its own turn next; this one is still drawn, so that a replay shows something.
    const drawable = wanted === subject.value ? drawing : { ...drawing, spot: undefined }
    picture = { ...picture, ...(await worker.draw(drawable)) }
    shown.value = { subject: wanted, drawing, scale, picture: picture as Picture }
    done = text
  })

  function spreadInView(): Spread {
    const spread = emptySpread()
    const { positions, values } = shown.value?.picture.surface ?? {}
    if (!positions || !values) return coloured.value?.spread ?? spread
    const { width, height } = stage.projection.value.size
    const read = readerOf(QUANTITIES[shown.value!.drawing.quantity].part, shown.value!.drawing.time)
    for (let vertex = 0; 2 * vertex < values.length; vertex++) {
      const [x, y] = stage.projection.value.place(vectorAt(positions, vertex))
      if (x >= 0 && x <= width && y >= 0 && y <= height) widen(spread, read, values[2 * vertex], values[2 * vertex + 1])
    }
    return spread
  }

  useMembership(state, {
    get box() {
      return box.value
    },
    get coloured() {
      return coloured.value
    },
    spreadInView,
  })
  return { shown, work }
}
