<script setup lang="ts">
import { useTemplateRef, type Component } from 'vue'
import NoticeBox from '../controls/NoticeBox.vue'
import PanelSection from '../controls/PanelSection.vue'
import PushButton from '../controls/PushButton.vue'
import { useDraft } from '../stores/draft.ts'

import AboutForm from './forms/AboutForm.vue'
import AdaptForm from './forms/AdaptForm.vue'
import BoundariesForm from './forms/BoundariesForm.vue'
import BoundaryForm from './forms/BoundaryForm.vue'
import FrequencyForm from './forms/FrequencyForm.vue'
import MediumForm from './forms/MediumForm.vue'
import MeshForm from './forms/MeshForm.vue'
import OpenSpaceForm from './forms/OpenSpaceForm.vue'
import ProbesForm from './forms/ProbesForm.vue'
import SolverForm from './forms/SolverForm.vue'
import SourcesForm from './forms/SourcesForm.vue'
import type { SectionName } from '../case/tree-node.ts'
import type { TreeRow } from './tree.ts'

const FORMS: Record<SectionName, Component> = {
  case: AboutForm,
  mesh: MeshForm,
  frequency: FrequencyForm,
  boundaries: BoundariesForm,
  media: MediumForm,
  sources: SourcesForm,
  space: OpenSpaceForm,
  probes: ProbesForm,
  solver: SolverForm,
  adapt: AdaptForm,
}

defineProps<{ row: TreeRow }>()

const draft = useDraft()

const fields = useTemplateRef('fields')
defineExpose({ focus: () => fields.value?.querySelector<HTMLElement>('input, select, textarea, button')?.focus() })
</script>

<template>
  <div class="column" role="form" aria-label="Settings" data-draft>
    <div class="toolbar">
      <span v-if="row.colour" class="swatch" :style="{ background: row.colour }" />
      <h2 class="grow ellipsis">{{ row.label }}</h2>
      <span v-if="row.node.kind !== 'section'" class="muted small">{{ row.node.kind }}</span>
    </div>
    <div :key="`${row.node.kind} ${row.node.name}`" ref="fields" class="grow scroll">
      <PanelSection v-if="row.isMissing">
        <NoticeBox tone="bad">
          The mesh has no {{ row.node.kind }} of this name.
          <template #actions>
            <PushButton @click="draft.set(row.paths[0], undefined)">Remove it from the case</PushButton>
          </template>
        </NoticeBox>
      </PanelSection>
      <BoundaryForm v-if="row.node.kind === 'boundary'" :name="row.node.name" />
      <MediumForm v-else-if="row.node.kind !== 'section'" :name="row.node.name" />
      <component :is="FORMS[row.node.name]" v-else />
    </div>
  </div>
</template>

<style scoped>
.toolbar {
  gap: 8px;
  padding: 0 12px;
}
</style>
