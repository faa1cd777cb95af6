<script setup lang="ts">
import FormRow from '../controls/FormRow.vue'
import { faultAt, useCaseForm } from './case-form.ts'
import CaseInput from './CaseInput.vue'
import type { Path } from './paths.ts'
import type { InputKind } from './typed-values.ts'

defineProps<{
  path: Path
  label: string
  kind?: InputKind
  unit?: string
  /** What holds when the field is left empty. */
  placeholder?: string
  hint?: string
}>()
const form = useCaseForm()
</script>

<template>
  <FormRow :label="label" :hint="hint" :fault="faultAt(form, path)">
    <CaseInput :path="path" :label="label" :kind="kind" :unit="unit" :placeholder="placeholder" />
  </FormRow>
</template>
