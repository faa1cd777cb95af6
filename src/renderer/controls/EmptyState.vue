<script setup lang="ts">
import type { Component } from 'vue'

defineProps<{ icon: Component; title: string; busy?: boolean }>()
</script>

<template>
  <div class="stack empty-state">
    <component :is="icon" :size="28" :stroke-width="1.4" class="muted" :class="{ spin: busy }" aria-hidden="true" />
    <h2>{{ title }}</h2>
    <p v-if="$slots.default" class="muted"><slot /></p>
    <div v-if="$slots.actions" class="row"><slot name="actions" /></div>
  </div>
</template>

<style scoped>
.empty-state {
  align-items: center;
  justify-content: center;
  height: 100%;
  padding: 16px;
  text-align: center;
}
p {
  max-width: 420px;
  overflow-wrap: anywhere;
  text-wrap: balance;
}
.row {
  margin-top: 4px;
}
</style>
