<script setup lang="ts">
import { computed } from 'vue'
import type { Run } from '../../main/protocol/records.ts'
import {
  chartsOf,
  errorChartOf,
  FREQUENCY_LABEL,
  isInBands,
  responseCurve,
  type Chart,
} from '../../solver/report/response.ts'
import SelectBox from '../controls/SelectBox.vue'
import LinePlot from '../plot/LinePlot.vue'

const { run, result } = defineProps<{ run: Run; result: number }>()
const emit = defineEmits<{ pick: [result: number] }>()
/** The title of the chart to show beside the expected error. */
const wanted = defineModel<string>()

const charts = computed(() => chartsOf(run.results))
const chart = computed(() => charts.value.find(({ title }) => title === wanted.value) ?? charts.value.at(0))

const plotOf = (shown: Chart, name: string) => ({
  series: shown.quantities.map((quantity) => responseCurve(run.results, quantity, shown.unit)),
  name: `${run.name} ${name}`,
  xLabel: FREQUENCY_LABEL,
  yLabel: shown.unit,
  logX: isInBands(run.case),
  logY: shown.isLog,
})
const response = computed(() => chart.value && plotOf(chart.value, 'response'))
const error = computed(() => plotOf(errorChartOf(run.results), 'expected error'))

const pick = (hertz: number): void =>
  emit(
    'pick',
    run.results.findIndex(({ frequency }) => frequency === hertz),
  )
</script>

<template>
  <div class="plots">
    <LinePlot v-if="response" v-bind="response" :marker="run.results[result].frequency" @pick="pick">
      <SelectBox
        v-if="charts.length > 1"
        class="choice"
        label="Plotted quantity"
        :model-value="chart!.title"
        :options="charts.map(({ title }) => ({ value: title, label: title }))"
        @update:model-value="wanted = $event"
      />
    </LinePlot>
    <LinePlot v-bind="error" :marker="run.results[result].frequency" @pick="pick" />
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
/* The first plot explains the marks. */
.plots > :nth-child(2) :deep(:is(.doubts, .cross-modes)) {
  display: none;
}
.choice {
  flex: none;
  margin: 2px 8px 0 0;
}
</style>
