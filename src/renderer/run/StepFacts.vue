<script setup lang="ts">
import { computed } from 'vue'
import type { Run, StepAddress } from '../../main/protocol/records.ts'
import FactList from '../controls/FactList.vue'
import PanelSection from '../controls/PanelSection.vue'
import {
  formatCells,
  formatCount,
  formatDuration,
  formatFixed,
  formatFrequency,
  formatLength,
  formatNumber,
  formatPlural,
  formatRange,
} from '../format.ts'
import { figuresAt } from './addresses.ts'

const { run, address } = defineProps<{ run: Run; address: Required<StepAddress> }>()

const facts = computed(() => {
  const { frequency, wavenumber } = run.results[address.result]
  const { cells, order, unknowns, cellSize, transmissionLoss, solver, seconds } = figuresAt(run, address)
  const iterations = solver.method === 'iterative' ? `, ${formatPlural(solver.iterations, 'iteration')}` : ''
  return {
    Frequency: `${formatFrequency(frequency)}, k = ${formatNumber(wavenumber, 4)} rad/m`,
    Transmission: transmissionLoss === undefined ? undefined : `${formatFixed(transmissionLoss, 2)} dB loss`,
    Mesh: formatCells(cells, run.dim),
    'Cell size': formatRange(formatLength(cellSize.min), formatLength(cellSize.max)),
    Unknowns: `${formatCount(unknowns)} at order ${order}`,
    Solver: `${solver.method}${iterations}, ${formatPlural(solver.threads, 'thread')}`,
    Time: formatDuration(seconds.total),
  }
})
</script>

<template>
  <PanelSection :title="run.case.adapt ? `Step ${address.step}` : 'Figures'"><FactList :facts="facts" /></PanelSection>
</template>
