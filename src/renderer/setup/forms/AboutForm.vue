<script setup lang="ts">
import FormRow from '../../controls/FormRow.vue'
import PanelSection from '../../controls/PanelSection.vue'
import TextArea from '../../controls/TextArea.vue'
import CaseField from '../../form/CaseField.vue'
import CaseText from '../../case/CaseText.vue'
import { useDraft } from '../../stores/draft.ts'

const draft = useDraft()
</script>

<template>
  <PanelSection style="--label-width: 72px">
    <CaseField :path="['name']" label="Name" kind="text" />
    <FormRow label="Description">
      <TextArea
        :model-value="draft.data.description ?? ''"
        label="Description"
        @update:model-value="draft.set(['description'], $event || undefined)"
      />
    </FormRow>
  </PanelSection>
  <PanelSection title="As a case file">
    <p class="muted small">
      {{ draft.state.path ? `Save writes this to ${draft.state.path}.` : 'Save writes this, with its mesh.' }}
      <code>helmholtz solve</code> runs the same file.
    </p>
    <CaseText class="text" :problem="{ ...draft.data, description: undefined }" />
  </PanelSection>
</template>

<style scoped>
pre.text {
  padding: 8px 10px;
  border-radius: var(--radius);
  background: var(--surface-2);
  font-size: 11px;
}
</style>
