<script setup lang="ts">
import type { Component } from 'vue'

const { pressed = undefined } = defineProps<{ icon: Component; label: string; pressed?: boolean; shortcut?: string }>()
</script>

<template>
  <button
    type="button"
    class="icon-button"
    :aria-label="label"
    :aria-pressed="pressed"
    :title="shortcut ? `${label} (${shortcut})` : label"
  >
    <component :is="icon" :size="16" :stroke-width="1.75" aria-hidden="true" />
  </button>
</template>

<style scoped>
.icon-button {
  display: inline-grid;
  flex: none;
  place-items: center;
  width: var(--control);
  height: var(--control);
  border-radius: var(--radius);
  color: var(--text-2);
}
.icon-button:enabled:hover,
.icon-button[data-state='open'] {
  background: var(--hover);
  color: var(--text);
}
.icon-button[aria-pressed='true'],
.icon-button[aria-pressed='true']:enabled:hover {
  background: var(--accent-soft);
  color: var(--accent);
}
</style>
