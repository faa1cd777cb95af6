<script setup lang="ts">
import { ref, useTemplateRef } from 'vue'

/** Text that is edited where it stands. Leaving it commits, as does Enter on one line; Escape gives up. */
const props = defineProps<{
  text: string
  label: string
  placeholder?: string
  multiline?: boolean
  required?: boolean
}>()
const emit = defineEmits<{ commit: [text: string] }>()

const field = useTemplateRef<HTMLInputElement>('field')
const typed = ref<string>()

function commit(): void {
  const text = typed.value?.trim()
  typed.value = undefined
  if (text !== undefined && text !== props.text && (text || !props.required)) emit('commit', text)
}

function giveUp(): void {
  typed.value = undefined
  field.value!.blur()
}
</script>

<template>
  <component
    :is="multiline ? 'textarea' : 'input'"
    ref="field"
    class="inline-text"
    spellcheck="false"
    :value="typed ?? text"
    :aria-label="label"
    :placeholder="placeholder"
    @input="typed = field!.value"
    @blur="commit"
    @keydown.enter="multiline || field!.blur()"
    @keydown.esc="giveUp"
  />
</template>

<style scoped>
.inline-text {
  display: block;
  min-width: 60px;
  max-width: 100%;
  margin-left: -5px;
  padding: 1px 4px;
  border: 1px solid transparent;
  border-radius: var(--radius);
  outline: none;
  background: none;
  text-overflow: ellipsis;
  field-sizing: content;
  resize: none;
}
textarea.inline-text {
  width: 100%;
  min-height: 46px;
  margin: 0;
  padding: 4px 7px;
}
.inline-text:hover,
textarea.inline-text {
  border-color: var(--border-strong);
}
.inline-text:focus {
  border-color: var(--accent);
  background: var(--surface);
}
</style>
