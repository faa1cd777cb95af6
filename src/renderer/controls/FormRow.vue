<script setup lang="ts">
defineProps<{ label: string; hint?: string; fault?: string }>()
</script>

<template>
  <div class="form-row">
    <span class="label">{{ label }}</span>
    <div class="row controls"><slot /></div>
    <p v-if="fault" class="note small fault" role="alert">{{ fault }}</p>
    <p v-else-if="hint" class="note small muted">{{ hint }}</p>
  </div>
</template>

<style scoped>
.form-row {
  display: grid;
  grid-template-columns: var(--label-width, 96px) minmax(0, 1fr);
  gap: 3px 8px;
  align-items: center;
}
.label {
  color: var(--text-2);
}
.form-row:has(textarea) > .label {
  align-self: start;
  line-height: var(--control);
}
.controls {
  min-height: var(--control);
}
.controls > :deep(:is(.input, .segmented)) {
  flex: 1;
}
.note {
  grid-column: 2;
  overflow-wrap: anywhere;
}
.fault {
  color: var(--bad);
}
</style>
