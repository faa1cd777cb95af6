<script setup lang="ts">
import { computed } from 'vue'
import { DEFAULT_FRACTION } from '../../solver/problem/case.ts'
import FormRow from '../controls/FormRow.vue'
import SliderBar from '../controls/SliderBar.vue'
import { faultAt, useCaseForm } from './case-form.ts'
import CaseChoice from './CaseChoice.vue'
import CaseField from './CaseField.vue'
import CaseInput from './CaseInput.vue'

const FRACTION = ['adapt', 'fraction']
const MARKINGS = [
  { value: 'bulk', label: 'Worst cells' },
  { value: 'uniform', label: 'Every cell' },
]

defineProps<{ explained?: boolean }>()
const form = useCaseForm()
const fraction = computed({
  get: () => (faultAt(form, FRACTION) ? undefined : form.data.adapt?.fraction) ?? DEFAULT_FRACTION,
  set: (value) => form.set(FRACTION, value),
})
</script>

<template>
  <CaseChoice :path="['adapt', 'marking']" label="Refine" :options="MARKINGS" />
  <FormRow
    v-if="form.data.adapt?.marking !== 'uniform'"
    label="Fraction λ"
    :hint="explained ? 'Each step refines the fewest cells that hold this share of η².' : undefined"
    :fault="faultAt(form, FRACTION)"
  >
    <SliderBar v-model="fraction" label="Fraction λ" :min="0.01" />
    <CaseInput :path="FRACTION" label="Fraction λ" :placeholder="String(DEFAULT_FRACTION)" style="flex: 0 0 52px" />
  </FormRow>
  <slot />
  <CaseField
    :path="['adapt', 'tolerance']"
    label="Tolerance"
    kind="percent"
    unit="%"
    placeholder="none"
    :hint="explained ? 'The expected error to stop at.' : undefined"
  />
  <CaseField :path="['adapt', 'steps']" label="Most steps" kind="count" unit="refinements" placeholder="no limit" />
  <CaseField :path="['adapt', 'maxUnknowns']" label="Most unknowns" kind="count" placeholder="no limit" />
</template>
