<script setup lang="ts">
import { computed } from 'vue'
import type { RunSummary } from '../../main/protocol/records.ts'
import { warningsAt } from '../../main/protocol/verdicts.ts'
import { formatCount, formatPlural } from '../../solver/text/format.ts'
import SelectBox from '../controls/SelectBox.vue'
import { figuresAt, type Place } from '../run/addresses.ts'
import ErrorBadge from '../run/ErrorBadge.vue'
import StepPicker from '../run/StepPicker.vue'
import { labelAmong, type Side } from './side.ts'

const { side, candidates } = defineProps<{ side: Side; candidates: RunSummary[] }>()
defineEmits<{ choose: [run: string] }>()
const place = defineModel<Place>({ required: true })

const options = computed(() => candidates.map((run) => ({ value: run.run, label: labelAmong(candidates, run) })))
const figures = computed(() => figuresAt(side.run, side.address))
const warnings = computed(() => warningsAt(side.run, side.address))
</script>

<template>
  <div class="side" role="group" :aria-label="side.letter">
    <strong>{{ side.letter }}</strong>
    <SelectBox
      :model-value="side.run.run"
      :label="`Run ${side.letter}`"
      :options="options"
      @update:model-value="$emit('choose', $event)"
    />
    <StepPicker v-if="side.run.stepCount > 1" v-model="place" :run="side.run" :name="side.letter" compact />
    <p class="muted small num">{{ formatCount(figures.unknowns) }} unknowns at order {{ figures.order }}</p>
    <p>
      <ErrorBadge :of="side" spelled-out />
    </p>
    <details v-if="warnings.length > 0" class="small">
      <summary>{{ formatPlural(warnings.length, 'warning') }}</summary>
      <p v-for="warning in warnings" :key="warning">{{ warning }}</p>
    </details>
  </div>
</template>

<style scoped>
.side {
  display: grid;
  grid-template-columns: 14px minmax(0, 1fr);
  gap: 6px;
  align-items: center;
}
.side > :not(strong) {
  grid-column: 2;
}
</style>
