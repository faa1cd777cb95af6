<script setup lang="ts" generic="T">
import { ChevronDown } from '@lucide/vue'
import type { Option } from './options.ts'

defineProps<{ options: readonly Option<T>[]; label: string; disabled?: boolean }>()
const chosen = defineModel<T>({ required: true })
</script>

<template>
  <span class="input select-box">
    <select v-model="chosen" :aria-label="label" :disabled="disabled">
      <option v-for="(option, index) in options" :key="index" :value="option.value" :disabled="option.disabled">
        {{ option.label }}
      </option>
    </select>
    <ChevronDown :size="14" aria-hidden="true" />
  </span>
</template>

<style scoped>
.select-box {
  position: relative;
  padding: 0;
}
select {
  width: 100%;
  min-width: 0;
  height: 100%;
  padding: 0 24px 0 7px;
  border: 0;
  border-radius: inherit;
  outline: none;
  background: transparent;
  text-overflow: ellipsis;
  appearance: none;
  cursor: pointer;
}
option {
  background: var(--surface);
}
svg {
  position: absolute;
  right: 6px;
  color: var(--text-3);
  pointer-events: none;
}
</style>
