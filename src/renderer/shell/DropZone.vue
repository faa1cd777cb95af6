<script setup lang="ts">
import { FileDown } from '@lucide/vue'
import { useDropZone } from '@vueuse/core'
import EmptyState from '../controls/EmptyState.vue'
import { useOpening } from '../stores/opening.ts'

const opening = useOpening()
const { isOverDropZone } = useDropZone(document.body, {
  checkValidity: (items) => Array.from(items).some(({ kind }) => kind === 'file'),
  onDrop: (files) => files && opening.openFiles(files),
})
</script>

<template>
  <div v-if="isOverDropZone" class="drop-zone">
    <EmptyState :icon="FileDown" title="Drop to open">A mesh, a case file, or both together.</EmptyState>
  </div>
</template>

<style scoped>
.drop-zone {
  position: fixed;
  z-index: 50;
  inset: 0;
  outline: 2px dashed var(--accent);
  outline-offset: -12px;
  background: color-mix(in srgb, var(--accent-soft) 96%, transparent);
  pointer-events: none;
}
</style>
