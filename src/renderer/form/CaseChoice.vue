<script setup lang="ts" generic="T">
import { computed } from 'vue'
import FormRow from '../controls/FormRow.vue'
import type { Option } from '../controls/options.ts'
import SegmentedControl from '../controls/SegmentedControl.vue'
import SelectBox from '../controls/SelectBox.vue'
import { faultAt, useCaseForm } from './case-form.ts'
import { valueAt, type Path } from './paths.ts'

/** The first option is the default, which leaves the key out of the case. */
const { path, options } = defineProps<{
  path: Path
  label: string
  options: readonly Option<T>[]
  hint?: string
  listed?: boolean
}>()
const form = useCaseForm()

const chosen = computed({
  get: () => (valueAt(form.data, path) ?? options[0].value) as T,
  set: (value) => form.set(path, value === options[0].value ? undefined : value),
})
</script>

<template>
  <FormRow :label="label" :hint="hint" :fault="faultAt(form, path)">
    <SelectBox v-if="listed" v-model="chosen" :options="options" :label="label" />
    <SegmentedControl v-else v-model="chosen" :options="options" :label="label" />
  </FormRow>
</template>
