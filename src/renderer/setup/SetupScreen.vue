<script setup lang="ts">
import { FilePlus } from '@lucide/vue'
import EmptyState from '../controls/EmptyState.vue'
import PushButton from '../controls/PushButton.vue'
import { runCommand, useCommand } from '../stores/commands.ts'
import { useDraft } from '../stores/draft.ts'
import CaseEditor from './CaseEditor.vue'

const draft = useDraft()
useCommand('undo', draft.undo, () => draft.canUndo)
useCommand('redo', draft.redo, () => draft.canRedo)
</script>

<template>
  <CaseEditor v-if="draft.exists" />
  <EmptyState v-else :icon="FilePlus" title="No case yet">
    Drop a mesh or a case file on this window, or begin with one of these.
    <template #actions>
      <PushButton variant="primary" @click="runCommand('import-mesh')">Import a mesh</PushButton>
      <PushButton @click="runCommand('new-case')">Use a built-in shape</PushButton>
      <PushButton @click="runCommand('show-start')">Choose an example</PushButton>
    </template>
  </EmptyState>
</template>
