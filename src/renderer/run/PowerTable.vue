<script setup lang="ts">
import { balanceFacts, BOUNDARY_COLUMNS, powerNote } from '../../solver/report/power.ts'
import type { StepFigures } from '../../solver/study/results.ts'
import FactList from '../controls/FactList.vue'
import PanelSection from '../controls/PanelSection.vue'

defineProps<{ figures: StepFigures; dim: number }>()
</script>

<template>
  <div class="power">
    <div class="grow scroll">
      <table v-if="Object.keys(figures.boundaries ?? {}).length > 0" class="table" aria-label="Boundaries">
        <thead>
          <tr>
            <th class="text">Boundary</th>
            <th v-for="(_, heading) in BOUNDARY_COLUMNS" :key="heading">{{ heading }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(boundary, name) in figures.boundaries" :key="name">
            <th class="text">{{ name }}</th>
            <td v-for="(format, heading) in BOUNDARY_COLUMNS" :key="heading">{{ format(boundary) }}</td>
          </tr>
        </tbody>
      </table>
      <p v-else class="muted none">The mesh has no named boundary outside a matched layer.</p>
    </div>
    <PanelSection class="scroll balance" title="Balance of power">
      <FactList v-if="figures.power" :facts="balanceFacts(figures.power)" />
      <p v-else class="muted">There is none with an exact solution, or with a point source in a lossy medium.</p>
      <p class="muted small">{{ powerNote(dim) }}</p>
    </PanelSection>
  </div>
</template>

<style scoped>
.power {
  display: flex;
  height: 100%;
}
.none {
  padding: 12px;
}
.balance {
  --label-width: 140px;
  flex: 0 0 280px;
  border-left: 1px solid var(--border);
}
</style>
