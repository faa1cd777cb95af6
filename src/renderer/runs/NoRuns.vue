<script setup lang="ts">
import { Inbox } from '@lucide/vue'
import EmptyState from '../controls/EmptyState.vue'
import PushButton from '../controls/PushButton.vue'
import { runCommand } from '../stores/commands.ts'
</script>

<template>
  <EmptyState :icon="Inbox" title="No runs yet">
    Every run is saved as it is solved, from this window or from the command line.
    <template #actions>
      <PushButton variant="primary" @click="runCommand('import-mesh')">Import a mesh</PushButton>
      <PushButton @click="runCommand('show-start')">Choose an example</PushButton>
    </template>
  </EmptyState>
</template>
