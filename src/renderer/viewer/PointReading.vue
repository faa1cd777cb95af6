<script setup lang="ts">
import { MapPinPlus, X } from '@lucide/vue'
import { computed } from 'vue'
import { readerOf } from '../../solver/post/parts.ts'
import { QUANTITIES, unitOf } from '../../solver/post/quantities.ts'
import { formatNumber } from '../../solver/text/format.ts'
import IconButton from '../controls/IconButton.vue'
import PushButton from '../controls/PushButton.vue'
import { inUnit, type LengthUnit } from './units.ts'
import type { Shown } from './use-picture.ts'

const { shown, unit } = defineProps<{ shown: Shown; unit: LengthUnit; canAddProbe: boolean }>()
const emit = defineEmits<{ close: []; addProbe: [point: number[]] }>()

const dim = computed(() => shown.subject.step.mesh.dim)
const point = computed(() => shown.drawing.spot!.point.slice(0, dim.value).map((length) => inUnit(length, unit)))
const rows = computed(() =>
  Array.from(shown.picture.reading!, ([name, { re, im }]) => {
    const quantity = QUANTITIES[name]
    return {
      name,
      symbol: (shown.subject.subtract ? quantity.differenceSymbol : quantity.symbol) || 'Refinement',
      label: quantity.label,
      value: formatNumber(readerOf(quantity.part, shown.drawing.time)(re, im), 4),
      unit: unitOf(quantity, dim.value),
    }
  }),
)
</script>

<template>
  <section class="floating stack reading small num" aria-label="Values at the point">
    <header class="row">
      <h3 class="grow small">({{ point.map((length) => formatNumber(length, 9)).join(', ') }}) {{ unit.name }}</h3>
      <IconButton :icon="X" label="Close" shortcut="Esc" @click="emit('close')" />
    </header>
    <p v-if="shown.drawing.time !== 0" class="muted">At ωt = {{ Math.round(shown.drawing.time) }}°</p>
    <table>
      <tbody>
        <tr v-for="row in rows" :key="row.name" :class="{ current: row.name === shown.drawing.quantity }">
          <th scope="row" :title="row.label">{{ row.symbol }}</th>
          <td class="value">{{ row.value }}</td>
          <td class="muted">{{ row.unit }}</td>
        </tr>
      </tbody>
    </table>
    <PushButton v-if="canAddProbe" :icon="MapPinPlus" @click="emit('addProbe', point)">Add a probe here</PushButton>
  </section>
</template>

<style scoped>
.reading {
  position: absolute;
  top: 42px;
  z-index: 1;
  gap: 4px;
  min-width: 176px;
  max-height: calc(100% - 50px);
  padding: 4px 10px 10px;
  overflow: auto;
}
header {
  margin-right: -6px;
}
table {
  margin-bottom: 2px;
  border-spacing: 0;
}
th {
  color: var(--text-3);
  font-weight: 400;
  text-align: left;
}
.value {
  padding: 0 5px 0 14px;
  text-align: right;
}
.current :is(th, .value) {
  color: var(--text);
  font-weight: 600;
}
.reading > button {
  flex: none;
}
</style>
