<script setup lang="ts">
import { computed, ref } from 'vue'
import { formatNumber, parseNumber } from '../../solver/text/format.ts'
import TextInput from './TextInput.vue'

const {
  min = -Infinity,
  max = Infinity,
  digits = 6,
} = defineProps<{ label: string; min?: number; max?: number; digits?: number }>()
/** Follows the text while that is a number within the bounds. */
const value = defineModel<number>({ required: true })

const typed = ref<string>()
const shown = computed(() => typed.value ?? formatNumber(value.value, digits).replaceAll('−', '-'))
const accepts = (text: string): boolean => parseNumber(text) >= min && parseNumber(text) <= max

function type(text: string): void {
  typed.value = text
  if (accepts(text)) value.value = parseNumber(text)
}
</script>

<template>
  <TextInput
    :model-value="shown"
    :label="label"
    :invalid="typed !== undefined && !accepts(typed)"
    @update:model-value="type"
    @focusout="typed = undefined"
  />
</template>
