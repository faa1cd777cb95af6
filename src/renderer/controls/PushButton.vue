<script setup lang="ts">
import type { Component } from 'vue'

const { variant = 'plain' } = defineProps<{ icon?: Component; variant?: 'plain' | 'primary' | 'ghost' }>()
</script>

<template>
  <button type="button" class="push-button" :class="variant">
    <component :is="icon" v-if="icon" :size="14" aria-hidden="true" />
    <slot />
  </button>
</template>

<style scoped>
.push-button {
  display: inline-flex;
  flex: none;
  align-items: center;
  justify-content: center;
  gap: 6px;
  height: var(--control);
  padding: 0 10px;
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
  background: var(--surface);
  font-weight: 500;
  white-space: nowrap;
}
.push-button:enabled:hover,
.push-button[data-state='open'] {
  background: var(--hover);
}
.push-button[aria-pressed='true'] {
  background: var(--accent-soft);
  color: var(--accent);
}
.ghost {
  padding: 0 7px;
  border-color: transparent;
  background: none;
  color: var(--text-2);
}
.primary {
  border-color: transparent;
  background: var(--accent);
  color: var(--on-accent);
}
.push-button.primary:enabled:hover {
  background: color-mix(in srgb, var(--accent) 85%, var(--text));
}
.primary:focus-visible {
  outline-offset: 1px;
}
</style>
