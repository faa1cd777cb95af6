<script setup lang="ts">
import { computed } from 'vue'
import type { Shape } from '../../../solver/problem/case.ts'
import FormRow from '../../controls/FormRow.vue'
import { faultAt, useCaseForm } from '../../form/case-form.ts'
import CaseField from '../../form/CaseField.vue'
import CasePoint from '../../form/CasePoint.vue'

const { shape } = defineProps<{ shape: Shape }>()
const form = useCaseForm()
const unit = computed(() => shape.unit ?? 'm')
</script>

<template>
  <template v-if="shape.shape === 'box'">
    <FormRow
      v-for="(label, key) in { min: `From (${unit})`, max: `To (${unit})`, cells: 'Divisions' }"
      :key="key"
      :label="label"
      :fault="faultAt(form, ['mesh', key])"
    >
      <CasePoint :path="['mesh', key]" :label="label" />
    </FormRow>
  </template>
  <template v-else-if="shape.shape === 'annulus'">
    <CaseField :path="['mesh', 'inner']" label="Inner radius" :unit="unit" placeholder="1" />
    <CaseField :path="['mesh', 'outer']" label="Outer radius" :unit="unit" placeholder="2" />
    <CaseField :path="['mesh', 'cells']" label="Divisions" kind="count" unit="layers" placeholder="default" />
  </template>
  <CaseField
    v-else
    :path="['mesh', 'cells']"
    label="Divisions"
    kind="count"
    :unit="`per ${unit}`"
    placeholder="default"
  />
</template>
