<script setup lang="ts">
import PanelSection from '../../controls/PanelSection.vue'
import { useDraft } from '../../stores/draft.ts'
import type { Group } from '../../case/group.ts'
import { useDraftMesh } from '../draft-mesh.ts'
import { usePointer } from '../pointer.ts'
import { boundaryRows } from '../tree.ts'
import ConditionSelect from './ConditionSelect.vue'

const pointer = usePointer()
const [draft, loaded] = [useDraft(), useDraftMesh()]
</script>

<template>
  <PanelSection>
    <p class="muted small">Click a name, or a face in the picture, to give its values.</p>
    <div
      v-for="{ node, label, colour } in boundaryRows(draft.data, loaded.info)"
      :key="node.name"
      class="row"
      @pointerenter="pointer.hovered = node as Group"
      @pointerleave="pointer.hovered = undefined"
    >
      <span class="swatch" :style="{ background: colour }" />
      <button class="grow ellipsis" @click="draft.selected = node">{{ label }}</button>
      <ConditionSelect class="condition" :boundary="node.name" :label="`Condition on ${label}`" />
    </div>
  </PanelSection>
</template>

<style scoped>
.row {
  gap: 8px;
}
button:hover {
  color: var(--accent);
}
.condition {
  flex: 0 0 150px;
}
</style>
