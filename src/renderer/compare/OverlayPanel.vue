<script setup lang="ts">
import { ListPlus, MapPin } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { Run, RunSummary } from '../../main/protocol/records.ts'
import { convergenceCurve, ERROR_QUANTITIES } from '../../solver/report/convergence.ts'
import { describeDirectivity, directivityCurve } from '../../solver/report/directivity.ts'
import {
  chartsOf,
  errorChartOf,
  FREQUENCY_LABEL,
  isInBands,
  noteOn,
  responseCurve,
  type Chart,
} from '../../solver/report/response.ts'
import { hasValues, type Quantity } from '../../solver/report/series.ts'
import { formatFrequency } from '../../solver/text/format.ts'
import CheckBox from '../controls/CheckBox.vue'
import EmptyState from '../controls/EmptyState.vue'
import PopoverPanel from '../controls/PopoverPanel.vue'
import PushButton from '../controls/PushButton.vue'
import SelectBox from '../controls/SelectBox.vue'
import TabPanels from '../controls/TabPanels.vue'
import DirectivityPlots from '../plot/DirectivityPlots.vue'
import LinePlot from '../plot/LinePlot.vue'
import { addressIn, figuresAt } from '../run/addresses.ts'
import { seriesColour } from '../theme/theme.ts'
import ProbeComparison from './ProbeComparison.vue'
import { labelAmong, type Side } from './side.ts'

const { sides, others, candidates } = defineProps<{ sides: Side[]; others: Run[]; candidates: RunSummary[] }>()
const emit = defineEmits<{ choose: [others: string[]] }>()

const isSide = (id: string): boolean => sides.some(({ run }) => run.run === id)
const entries = computed(() =>
  [
    ...sides.map(({ letter, run, address }) => ({ run, address, label: `${letter}: ${run.name}` })),
    ...others
      .filter(({ run }) => !isSide(run))
      .map((run) => ({ run, address: addressIn(run, {})!, label: labelAmong(candidates, run) })),
  ].map((entry, index) => ({ ...entry, colour: seriesColour(index) })),
)

/** Without a unit it is an error, which has a rate of convergence. */
type Choice = Quantity & { unit?: string; isLog?: boolean }

const results = computed(() => entries.value.flatMap(({ run }) => run.results))
const choicesIn = ({ quantities, unit, isLog }: Chart): Choice[] => quantities.map((each) => ({ ...each, unit, isLog }))
const responses = computed(() => chartsOf(results.value).flatMap(choicesIn))
const errors = computed(() =>
  ERROR_QUANTITIES.filter(({ read }) => results.value.some(({ steps }) => steps[0] && read(steps[0]) !== undefined)),
)
const hasSweep = computed(() => entries.value.some(({ run }) => run.frequencyCount > 1))

const tab = ref<string>()
const isResponse = computed(() => hasSweep.value && (tab.value ?? 'Response') === 'Response')
const quantities = computed((): Choice[] =>
  isResponse.value
    ? [...responses.value, ...choicesIn(errorChartOf(results.value)), ...errors.value.filter(({ isShare }) => !isShare)]
    : [...errors.value, ...responses.value],
)
const wanted = ref<string>()
const quantity = computed(() => quantities.value.find(({ label }) => label === wanted.value) ?? quantities.value[0])

const plot = computed(() => {
  const { unit, isLog = !unit } = quantity.value
  const sameCurve = (a: (typeof entries.value)[0], b: typeof a): boolean =>
    a.run.run === b.run.run && (isResponse.value || a.address.result === b.address.result)
  const series = entries.value
    .filter((entry, index, all) => all.findIndex((other) => sameCurve(entry, other)) === index)
    .map(({ run, address, label, colour }) => {
      const drawn: Quantity = { label, read: quantity.value.read }
      const curve = isResponse.value
        ? responseCurve(run.results, drawn)
        : convergenceCurve(run.results[address.result].steps, drawn)
      return { ...curve, colour, unit, ...(unit && { note: undefined }) }
    })
  return {
    series: series.filter(hasValues),
    name: quantity.value.label,
    xLabel: isResponse.value ? FREQUENCY_LABEL : 'Unknowns',
    yLabel: unit ?? quantity.value.label,
    logX: !isResponse.value || entries.value.every(({ run }) => isInBands(run.case)),
    logY: isLog,
  }
})

const directivity = computed(() =>
  entries.value.flatMap(({ run, address, label, colour }) => {
    const figures = figuresAt(run, address)
    if (!figures.farField) return []
    const note = [describeDirectivity(run.case), noteOn(figures)].filter(Boolean).join(': ')
    const hertz = formatFrequency(run.results[address.result].frequency)
    return [{ ...directivityCurve(figures.farField, `${label}, ${hertz}`), colour, note }]
  }),
)
const tabs = computed(() => [
  ...(hasSweep.value ? ['Response'] : []),
  'Convergence',
  ...(directivity.value.length > 0 ? ['Directivity'] : []),
  'Probes',
])

function include(id: string, isIncluded: boolean): void {
  const rest = others.map(({ run }) => run).filter((other) => other !== id)
  emit('choose', isIncluded ? [...rest, id] : rest)
}
</script>

<template>
  <TabPanels v-model="tab" :tabs="tabs">
    <template #tools>
      <SelectBox
        v-if="tab !== 'Probes' && tab !== 'Directivity'"
        label="Plotted quantity"
        :model-value="quantity.label"
        :options="quantities.map(({ label }) => ({ value: label, label }))"
        @update:model-value="wanted = $event"
      />
      <PopoverPanel align="end">
        <template #trigger><PushButton :icon="ListPlus">Overlay runs</PushButton></template>
        <CheckBox
          v-for="run in candidates"
          :key="run.run"
          :label="labelAmong(candidates, run)"
          :disabled="isSide(run.run)"
          :model-value="entries.some((entry) => entry.run.run === run.run)"
          @update:model-value="include(run.run, $event)"
        />
      </PopoverPanel>
    </template>
    <template #Response><LinePlot v-bind="plot" /></template>
    <template #Convergence><LinePlot v-bind="plot" /></template>
    <template #Directivity><DirectivityPlots :series="directivity" name="Directivity" /></template>
    <template #Probes>
      <ProbeComparison v-if="entries.some(({ run }) => run.case.probes)" :entries="entries" />
      <EmptyState v-else :icon="MapPin" title="These runs have no probes">
        Open a run and add one: nothing is solved again. Probes of the same name are compared here.
      </EmptyState>
    </template>
  </TabPanels>
</template>
