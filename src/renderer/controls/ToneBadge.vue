<script setup lang="ts">
import type { Component } from 'vue'
import type { Tone } from '../theme/theme.ts'

defineProps<{ tone: Tone; icon?: Component }>()
</script>

<template>
  <span class="badge num" :class="`tone-${tone}`">
    <component :is="icon" v-if="icon" :size="12" aria-hidden="true" />
    <slot />
  </span>
</template>

<style scoped>
.badge {
  display: inline-flex;
  flex: none;
  align-items: center;
  gap: 4px;
  height: 20px;
  padding: 0 7px;
  border-radius: 10px;
  background: var(--tone-soft);
  color: var(--tone);
  font-size: 12px;
  font-weight: 500;
  vertical-align: middle;
  white-space: nowrap;
}
</style>
