<script setup lang="ts">
import { computed } from 'vue'
import { PRESETS } from '../../../solver/problem/case.ts'
import FactList from '../../controls/FactList.vue'

import { formatCells, formatNumber } from '../../../solver/text/format.ts'
import PanelSection from '../../controls/PanelSection.vue'
import CaseChoice from '../../form/CaseChoice.vue'
import CaseField from '../../form/CaseField.vue'
import ComplexHint from '../../form/ComplexHint.vue'
import { useDraft } from '../../stores/draft.ts'
import { useDraftMesh } from '../draft-mesh.ts'
import { FLUIDS, ownMedium } from '../media.ts'

/** The medium of the region `name`, or without one the main medium. */
const { name } = defineProps<{ name?: string }>()
const [draft, loaded] = [useDraft(), useDraftMesh()]

const path = computed(() => (name === undefined ? ['medium'] : ['regions', name]))
const own = computed(() => (name === undefined ? draft.data.medium : ownMedium(draft.data, name)))
const inherited = computed(() => {
  const { preset = 'air', ...given } =
    name === undefined || own.value?.preset ? { preset: own.value?.preset } : (draft.data.medium ?? {})
  return { ...PRESETS[preset], ...given }
})
const fluids = computed(() => [
  ...(name === undefined ? [] : [{ value: '', label: 'As the main medium' }]),
  ...Object.entries(FLUIDS).map(([value, label]) => ({ value, label })),
])

const facts = computed(() => {
  const region = loaded.info?.regions.find((region) => region.name === name)
  if (!region) return undefined
  const { dim } = loaded.info!
  const measure = `${formatNumber(region.measure, 4)} ${draft.data.mesh.unit ?? 'm'}${dim === 3 ? '³' : '²'}`
  return { Cells: formatCells(region.cells, dim), [dim === 3 ? 'Volume' : 'Area']: measure }
})
</script>

<template>
  <PanelSection>
    <CaseChoice :path="[...path, 'preset']" label="Fluid" :options="fluids" listed />
    <CaseField :path="[...path, 'density']" label="Density ρ" unit="kg/m³" :placeholder="String(inherited.density)" />
    <CaseField :path="[...path, 'speed']" label="Sound speed c" unit="m/s" :placeholder="String(inherited.speed)" />
    <p v-if="name === undefined" class="muted small">
      The main medium fills every region that has none of its own. It has no losses: for those, give a region a complex
      density or speed.
    </p>
    <template v-else>
      <CaseField
        :path="[...path, 'flowResistivity']"
        label="Flow resistivity"
        unit="Pa·s/m²"
        placeholder="not porous"
        hint="Makes it a porous absorber, by the Delany–Bazley–Miki model."
      />
      <ComplexHint />
    </template>
  </PanelSection>
  <PanelSection v-if="facts"><FactList :facts="facts" /></PanelSection>
</template>
