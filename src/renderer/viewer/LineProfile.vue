<script setup lang="ts">
import { X } from '@lucide/vue'
import { computed } from 'vue'
import { distance, vectorAt } from '../../solver/mesh/vector.ts'
import { readerOf, type Reader } from '../../solver/post/parts.ts'
import { QUANTITIES } from '../../solver/post/quantities.ts'
import type { Line } from '../../solver/post/result-scene.ts'
import type { Series } from '../../solver/report/series.ts'
import IconButton from '../controls/IconButton.vue'
import NumberInput from '../controls/NumberInput.vue'
import LinePlot from '../plot/LinePlot.vue'
import { token } from '../theme/theme.ts'
import { inUnit, type LengthUnit } from './units.ts'
import type { Shown } from './use-picture.ts'
import { titleOf } from './use-result-layers.ts'

const { shown, unit } = defineProps<{ shown?: Shown; unit: LengthUnit; dim: number }>()
const line = defineModel<Line | undefined>({ required: true })

const ENDS = { from: 'A', to: 'B' } as const

const series = computed((): Series[] => {
  const profile = shown?.picture.profile
  if (!shown || !profile?.some(Number.isFinite)) return []
  const { quantity, time, line: drawn } = shown.drawing
  const { part } = QUANTITIES[quantity]
  const length = distance(drawn!.from, drawn!.to) / unit.metres
  if (length === 0) return []
  const x = new Float64Array(profile.length / 2).map((_, index, all) => (length * index) / (all.length - 1))
  const curve = (read: Reader): Float64Array => x.map((_, index) => read(profile[2 * index], profile[2 * index + 1]))
  const own = { label: titleOf(shown), x, y: curve(readerOf(part, time)) }
  if (part !== 'real' && part !== 'imaginary') return [own]
  return [own, { label: 'Magnitude', x, y: curve(readerOf('magnitude')), dashed: true, colour: token('--text-3') }]
})

function moveEnd(end: keyof Line, axis: number, position: number): void {
  line.value = { ...line.value!, [end]: vectorAt(line.value![end].with(axis, position * unit.metres), 0) }
}
</script>

<template>
  <section v-if="line" class="line-profile" aria-label="Plot along a line">
    <header class="row small">
      <div v-for="(letter, end) in ENDS" :key="end" class="row end">
        <b>{{ letter }}</b>
        <NumberInput
          v-for="(name, axis) in [...'xyz'.slice(0, dim)]"
          :key="name"
          :label="`${name} of ${letter}`"
          :model-value="inUnit(line[end][axis], unit)"
          @update:model-value="moveEnd(end, axis, $event)"
        />
        <span class="muted">{{ unit.name }}</span>
      </div>
      <IconButton class="close" :icon="X" label="Close the plot" @click="line = undefined" />
    </header>
    <LinePlot
      v-if="series.length > 0"
      class="grow"
      name="Along a line"
      :series="series"
      :x-label="`Distance from A (${unit.name})`"
      :log-y="shown?.scale.log"
    />
    <p v-else-if="shown?.picture.profile" class="muted note">This line does not run through the model. Drag A or B.</p>
  </section>
</template>

<style scoped>
.line-profile {
  display: flex;
  flex: 0 0 min(230px, 48%);
  flex-direction: column;
  min-height: 0;
  border: solid var(--border);
  border-width: 1px 0 0;
  background: var(--surface);
}
header {
  position: relative;
  flex-wrap: wrap;
  gap: 4px 16px;
  padding: 6px 40px 0 12px;
}
.close {
  position: absolute;
  top: 6px;
  right: 6px;
}
b {
  width: 12px;
}
.end {
  gap: 4px;
  min-width: 0;
}
.end > :deep(.input) {
  flex: 0 1 76px;
  width: 76px;
  min-width: 0;
}
.note {
  margin: auto;
}
</style>
