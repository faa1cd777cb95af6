<script setup lang="ts">
import { computed, ref, watchEffect } from 'vue'
import type { Case } from '../../../solver/problem/case.ts'
import { frequenciesOf } from '../../../solver/problem/frequencies.ts'
import { formatCount, formatFrequency, formatLength, formatNumber, rounded } from '../../../solver/text/format.ts'
import FactList from '../../controls/FactList.vue'
import FormRow from '../../controls/FormRow.vue'
import NoticeBox from '../../controls/NoticeBox.vue'
import PanelSection from '../../controls/PanelSection.vue'
import SelectBox from '../../controls/SelectBox.vue'
import { faultAt } from '../../form/case-form.ts'
import CaseField from '../../form/CaseField.vue'
import { valueAt } from '../../form/paths.ts'
import { useDraft } from '../../stores/draft.ts'
import { FIRST_FREQUENCY } from '../../case/new-cases.ts'

const MODES = {
  Single: 'One frequency',
  Range: 'A range',
  Bands: 'Octave bands',
  List: 'A list',
  Wavenumber: 'A wavenumber',
}
type Mode = keyof typeof MODES

const draft = useDraft()

/** An emptied field takes its key out of the case, so the mode is remembered here. */
const mode = ref<Mode>('Single')
watchEffect(() => {
  const { frequency, wavenumber } = draft.data
  if (wavenumber !== undefined) mode.value = 'Wavenumber'
  else if (typeof frequency === 'object')
    mode.value = Array.isArray(frequency) ? 'List' : frequency.perOctave ? 'Bands' : 'Range'
  else if (frequency !== undefined) mode.value = 'Single'
})

const solved = computed(() => (draft.faults.length === 0 ? frequenciesOf(draft.data) : []))

function chooseMode(next: Mode): void {
  const hertz = rounded(solved.value[0]?.frequency ?? FIRST_FREQUENCY, 6)
  const keys: Record<Mode, Partial<Case>> = {
    Single: { frequency: hertz },
    Range: { frequency: { from: hertz, to: 2 * hertz, step: rounded(hertz / 10, 6) } },
    Bands: { frequency: { from: hertz, to: 4 * hertz, perOctave: 3 } },
    List: { frequency: solved.value.length > 1 ? solved.value.map(({ frequency }) => frequency) : [hertz] },
    Wavenumber: { wavenumber: rounded(solved.value[0]?.wavenumber ?? 1, 6) },
  }
  const { frequency: _, wavenumber: __, ...rest } = draft.data
  draft.change({ case: { ...rest, ...keys[next] } })
}

const perOctave = computed({
  get: () => valueAt(draft.data, ['frequency', 'perOctave']) as number,
  set: (count) => draft.set(['frequency', 'perOctave'], count),
})
const bands = computed(() =>
  [...new Set([1, 3, 6, 12, 24, perOctave.value])].map((value) => ({
    value,
    label: value === 1 ? 'Octaves' : `1/${value} octaves`,
  })),
)

const facts = computed(() => {
  const { frequency, wavenumber } = solved.value.reduce((a, b) => (b.frequency > a.frequency ? b : a))
  const isSweep = solved.value.length > 1
  return {
    Frequencies: isSweep ? formatCount(solved.value.length) : undefined,
    [isSweep ? 'Highest' : 'Frequency']: formatFrequency(frequency),
    Wavenumber: `${formatNumber(wavenumber, 5)} rad/m`,
    Wavelength: formatLength((2 * Math.PI) / wavenumber),
  }
})
const wholeRangeFault = computed(() => draft.faults.some(({ path }) => path === 'frequency'))
</script>

<template>
  <PanelSection>
    <FormRow label="Solve at">
      <SelectBox
        :model-value="mode"
        label="Solve at"
        :options="Object.entries(MODES).map(([value, label]) => ({ value: value as Mode, label }))"
        @update:model-value="chooseMode"
      />
    </FormRow>
    <CaseField v-if="mode === 'Single'" :path="['frequency']" label="Frequency" unit="Hz" />
    <template v-else-if="mode === 'Range' || mode === 'Bands'">
      <CaseField :path="['frequency', 'from']" label="From" unit="Hz" />
      <CaseField :path="['frequency', 'to']" label="To" unit="Hz" />
      <CaseField v-if="mode === 'Range'" :path="['frequency', 'step']" label="Step" unit="Hz" />
      <FormRow v-else label="Bands" hint="Solves at the centre of each standard band."
        ><SelectBox v-model="perOctave" label="Bands" :options="bands"
      /></FormRow>
      <NoticeBox v-if="wholeRangeFault" tone="bad">{{ faultAt(draft, ['frequency']) }}</NoticeBox>
    </template>
    <CaseField
      v-else-if="mode === 'List'"
      :path="['frequency']"
      label="Frequencies"
      kind="list"
      unit="Hz"
      hint="Such as 125, 250, 500."
    />
    <template v-else>
      <CaseField :path="['wavenumber']" label="Wavenumber k" unit="rad/m" />
      <NoticeBox v-if="draft.data.wavenumber === undefined" tone="bad">Give the wavenumber.</NoticeBox>
    </template>
  </PanelSection>
  <PanelSection v-if="solved.length > 0" title="In the main medium"><FactList :facts="facts" /></PanelSection>
</template>
