<script setup lang="ts">
import { ArrowLeftRight, Eye } from '@lucide/vue'
import { computed } from 'vue'
import { AXES, dot, extentAlong, mainAxis, times, type Box, type Vector } from '../../solver/mesh/vector.ts'
import { OBLIQUE, towardViewer } from '../../solver/post/camera.ts'
import { middleAlong } from '../../solver/post/plane.ts'
import IconButton from '../controls/IconButton.vue'
import NumberInput from '../controls/NumberInput.vue'
import SegmentedControl from '../controls/SegmentedControl.vue'
import SliderBar from '../controls/SliderBar.vue'
import { inUnit, type LengthUnit } from './units.ts'
import { offsetOf, type ViewState } from './view-state.ts'

const { state, box, unit } = defineProps<{ state: ViewState; box: Box; unit: LengthUnit }>()

const AXIS_OPTIONS = [...'xyz'].map((label, value) => ({ value, label }))

const toward = computed(() => towardViewer(state.camera.bearing ?? OBLIQUE))
/** Positions are counted along +x, +y or +z, whichever side is kept. */
const sign = computed(() => Math.sign(state.plane.normal[mainAxis(state.plane.normal)]))
const extent = computed(() => extentAlong(box, times(state.plane.normal, sign.value)))

/** Through the middle of the view, and opening the side that faces the viewer. */
function turnTo(direction: Vector): void {
  const normal = times(direction, dot(direction, toward.value) < 0 ? -1 : 1)
  const [low, high] = extentAlong(box, normal)
  const { frame } = state.camera
  const through = frame ? dot(normal, frame.focus) : middleAlong(box, normal)
  state.plane = { normal, offset: through > low && through < high ? through : undefined }
}

const axis = computed({
  get: () => state.plane.normal.findIndex((share) => Math.abs(share) > 1 - 1e-12),
  set: (chosen) => turnTo(AXES[chosen]),
})
const position = computed({
  get: () => sign.value * offsetOf(state, box),
  set: (metres) => (state.plane.offset = sign.value * metres),
})
const share = computed({
  get: () => Math.max(0, Math.min(1, (position.value - extent.value[0]) / (extent.value[1] - extent.value[0]))),
  set: (part) => (position.value = (1 - part) * extent.value[0] + part * extent.value[1]),
})

function flip(): void {
  state.plane = { normal: times(state.plane.normal, -1), offset: -offsetOf(state, box) }
}
</script>

<template>
  <div class="row plane-controls">
    <SegmentedControl v-model="axis" label="Plane normal" :options="AXIS_OPTIONS" />
    <IconButton :icon="Eye" label="Turn the plane to face the view" @click="turnTo(toward)" />
    <IconButton :icon="ArrowLeftRight" label="Keep the other side" :disabled="state.cut === 'slice'" @click="flip" />
    <SliderBar v-model="share" class="grow" label="Move the plane" :step="0.005" />
    <NumberInput
      class="position"
      label="Plane position"
      :unit="unit.name"
      :model-value="inUnit(position, unit)"
      @update:model-value="position = $event * unit.metres"
    />
  </div>
</template>

<style scoped>
.plane-controls {
  flex: 1 1 300px;
  gap: 2px;
  max-width: 520px;
}
.plane-controls > .grow {
  margin: 0 8px 0 4px;
}
.position {
  flex: none;
  width: 108px;
}
</style>
