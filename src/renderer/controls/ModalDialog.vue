<script setup lang="ts">
import { DialogContent, DialogDescription, DialogOverlay, DialogPortal, DialogRoot, DialogTitle } from 'reka-ui'

defineProps<{ title: string }>()
defineEmits<{ close: [] }>()
</script>

<template>
  <DialogRoot open @update:open="$emit('close')">
    <DialogPortal>
      <DialogOverlay class="modal-overlay" />
      <DialogContent class="floating stack modal">
        <DialogTitle as="h1">{{ title }}</DialogTitle>
        <DialogDescription as="div" class="stack scroll"><slot /></DialogDescription>
        <div class="row modal-actions"><slot name="actions" /></div>
      </DialogContent>
    </DialogPortal>
  </DialogRoot>
</template>

<style>
.modal-overlay {
  position: fixed;
  z-index: 30;
  inset: 0;
  background: #0b0e1280;
}
.modal {
  position: fixed;
  top: 14%;
  left: 50%;
  gap: 12px;
  width: min(480px, 90vw);
  max-height: 76%;
  padding: 18px 20px;
  overflow-wrap: anywhere;
  translate: -50%;
}
.modal-actions {
  justify-content: flex-end;
  gap: 8px;
  margin-top: 4px;
}
</style>
