<script setup lang="ts">
defineProps<{ label: string }>()
const text = defineModel<string>({ required: true })
</script>

<template>
  <textarea v-model="text" class="input" spellcheck="false" :aria-label="label" />
</template>

<style scoped>
textarea.input {
  height: auto;
  min-height: 64px;
  padding: 3px 7px;
  field-sizing: content;
  resize: none;
}
</style>
