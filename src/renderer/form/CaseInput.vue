<script setup lang="ts">
import { computed, ref } from 'vue'
import TextInput from '../controls/TextInput.vue'
import { faultAt, useCaseForm } from './case-form.ts'
import { valueAt, type Path } from './paths.ts'
import { fromText, toText, type InputKind } from './typed-values.ts'

const { path, kind = 'value' } = defineProps<{ path: Path; label: string; kind?: InputKind }>()
const form = useCaseForm()
const typed = ref('')

/** The user's own spelling, such as "1.50", for as long as it means what the case holds. */
const text = computed({
  get() {
    const held = toText(valueAt(form.data, path), kind)
    return toText(fromText(typed.value, kind), kind) === held ? typed.value : held
  },
  set(text) {
    typed.value = text
    form.set(path, fromText(text, kind))
  },
})
</script>

<template>
  <TextInput v-model="text" :label="label" :invalid="faultAt(form, path) !== undefined" />
</template>
