<script setup lang="ts">
import { computed, useTemplateRef, watchPostEffect } from 'vue'
import type { Case } from '../../solver/problem/case.ts'
import { ERROR_QUANTITIES } from '../../solver/report/convergence.ts'
import type { StepFigures } from '../../solver/study/results.ts'
import { formatCount, formatDuration, formatFixed, formatLength, formatScientific } from '../../solver/text/format.ts'
import ErrorBadge from './ErrorBadge.vue'

const { steps, current } = defineProps<{ steps: StepFigures[]; current: number; problem: Case }>()
defineEmits<{ pick: [step: number] }>()

const errors = computed(() => ERROR_QUANTITIES.slice(1).filter(({ read }) => read(steps[0]) !== undefined))
const hasLoss = computed(() => steps[0].transmissionLoss !== undefined)

const body = useTemplateRef('body')
watchPostEffect(() => body.value?.children[current]?.scrollIntoView({ block: 'nearest' }))
</script>

<template>
  <table class="table" aria-label="Steps">
    <thead>
      <tr>
        <th>Step</th>
        <th>Cells</th>
        <th>Order</th>
        <th>Unknowns</th>
        <th>Expected error</th>
        <th v-for="{ label } in errors" :key="label">{{ label }}</th>
        <th v-if="hasLoss">Loss (dB)</th>
        <th>Smallest cell</th>
        <th>Time</th>
      </tr>
    </thead>
    <tbody ref="body">
      <tr v-for="(step, index) in steps" :key="index" :aria-selected="index === current" @click="$emit('pick', index)">
        <td>{{ index }}</td>
        <td>{{ formatCount(step.cells) }}</td>
        <td>{{ step.order }}</td>
        <td>{{ formatCount(step.unknowns) }}</td>
        <td><ErrorBadge :problem="problem" :error="step.expectedError" :warnings="step.warnings.length" /></td>
        <td v-for="{ label, read } in errors" :key="label">{{ formatScientific(read(step) ?? undefined) }}</td>
        <td v-if="hasLoss">{{ formatFixed(step.transmissionLoss, 2) }}</td>
        <td>{{ formatLength(step.cellSize.min) }}</td>
        <td>{{ formatDuration(step.seconds.total) }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
tr {
  scroll-margin-top: 27px;
}
</style>
