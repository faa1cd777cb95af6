<script setup lang="ts">
import { COMMANDS } from '../../main/protocol/bridge.ts'
import { formatPlural } from '../../solver/text/format.ts'
import { api } from '../api/client.ts'
import ModalDialog from '../controls/ModalDialog.vue'
import PushButton from '../controls/PushButton.vue'
import { useLoaded } from '../stores/loaded.ts'
import { shortcutOf } from '../stores/commands.ts'

defineEmits<{ close: [] }>()
const { data: about } = useLoaded(() => 'once', api.about)
</script>

<template>
  <ModalDialog title="Keyboard shortcuts" @close="$emit('close')">
    <ul>
      <li v-for="({ label }, command) in COMMANDS" :key="command" class="row">
        <span class="grow ellipsis">{{ label.replace('…', '') }}</span>
        <span class="muted small">{{ shortcutOf(command) }}</span>
      </li>
    </ul>
    <p class="muted small">A picture has keys of its own, listed under the keyboard button in its corner.</p>
    <p v-if="about" class="muted small">
      Helmholtz Workbench {{ about.version }}, on {{ formatPlural(about.cores, 'core') }}.<br />
      Runs are saved in <code>{{ about.database }}</code>
    </p>
    <template #actions><PushButton @click="$emit('close')">Close</PushButton></template>
  </ModalDialog>
</template>

<style scoped>
ul {
  columns: 2;
  column-gap: 28px;
}
li {
  height: 26px;
  border-bottom: 1px solid var(--border);
}
</style>
