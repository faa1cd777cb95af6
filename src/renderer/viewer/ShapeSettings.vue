<script setup lang="ts">
import { computed, toRaw } from 'vue'
import { shareOf, valueOn } from '../../solver/post/parts.ts'
import { QUANTITIES, unitOf, type QuantityName } from '../../solver/post/quantities.ts'
import { scaleOf } from '../../solver/post/scales.ts'
import { cellSource } from '../../solver/post/sources.ts'
import { spreadOf } from '../../solver/post/spread.ts'
import { rounded } from '../../solver/text/format.ts'
import type { SavedStep } from '../api/saved-step.ts'
import FormRow from '../controls/FormRow.vue'
import NumberInput from '../controls/NumberInput.vue'
import SelectBox from '../controls/SelectBox.vue'
import SliderBar from '../controls/SliderBar.vue'
import type { ViewState } from './view-state.ts'

const { state, step } = defineProps<{ state: ViewState; step: SavedStep }>()

const LIMITS = { from: 'At least', to: 'At most' } as const
const CHOICES = [
  { value: undefined, label: 'None' },
  ...(Object.keys(QUANTITIES) as QuantityName[])
    .filter((name) => 'cells' in QUANTITIES[name])
    .map((value) => ({ value, label: QUANTITIES[value].label })),
]

const chosen = computed({
  get: () => state.threshold?.quantity,
  set: (quantity: QuantityName | undefined) => (state.threshold = quantity && { quantity }),
})
const limited = computed(() => {
  const quantity = chosen.value && QUANTITIES[chosen.value]
  if (!quantity || !('cells' in quantity)) return undefined
  const { mesh, indicators } = toRaw(step)
  const spread = spreadOf(mesh, cellSource(mesh, quantity.cells(mesh, indicators)), 'value')
  return { quantity, scale: scaleOf(quantity, spread), unit: unitOf(quantity, mesh.dim) }
})

const limitOf = (end: keyof typeof LIMITS): number =>
  state.threshold?.[end] ?? limited.value!.scale[end === 'from' ? 'min' : 'max']

/** A slider at its outer end is no limit, so that it stays none through later steps. */
function slide(end: keyof typeof LIMITS, share: number): void {
  const { quantity, scale } = limited.value!
  const value = valueOn(scale, share)
  const limit = quantity.isWhole ? Math.round(value) : rounded(value, 3)
  state.threshold![end] = share === Number(end === 'to') ? undefined : limit
}
</script>

<template>
  <div class="stack shape-settings">
    <FormRow label="Threshold"><SelectBox v-model="chosen" label="Threshold on" :options="CHOICES" /></FormRow>
    <template v-if="limited">
      <FormRow v-for="(label, end) in LIMITS" :key="end" :label="label">
        <SliderBar
          class="grow"
          :label="`${label}: slider`"
          :step="limited.quantity.isWhole ? 1 / (limited.scale.max - limited.scale.min) : 0.01"
          :model-value="shareOf(limited.scale, limitOf(end))"
          @update:model-value="slide(end, $event)"
        />
        <NumberInput
          :label="label"
          short
          :unit="limited.unit"
          :model-value="limitOf(end)"
          @update:model-value="state.threshold![end] = $event"
        />
      </FormRow>
    </template>
    <FormRow label="Shrink to">
      <SliderBar v-model="state.shrink" class="grow" label="Shrink the cells" :min="0.3" :step="0.05" />
      <span class="num figure">{{ Math.round(100 * state.shrink) }}%</span>
    </FormRow>
    <FormRow label="Time ωt">
      <SliderBar
        class="grow"
        label="Time in the period"
        :max="360"
        :step="5"
        :model-value="state.time"
        @update:model-value="Object.assign(state, { time: $event, playing: false })"
      />
      <span class="num figure">{{ Math.round(state.time) }}°</span>
    </FormRow>
    <p class="small muted">The wave is u e<sup>+iωt</sup>, in peak values.</p>
  </div>
</template>

<style scoped>
.shape-settings {
  --label-width: 66px;
  gap: 6px;
}
.shape-settings :deep(.input:has(input)) {
  flex: 0 0 116px;
}
.figure {
  width: 38px;
  text-align: right;
}
</style>
