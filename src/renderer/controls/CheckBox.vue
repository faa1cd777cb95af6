<script setup lang="ts">
defineProps<{ label: string; hideLabel?: boolean; disabled?: boolean }>()
const checked = defineModel<boolean>({ required: true })
</script>

<template>
  <label class="row check-box" :class="{ muted: disabled }">
    <input v-model="checked" type="checkbox" :aria-label="label" :disabled="disabled" />
    <template v-if="!hideLabel">{{ label }}</template>
  </label>
</template>

<style scoped>
.check-box {
  min-height: 22px;
  cursor: pointer;
}
input {
  flex: none;
  width: 14px;
  height: 14px;
  margin: 0;
  border: 1px solid var(--text-3);
  border-radius: 3px;
  outline-offset: 1px;
  appearance: none;
  cursor: inherit;
}
input:checked {
  border-color: var(--accent);
  background: var(--accent);
}
input:checked::after {
  display: block;
  box-sizing: border-box;
  width: 5px;
  height: 9px;
  margin: 0.5px auto 0;
  border: solid var(--on-accent);
  border-width: 0 2px 2px 0;
  content: '';
  rotate: 45deg;
}
input:disabled {
  opacity: 0.45;
}
</style>
