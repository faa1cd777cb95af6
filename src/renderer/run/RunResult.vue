<script setup lang="ts">
import { computed, ref, useTemplateRef } from 'vue'
import type { Run, StepAddress } from '../../main/protocol/records.ts'
import { convergenceCurve, ERROR_QUANTITIES } from '../../solver/report/convergence.ts'
import { describeDirectivity, directivityCurve } from '../../solver/report/directivity.ts'
import { hasValues } from '../../solver/report/series.ts'
import { api } from '../api/client.ts'
import TabPanels from '../controls/TabPanels.vue'
import DirectivityPlots from '../plot/DirectivityPlots.vue'
import LinePlot from '../plot/LinePlot.vue'
import SplitPane from '../layout/SplitPane.vue'
import { showToast } from '../stores/toasts.ts'
import { useRuns, useStep } from '../stores/runs.ts'

import { addressIn, figuresAt, type Place } from './addresses.ts'
import CaseText from '../case/CaseText.vue'
import PowerTable from './PowerTable.vue'
import { firstViewOf } from './first-view.ts'
import { nextProbeName } from '../case/probes.ts'
import ProbeTable from './ProbeTable.vue'
import { offerViewToReport } from './report-view.ts'
import ResponsePlots from './ResponsePlots.vue'
import StepPicker from './StepPicker.vue'
import StepPicture from './StepPicture.vue'
import StepTable from './StepTable.vue'
import { useThumbnail } from './thumbnail.ts'

const { run, address } = defineProps<{ run: Run; address: Required<StepAddress>; markFraction?: number }>()
const place = defineModel<Place>({ required: true })

const runs = useRuns()
const state = firstViewOf(run.case)
const picture = useTemplateRef('picture')
const { data: loaded, error, isLoading } = useStep(() => address)

const showsLatest = (): boolean => JSON.stringify(loaded.value?.address) === JSON.stringify(addressIn(run, {}))
const onDrawn = useThumbnail(
  () => run,
  () => (showsLatest() ? picture.value?.view : undefined),
)

offerViewToReport(() =>
  JSON.stringify(loaded.value?.address) === JSON.stringify(address) ? picture.value?.view : undefined,
)

const figures = computed(() => figuresAt(run, address))
const chart = ref<string>()
const directivity = computed(
  () => figures.value.farField && [directivityCurve(figures.value.farField, describeDirectivity(run.case))],
)
const steps = computed(() => run.results[address.result].steps)
const convergence = computed(() =>
  ERROR_QUANTITIES.map((quantity) => convergenceCurve(steps.value, quantity)).filter(hasValues),
)
const isAdaptive = computed(() => run.case.adapt !== undefined || steps.value.length > 1)
const tabs = computed(() => [
  ...(run.frequencyCount > 1 ? ['Response'] : []),
  ...(directivity.value ? ['Directivity'] : []),
  ...(isAdaptive.value ? ['Convergence', 'Steps', 'Probes'] : ['Probes', 'Steps']),
  ...(figures.value.boundaries || figures.value.power ? ['Power'] : []),
  'Case',
])

function showStep(step: number): void {
  place.value = { result: address.result, step: step < steps.value.length - 1 ? step : undefined }
}

const canAddProbes = computed(() => run.hasFields && run.status !== 'running' && !runs.jobOf(run.run))

async function addProbe(point: number[]): Promise<void> {
  const name = nextProbeName(run.case)
  await api.addProbe(run.run, name, point)
  showToast(`Added the probe ${name}. Its values are under Probes.`)
}
</script>

<template>
  <SplitPane name="figures" side="bottom" :initial="230" :least="38">
    <StepPicture
      ref="picture"
      :run="run"
      :loaded="loaded"
      :error="error"
      :state="state"
      :mark-fraction="markFraction"
      v-on="{ drawn: onDrawn, ...(canAddProbes && { addProbe }) }"
    />
    <template #panel>
      <TabPanels :tabs="tabs">
        <template #tools><StepPicker v-model="place" class="picker" :run="run" :busy="isLoading" /></template>
        <template #Response>
          <ResponsePlots v-model="chart" :run="run" :result="address.result" @pick="place = { result: $event }" />
        </template>
        <template #Directivity
          ><DirectivityPlots :series="directivity ?? []" :name="`${run.name} directivity`"
        /></template>
        <template #Power><PowerTable :figures="figures" :dim="run.dim" /></template>
        <template #Convergence>
          <LinePlot
            :series="convergence"
            x-label="Unknowns"
            log-x
            log-y
            :marker="figures.unknowns"
            :name="`${run.name} convergence`"
            @pick="showStep(steps.findIndex(({ unknowns }) => unknowns === $event))"
          />
        </template>
        <template #Steps><StepTable :run="run" :address="address" @pick="showStep" /></template>
        <template #Probes><ProbeTable :run="run" :figures="figures" :can-add="canAddProbes" /></template>
        <template #Case><CaseText :problem="run.case" /></template>
      </TabPanels>
    </template>
  </SplitPane>
</template>

<style scoped>
.picker {
  flex: 0 1 480px;
  justify-content: flex-end;
  padding-right: 4px;
}
</style>
