<script setup lang="ts">
import { computed } from 'vue'
import type { Run } from '../../main/protocol/records.ts'
import LinePlot from '../plot/LinePlot.vue'
import { ERROR_QUANTITIES, levelQuantities, responseCurve } from './curves.ts'

const { run, result } = defineProps<{ run: Run; result: number }>()
const emit = defineEmits<{ pick: [result: number] }>()

const levels = computed(() => levelQuantities(run.results).map((quantity) => responseCurve(run.results, quantity)))
const errors = computed(() => [responseCurve(run.results, ERROR_QUANTITIES[0])])
const shared = computed(() => ({
  xLabel: 'Frequency (Hz)',
  marker: run.results[result].frequency,
  onPick: (hertz: number) =>
    emit(
      'pick',
      run.results.findIndex(({ frequency }) => frequency === hertz),
    ),
}))
</script>

<template>
  <div class="plots">
    <LinePlot v-if="levels.length > 0" v-bind="shared" :series="levels" y-label="dB" :name="`${run.name} response`" />
    <LinePlot v-bind="shared" :series="errors" log-y :name="`${run.name} expected error`" />
  </div>
</template>

<style scoped>
.plots {
  display: flex;
  height: 100%;
}
.plots > :first-child {
  flex: 2;
}
.plots > :nth-child(2) {
  flex: 1;
  border-left: 1px solid var(--border);
}
</style>
