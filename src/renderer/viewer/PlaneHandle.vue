<script setup lang="ts">
import { MoveHorizontal } from '@lucide/vue'
import { computed, shallowRef } from 'vue'
import { AXES, centreOf, cross, dot, extentAlong, plus, unit, type Vector } from '../../solver/mesh/vector.ts'
import type { Stage } from './use-stage.ts'
import { offsetOf, ontoPlane, placePlane, type ViewState } from './view-state.ts'

const { stage, state } = defineProps<{ stage: Stage; state: ViewState }>()

/** A normal that is foreshortened more than this points at the viewer, and is dragged up and down instead. */
const LEAST_SEEN = 0.2
/** In heights of the view: how far from its middle the handle may stand, so that it is in reach at any zoom. */
const MOST_REACH = 0.33

const box = computed(() => stage.box())
const normal = computed(() => state.plane.normal)
const onPlane = (point: Vector): Vector => ontoPlane(state, box.value, point)

/** Two directions in the plane, the first as nearly upward as can be. */
const axes = computed(() => {
  const upright = AXES[Math.abs(normal.value[2]) > 0.9 ? 1 : 2]
  const up = unit(plus(upright, normal.value, -dot(upright, normal.value)))
  return [up, cross(up, normal.value)]
})

/** The plane as far as the model's box reaches. */
const outline = computed(() => {
  const [up, side] = axes.value
  const [height, width] = axes.value.map((axis) => extentAlong(box.value, axis)).map(([low, high]) => (high - low) / 2)
  const middle = onPlane(centreOf(box.value))
  const corners = [[1, 1], [1, -1], [-1, -1], [-1, 1]] // prettier-ignore
  return corners.map(([a, b]) => stage.projection.value.place(plus(plus(middle, up, a * height), side, b * width)))
})

/** How the plane moves on screen as it moves by one pixel's length along its normal. */
const travel = computed(() => {
  const { right, up, toward } = stage.projection.value
  const [x, y] = [dot(normal.value, right), -dot(normal.value, up)]
  return Math.hypot(x, y) > LEAST_SEEN ? [x, y] : [0, Math.sign(dot(normal.value, toward))]
})

const style = computed(() => {
  const { frame } = stage.projection.value
  const [up] = axes.value
  const reach = Math.min(extentAlong(box.value, up)[1] - dot(up, frame.focus), MOST_REACH * frame.span)
  const [x, y] = stage.projection.value.place(plus(onPlane(frame.focus), up, reach))
  return { left: `${x}px`, top: `${y}px`, rotate: `${Math.atan2(travel.value[1], travel.value[0])}rad` }
})

const grip = shallowRef<{ x: number; y: number; offset: number }>()

function take(event: PointerEvent): void {
  ;(event.currentTarget as HTMLElement).setPointerCapture(event.pointerId)
  grip.value = { x: event.clientX, y: event.clientY, offset: offsetOf(state, box.value) }
}

function drag({ clientX, clientY }: PointerEvent): void {
  if (!grip.value) return
  const [x, y] = travel.value
  const { pixel } = stage.projection.value
  const pixels = ((clientX - grip.value.x) * x + (clientY - grip.value.y) * y) / (x * x + y * y)
  // To a round position, finer than the pointer can tell.
  const step = 10 ** Math.floor(Math.log10(pixel))
  placePlane(state, box.value, step * Math.round((grip.value.offset + pixels * pixel) / step))
}
</script>

<template>
  <div
    class="plane-handle"
    title="Drag to move the plane"
    :style="style"
    @pointerdown="take"
    @pointermove="drag"
    @lostpointercapture="grip = undefined"
  >
    <MoveHorizontal :size="14" aria-hidden="true" />
  </div>
  <svg class="plane" aria-hidden="true"><polygon :points="outline.join(' ')" /></svg>
</template>

<style scoped>
.plane-handle {
  position: absolute;
  z-index: 1;
  display: grid;
  place-items: center;
  width: 22px;
  height: 22px;
  border: 1px solid var(--text-3);
  border-radius: 50%;
  background: var(--surface);
  cursor: grab;
  touch-action: none;
  translate: -50% -50%;
}
.plane-handle:hover {
  border-color: var(--accent);
  color: var(--accent);
}
.plane-handle:active {
  cursor: grabbing;
}
.plane {
  position: absolute;
  width: 100%;
  height: 100%;
  visibility: hidden;
  fill: none;
  stroke: var(--accent);
  stroke-width: 1.5;
  pointer-events: none;
}
.plane-handle:hover + .plane {
  visibility: visible;
}
</style>
