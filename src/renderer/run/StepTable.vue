<script setup lang="ts">
import { computed, useTemplateRef, watchPostEffect } from 'vue'
import type { Run, StepAddress } from '../../main/protocol/records.ts'
import { ERROR_QUANTITIES } from '../../solver/report/convergence.ts'
import { formatCount, formatDuration, formatFixed, formatLength, formatScientific } from '../../solver/text/format.ts'
import ErrorBadge from './ErrorBadge.vue'

const { run, address } = defineProps<{ run: Run; address: Required<StepAddress> }>()
defineEmits<{ pick: [step: number] }>()

const steps = computed(() => run.results[address.result].steps)
const errors = computed(() =>
  ERROR_QUANTITIES.filter(({ read, isShare }) => !isShare && read(steps.value[0]) !== undefined),
)
const hasLoss = computed(() => steps.value[0].transmissionLoss !== undefined)

const body = useTemplateRef('body')
watchPostEffect(() => body.value?.children[address.step]?.scrollIntoView({ block: 'nearest' }))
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
      <tr
        v-for="(step, index) in steps"
        :key="index"
        :aria-selected="index === address.step"
        @click="$emit('pick', index)"
      >
        <td>{{ index }}</td>
        <td>{{ formatCount(step.cells) }}</td>
        <td>{{ step.order }}</td>
        <td>{{ formatCount(step.unknowns) }}</td>
        <td><ErrorBadge :of="{ run, address: { ...address, step: index } }" /></td>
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
