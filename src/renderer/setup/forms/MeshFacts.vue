<script setup lang="ts">
import { computed } from 'vue'
import { describeShape, type MeshDescription } from '../../../solver/mesh/describe.ts'

import FactList from '../../controls/FactList.vue'
import FormRow from '../../controls/FormRow.vue'

import {
  formatCells,
  formatCount,
  formatFixed,
  formatNumber,
  formatPlural,
  formatRange,
} from '../../../solver/text/format.ts'

const { info, unit, format } = defineProps<{
  info: MeshDescription
  unit: string
  format?: string
}>()

const extents = computed(() => info.bounds.max.map((high, axis) => high - info.bounds.min[axis]))
const facts = computed(() => ({
  Size: `${extents.value.map((extent) => formatNumber(extent, 4)).join(' × ')} ${unit}`,
  Cells: formatCells(info.cells, info.dim),
  Shape: describeShape(info),
  'Cell size': `${formatRange(formatNumber(info.cellSize.min), formatNumber(info.cellSize.max))} ${unit}`,
  Groups: `${formatPlural(info.boundaries.length, 'boundary', 'boundaries')}, ${formatPlural(info.regions.length, 'region')}`,
  Format: format,
  Quality: `worst ${formatFixed(info.quality.min, 2)}, mean ${formatFixed(info.quality.mean, 2)}`,
}))
</script>

<template>
  <FactList :facts="facts" />
  <FormRow label="">
    <div class="grow" role="img" aria-label="Cells by quality, from flat to regular">
      <div class="bars">
        <span
          v-for="(count, bin) in info.quality.histogram"
          :key="bin"
          :class="{ poor: bin === 0 }"
          :style="{ height: count && `max(2px, ${(100 * count) / Math.max(...info.quality.histogram)}%)` }"
          :title="`${formatCount(count)} from ${bin / 10} to ${(bin + 1) / 10}`"
        />
      </div>
      <div class="row muted scale"><span class="grow">0, flat</span>regular, 1</div>
    </div>
  </FormRow>
</template>

<style scoped>
.bars {
  display: flex;
  align-items: flex-end;
  gap: 2px;
  height: 28px;
  border-bottom: 1px solid var(--border-strong);
}
.bars > span {
  flex: 1;
  border-radius: 2px 2px 0 0;
  background: var(--wall);
}
.bars > .poor {
  background: var(--bad);
}
.scale {
  font-size: 11px;
}
</style>
