<script setup lang="ts" generic="T">
import { RadioGroupItem, RadioGroupRoot } from 'reka-ui'
import type { Option } from './options.ts'

defineProps<{ options: readonly Option<T>[]; label: string }>()
const chosen = defineModel<T>({ required: true })
</script>

<template>
  <RadioGroupRoot
    class="segmented"
    orientation="horizontal"
    :aria-label="label"
    :model-value="options.findIndex((option) => option.value === chosen)"
    @update:model-value="chosen = options[$event as number].value"
  >
    <RadioGroupItem
      v-for="(option, index) in options"
      :key="index"
      :value="index"
      :disabled="option.disabled"
      :aria-label="option.label"
      :title="option.icon && option.label"
    >
      <component :is="option.icon" v-if="option.icon" :size="15" :stroke-width="1.75" aria-hidden="true" />
      <template v-else>{{ option.label }}</template>
    </RadioGroupItem>
  </RadioGroupRoot>
</template>

<style>
.segmented {
  display: inline-flex;
  flex: none;
  height: var(--control);
  padding: 2px;
  border-radius: 6px;
  background: var(--hover);
}
.segmented > button {
  display: grid;
  flex: auto;
  place-items: center;
  padding: 0 8px;
  border-radius: 4px;
  color: var(--text-2);
  font-size: 12px;
  font-weight: 500;
  white-space: nowrap;
}
.segmented > [data-state='checked'] {
  background: light-dark(var(--surface), var(--border-strong));
  box-shadow: 0 1px 2px #0002;
  color: var(--text);
}
</style>
