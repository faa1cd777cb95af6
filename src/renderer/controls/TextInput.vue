<script setup lang="ts">
import type { Component } from 'vue'

defineProps<{
  label: string
  unit?: string
  placeholder?: string
  icon?: Component
  invalid?: boolean
  disabled?: boolean
}>()
const text = defineModel<string>({ required: true })
</script>

<template>
  <label class="input">
    <component :is="icon" v-if="icon" :size="14" class="muted" aria-hidden="true" />
    <input
      v-model="text"
      class="num"
      spellcheck="false"
      autocomplete="off"
      :aria-label="label"
      :aria-invalid="invalid"
      :placeholder="placeholder"
      :disabled="disabled"
    />
    <span v-if="unit" class="muted small">{{ unit }}</span>
  </label>
</template>

<style scoped>
label {
  cursor: text;
}
input {
  flex: 1;
  width: 100%;
  min-width: 0;
  padding: 0;
  border: 0;
  outline: none;
  background: none;
  text-overflow: ellipsis;
}
span {
  white-space: nowrap;
}
</style>
