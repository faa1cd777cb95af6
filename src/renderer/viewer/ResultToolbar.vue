<script setup lang="ts">
import {
  ChartSpline,
  Crosshair,
  Fingerprint,
  Grid3x3,
  Layers,
  Mountain,
  MoveUpRight,
  Palette,
  Play,
  SlidersHorizontal,
  Square,
} from '@lucide/vue'
import { computed, toRaw, type Component } from 'vue'
import { boxOf } from '../../solver/mesh/bounds.ts'
import { QUANTITIES, quantitiesIn } from '../../solver/post/quantities.ts'
import type { Case } from '../../solver/problem/case.ts'
import type { SavedStep } from '../api/saved-step.ts'
import DropMenu from '../controls/DropMenu.vue'
import IconButton from '../controls/IconButton.vue'
import type { Option } from '../controls/options.ts'
import PopoverPanel from '../controls/PopoverPanel.vue'
import SelectBox from '../controls/SelectBox.vue'
import { toggleAnimation } from './animation.ts'
import ColourSettings from './ColourSettings.vue'
import { goToCorner } from './corner.ts'
import { firstLine } from './first-line.ts'
import { colouringsOnShow, sharedBox } from './links.ts'
import PlaneControls from './PlaneControls.vue'
import ShapeSettings from './ShapeSettings.vue'
import { lengthUnitOf } from './units.ts'
import type { ViewState } from './view-state.ts'

const { state, step, problem } = defineProps<{ state: ViewState; step: SavedStep; problem: Case }>()

interface Toggle {
  key: 'edges' | 'isolines' | 'isosurfaces' | 'raised' | 'arrows'
  icon: Component
  label: string
  disabled?: boolean
}

const CUTS: Option<ViewState['cut']>[] = [
  { value: 'none', label: 'No cut' },
  { value: 'slice', label: 'Slice' },
  { value: 'clip', label: 'Clip' },
  { value: 'cells', label: 'Clip whole cells' },
]

const dim = computed(() => step.mesh.dim)
const ownBox = computed(() => boxOf(toRaw(step).mesh))
const box = computed(() => sharedBox(state, ownBox.value))
const quantity = computed(() => QUANTITIES[state.quantity])
const fields = computed(() =>
  quantitiesIn(problem).map((value) => ({
    value,
    label: [QUANTITIES[value].label, QUANTITIES[value].symbol].filter(Boolean).join(', '),
  })),
)

const toggles = computed(() => {
  const disabled = 'cells' in quantity.value
  const all: Toggle[] = [
    { key: 'edges', icon: Grid3x3, label: 'Mesh edges' },
    { key: 'isolines', icon: Fingerprint, label: 'Isolines', disabled },
    { key: 'isosurfaces', icon: Layers, label: 'Isosurfaces', disabled },
    { key: 'raised', icon: Mountain, label: 'Raise the surface' },
    { key: 'arrows', icon: MoveUpRight, label: 'Arrows for p' },
  ]
  return all.filter(({ key }) => key !== (dim.value === 3 ? 'raised' : 'isosurfaces'))
})

const corners = [
  { label: 'The smallest cells', run: () => goToCorner(state, toRaw(step), 'smallest') },
  { label: 'The largest indicator η', run: () => goToCorner(state, toRaw(step), 'worst') },
]
</script>

<template>
  <div class="toolbar result-toolbar" role="toolbar" aria-label="View">
    <div class="row group">
      <SelectBox v-model="state.quantity" label="Field" :options="fields" />
      <IconButton
        :icon="state.playing ? Square : Play"
        :label="state.playing ? 'Stop the wave' : 'Animate the wave'"
        :pressed="state.playing"
        @click="toggleAnimation(state)"
      />
      <PopoverPanel align="end">
        <template #trigger><IconButton :icon="Palette" label="Colours and levels" /></template>
        <ColourSettings
          v-for="coloured in colouringsOnShow(state)"
          :key="coloured.key"
          :state="state"
          :coloured="coloured"
          :dim="dim"
        />
      </PopoverPanel>
      <span class="divider" />
      <IconButton
        v-for="{ key, icon, label, disabled } in toggles"
        :key="key"
        :icon="icon"
        :label="label"
        :disabled="disabled"
        :pressed="state[key] && !disabled"
        @click="state[key] = !state[key]"
      />
      <PopoverPanel align="end">
        <template #trigger>
          <IconButton
            :icon="SlidersHorizontal"
            label="Threshold, shrink and time"
            :pressed="state.threshold !== undefined || state.shrink < 1"
          />
        </template>
        <ShapeSettings :state="state" :step="step" />
      </PopoverPanel>
      <span class="divider" />
      <IconButton
        :icon="ChartSpline"
        label="Plot along a line"
        :pressed="state.line !== undefined"
        @click="state.line = state.line ? undefined : firstLine(state, box, dim)"
      />
      <DropMenu :items="corners">
        <template #trigger><IconButton :icon="Crosshair" label="Go to the corner" /></template>
      </DropMenu>
      <template v-if="dim === 3">
        <span class="divider" />
        <SelectBox v-model="state.cut" label="Cut" :options="CUTS" />
      </template>
    </div>
    <PlaneControls v-if="dim === 3 && state.cut !== 'none'" :state="state" :box="box" :unit="lengthUnitOf(problem)" />
  </div>
</template>

<style scoped>
.result-toolbar {
  flex-wrap: wrap;
  gap: 4px 8px;
  padding-block: 5px;
}
.group {
  flex-wrap: wrap;
  gap: 4px 2px;
}
.group > :first-child {
  margin-right: 2px;
}
</style>
