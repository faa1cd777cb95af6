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
  outline-offset: 1px;
  accent-color: var(--accent);
  cursor: inherit;
}
</style>
