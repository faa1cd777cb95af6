<script setup lang="ts">
import { until } from '@vueuse/core'
import { computed, shallowRef, toRaw, watch } from 'vue'
import { boxOf } from '../../solver/mesh/bounds.ts'
import { diagonalOf, dot, plus, type Box } from '../../solver/mesh/vector.ts'
import type { Place, Projection } from '../../solver/post/camera.ts'
import { variesInTime } from '../../solver/post/parts.ts'
import { pickTriangle, pointHit } from '../../solver/post/pick.ts'
import { QUANTITIES } from '../../solver/post/quantities.ts'
import type { Spot } from '../../solver/post/result-scene.ts'
import type { Case } from '../../solver/problem/case.ts'
import { formatLength, formatNumber } from '../../solver/text/format.ts'
import type { SavedStep } from '../api/saved-step.ts'
import { toggleAnimation, useAnimation } from './animation.ts'
import { Annotator } from './annotations.ts'
import { RAISED_HEIGHT } from './drawing.ts'
import LineHandles from './LineHandles.vue'
import LineProfile from './LineProfile.vue'
import { sharedBox } from './links.ts'
import { notesOn } from './notes.ts'
import PlaneHandle from './PlaneHandle.vue'
import PointReading from './PointReading.vue'
import ResultToolbar from './ResultToolbar.vue'
import { lengthUnitOf } from './units.ts'
import { probeMarkers, useMarkers } from './use-markers.ts'
import { usePicture, type SavedSubject } from './use-picture.ts'
import { MARKED, useResultLayers } from './use-result-layers.ts'
import { useStage, type Stage } from './use-stage.ts'
import { createViewState, offsetOf, placePlane, type ViewState } from './view-state.ts'
import ViewPort from './ViewPort.vue'

const props = withDefaults(
  defineProps<{
    step: SavedStep
    problem: Case
    wavenumber: number
    frequency: number
    /** Edited in place. Views that are given the same one are linked. */
    state?: ViewState
    /** Shows `step` minus this. */
    subtract?: SavedStep
    /** Shows the cells that this λ would mark. */
    markFraction?: number
    controls?: boolean
    title?: string
    /** Listen to `add-probe` to have a button for it. The point is in the case's unit. */
    onAddProbe?: (point: number[]) => void
  }>(),
  { controls: true },
)
/** Each time that new shapes have reached the screen. */
const emit = defineEmits<{ drawn: [] }>()

/** How far a key moves the plane, in heights of the view. */
const PLANE_STEP = 0.015

const ownState = createViewState()
const state = computed(() => props.state ?? ownState)
const unit = computed(() => lengthUnitOf(props.problem))
// Only what the fields depend on, and as text: a new probe or name must not send the step to the worker again.
const physics = computed(() =>
  JSON.stringify({ ...props.problem, name: undefined, probes: undefined, adapt: undefined }),
)
const subject = computed((): SavedSubject => {
  const { step, subtract, wavenumber, frequency } = props
  return { step: toRaw(step), subtract: toRaw(subtract), problem: JSON.parse(physics.value), wavenumber, frequency }
})
const dim = computed(() => subject.value.step.mesh.dim)
const box = computed(() => boxOf(subject.value.step.mesh))
const isRaised = computed(() => dim.value === 2 && state.value.raised)
const spot = shallowRef<Spot & { subject: SavedSubject }>()

const framed = computed((): Box => {
  const { min, max } = sharedBox(state.value, box.value)
  const height = isRaised.value ? RAISED_HEIGHT * diagonalOf({ min, max }) : 0
  const depth = variesInTime(QUANTITIES[state.value.quantity].part) ? height / 2 : 0
  return { min: plus(min, [0, 0, -depth]), max: plus(max, [0, 0, height - depth]) }
})

const stage: Stage = useStage({
  camera: () => state.value.camera,
  box: () => framed.value,
  isFlat: () => dim.value === 2 && !isRaised.value,
  annotate,
})
const { shown, work } = usePicture(stage, {
  state: () => state.value,
  subject,
  box,
  spot,
  markFraction: () => props.markFraction,
})
const legend = useResultLayers(stage, shown, () => state.value)
const surface = computed(() => shown.value?.picture.surface)
const isosurfaces = computed(() => shown.value?.picture.isosurfaces)
const layers = computed(() => [surface.value, isosurfaces.value])
const markers = useMarkers(
  stage,
  () => [
    ...probeMarkers(props.problem.probes, unit.value.metres),
    ...(spot.value ? [{ point: spot.value.point }] : []),
  ],
  () => (dim.value === 3 ? layers.value : []),
)
const notes = computed(() => (shown.value ? notesOn(shown.value) : []))
/** While the next step is on its way, the title stays that of the one on show. */
const shownTitle = computed<string | undefined>((last) =>
  shown.value && shown.value.subject !== subject.value ? last : props.title,
)
useAnimation(() => state.value)

function annotate(context: CanvasRenderingContext2D, projection: Projection): void {
  const annotator = new Annotator(context, projection)
  if (shown.value?.picture.marked) annotator.specks(shown.value.picture.marked.balls, MARKED)
  if (state.value.line) annotator.line(state.value.line)
  for (const marker of markers.value) annotator.marker(marker)
  annotator.caption(shownTitle.value, notes.value)
  annotator.bearings(dim.value, formatLength)
  if (legend.value) annotator.legend(legend.value)
}

const label = computed(() => {
  if (!legend.value) return 'Result'
  const { title, scale } = legend.value
  return [`Result: ${title}, from ${formatNumber(scale.min)} to ${formatNumber(scale.max)}`, ...notes.value].join('. ')
})

watch(
  layers,
  () =>
    shown.value &&
    until(stage.isPending)
      .toBe(false)
      .then(() => setTimeout(() => emit('drawn'))),
  { flush: 'post' },
)

function hitAt(place: Place) {
  const { projection, depth } = stage
  const hits = layers.value.flatMap((layer) => {
    const hit = layer && pickTriangle(layer, projection.value.sight(...place), depth.value)
    const shrink = layer === surface.value ? shown.value?.drawing.shrink : 1
    return hit ? [{ ...hit, layer, shrink }] : []
  })
  return hits.sort((a, b) => dot(b.point, projection.value.toward) - dot(a.point, projection.value.toward)).at(0)
}

function spotAt(place: Place): typeof spot.value {
  const hit = hitAt(place)
  if (!hit) return undefined
  const drawn = shown.value!.subject
  const point = pointHit(drawn.step.mesh, hit.layer, hit, 3 * stage.projection.value.pixel, hit.shrink)
  return { point, cell: hit.layer.cells![hit.index], subject: drawn }
}

function addProbe(point: number[]): void {
  props.onAddProbe?.(point)
  spot.value = undefined
}

function onKey(event: KeyboardEvent): void {
  const view = state.value
  // Ctrl with Alt is AltGr, which many keyboards need for brackets.
  if (event.metaKey || event.ctrlKey !== event.altKey) return
  if (event.key === ' ') toggleAnimation(view)
  else if (event.key === 'e') view.edges = !view.edges
  else if (event.key === 'Escape' && spot.value) spot.value = undefined
  else if ((event.key === '[' || event.key === ']') && view.cut !== 'none') {
    const step = (event.key === ']' ? PLANE_STEP : -PLANE_STEP) * stage.projection.value.frame.span
    placePlane(view, framed.value, offsetOf(view, framed.value) + step)
  } else return
  event.preventDefault()
}

const keys = computed(() => ({
  'Click, Enter': 'Values at a point',
  Space: 'Animate',
  E: 'Mesh edges',
  ...(dim.value === 3 && { 'Drag its handle, [ and ]': 'Move the plane' }),
}))

/** The reading keeps to the side of the view away from its point. */
const readingSide = computed(() => {
  const { projection } = stage
  return spot.value && projection.value.place(spot.value.point)[0] > projection.value.size.width - 220
    ? 'left'
    : 'right'
})

defineExpose({ capture: stage.capture, fault: computed(() => stage.fault.value ?? work.fault.value) })
</script>

<template>
  <div class="result-view">
    <ResultToolbar v-if="controls && !stage.fault.value" :state="state" :step="step" :problem="problem" />
    <div class="grow body">
      <div class="panes">
        <ViewPort
          class="grow"
          cursor="crosshair"
          :name="problem.name ?? 'result'"
          :label="label"
          :stage="stage"
          :work="work"
          :keys="keys"
          :point-at="(place) => hitAt(place)?.point"
          @pick="spot = spotAt($event)"
          @key="onKey"
        >
          <PlaneHandle v-if="dim === 3 && state.cut !== 'none'" :stage="stage" :state="state" />
          <LineHandles
            v-if="state.line"
            v-model="state.line"
            :projection="stage.projection.value"
            :point-at="(place) => spotAt(place)?.point"
          />
          <PointReading
            v-if="spot && shown?.picture.reading"
            :style="{ [readingSide]: '8px' }"
            :shown="shown"
            :unit="unit"
            :can-add-probe="onAddProbe !== undefined"
            @close="spot = undefined"
            @add-probe="addProbe"
          />
        </ViewPort>
        <LineProfile v-if="!stage.fault.value" v-model="state.line" :shown="shown" :unit="unit" :dim="dim" />
      </div>
    </div>
  </div>
</template>

<style scoped>
.result-view {
  display: flex;
  flex-direction: column;
  width: 100%;
  min-width: 0;
  height: 100%;
  min-height: 0;
}
.body {
  container-type: size;
}
.panes {
  display: flex;
  flex-direction: column;
  height: 100%;
}
/* Under a low picture the plot would leave it no room. */
@container (width > 860px) and (height < 520px) {
  .panes {
    flex-direction: row;
  }
  .panes > .line-profile {
    flex-basis: 46%;
    min-width: 0;
    border-width: 0 0 0 1px;
  }
}
</style>
