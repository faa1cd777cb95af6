<script setup lang="ts">
import CheckBox from '../../controls/CheckBox.vue'
import PanelSection from '../../controls/PanelSection.vue'
import AdaptFields from '../../form/AdaptFields.vue'
import { useDraft } from '../../stores/draft.ts'

const FIRST_LIMITS = { tolerance: 0.001, steps: 10 }
const draft = useDraft()
</script>

<template>
  <PanelSection>
    <CheckBox
      label="Refine the mesh and solve again"
      :model-value="draft.data.adapt !== undefined"
      @update:model-value="draft.set(['adapt'], $event ? FIRST_LIMITS : undefined)"
    />
    <p class="muted small">
      The loop refines where the error indicator η is largest, and ends at the first limit that it reaches. It can be
      paused and steered while it runs.
    </p>
  </PanelSection>
  <PanelSection v-if="draft.data.adapt" style="--label-width: 100px"><AdaptFields explained /></PanelSection>
</template>
