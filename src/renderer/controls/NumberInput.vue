<script setup lang="ts">
import { computed, ref } from 'vue'
import { formatNumber, parseNumber, rounded } from '../../solver/text/format.ts'
import TextInput from './TextInput.vue'

const {
  min = -Infinity,
  max = Infinity,
  short,
} = defineProps<{
  label: string
  min?: number
  max?: number
  /** Three digits, with an exponent if need be. Only where they fit: a number cut short of its exponent misleads. */
  short?: boolean
}>()
/** Follows the text while that is a number within the bounds. */
const value = defineModel<number>({ required: true })

const typed = ref<string>()
const shown = computed(
  () => typed.value ?? (short ? formatNumber(value.value).replaceAll('−', '-') : String(rounded(value.value, 6))),
)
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
