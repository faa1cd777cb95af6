<script setup lang="ts">
import { ChevronLeft, ChevronRight, Film, Square } from '@lucide/vue'
import { useIntervalFn } from '@vueuse/core'
import { computed } from 'vue'
import type { Run } from '../../main/protocol/records.ts'
import { formatFrequency } from '../../solver/text/format.ts'
import IconButton from '../controls/IconButton.vue'
import SelectBox from '../controls/SelectBox.vue'
import SliderBar from '../controls/SliderBar.vue'
import { addressIn, type Place } from './addresses.ts'

const REPLAY_MS = 600

/** The run has a step. A replay waits while `busy`, so that it skips no picture. */
const { run, busy, name = '' } = defineProps<{ run: Run; busy?: boolean; compact?: boolean; name?: string }>()
const place = defineModel<Place>({ required: true })

const address = computed(() => addressIn(run, place.value)!)
const last = computed(() => run.results[address.value.result].steps.length - 1)
const frequencies = computed(() =>
  run.results.map(({ frequency, steps }, value) => ({ value, label: formatFrequency(frequency), disabled: !steps[0] })),
)

/** The last step is left unnamed, so that the view follows a run as it goes on. */
const step = computed({
  get: () => address.value.step,
  set: (step) => (place.value = step < last.value ? { result: address.value.result, step } : lastOfResult()),
})
const lastOfResult = (): Place => (run.frequencyCount > 1 ? { result: address.value.result } : {})

const replay = useIntervalFn(
  () => {
    if (step.value === last.value) replay.pause()
    else if (!busy) step.value++
  },
  REPLAY_MS,
  { immediate: false },
)

function toggleReplay(): void {
  if (replay.isActive.value) return replay.pause()
  if (step.value === last.value) step.value = 0
  replay.resume()
}
</script>

<template>
  <div class="row step-picker">
    <SelectBox
      v-if="run.frequencyCount > 1"
      :model-value="address.result"
      :options="frequencies"
      :label="`Frequency ${name}`.trim()"
      @update:model-value="place = { result: $event }"
    />
    <template v-if="last > 0">
      <template v-if="!compact">
        <IconButton
          :icon="replay.isActive.value ? Square : Film"
          label="Replay the steps"
          :pressed="replay.isActive.value"
          @click="toggleReplay"
        />
        <IconButton :icon="ChevronLeft" label="Previous step" :disabled="step === 0" @click="step--" />
        <IconButton :icon="ChevronRight" label="Next step" :disabled="step === last" @click="step++" />
      </template>
      <SliderBar v-model="step" :label="`Step ${name}`.trim()" :max="last" :step="1" />
      <span class="small num count">Step {{ step }} of {{ last }}</span>
    </template>
  </div>
</template>

<style scoped>
.step-picker {
  gap: 2px;
}
.step-picker > :deep(.select-box) {
  flex: none;
  margin-right: 4px;
}
.step-picker > :deep(.slider) {
  margin: 0 4px;
}
.count {
  min-width: 84px;
  color: var(--text-2);
  text-align: right;
  white-space: nowrap;
}
</style>
