<script setup lang="ts">
import type { Vector } from '../../solver/mesh/vector.ts'
import type { Place, Projection } from '../../solver/post/camera.ts'
import type { Line } from '../../solver/post/result-scene.ts'
import { placeOf } from './use-navigation.ts'

const { projection, pointAt } = defineProps<{
  projection: Projection
  /** The point of the model that is seen at a place in the picture. */
  pointAt(place: Place): Vector | undefined
}>()
const line = defineModel<Line>({ required: true })

function styleAt(end: keyof Line): Record<string, string> {
  const [x, y] = projection.place(line.value[end])
  return { left: `${x}px`, top: `${y}px` }
}

function drag(end: keyof Line, event: PointerEvent): void {
  const handle = event.target as HTMLElement
  if (!handle.hasPointerCapture(event.pointerId)) return
  const point = pointAt(placeOf(event, handle.offsetParent!))
  if (point) line.value = { ...line.value, [end]: point }
}
</script>

<template>
  <div
    v-for="end in ['from', 'to'] as const"
    :key="end"
    class="line-handle"
    :style="styleAt(end)"
    @pointerdown="($event.target as HTMLElement).setPointerCapture($event.pointerId)"
    @pointermove="drag(end, $event)"
  />
</template>

<style scoped>
.line-handle {
  position: absolute;
  width: 14px;
  height: 14px;
  border: 2px solid var(--text);
  border-radius: 50%;
  background: var(--surface);
  cursor: move;
  touch-action: none;
  translate: -50% -50%;
}
</style>
