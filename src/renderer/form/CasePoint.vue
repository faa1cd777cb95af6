<script setup lang="ts">
import { computed } from 'vue'
import { useCaseForm } from './case-form.ts'
import CaseInput from './CaseInput.vue'
import { valueAt, type Path } from './paths.ts'

/** One input for each axis, to stand in a row. */
const { path, dim = 0 } = defineProps<{ path: Path; label: string; dim?: number }>()
const form = useCaseForm()
const axes = computed(() => [...'xyz'].slice(0, Math.max(dim, (valueAt(form.data, path) as unknown[]).length)))
</script>

<template>
  <CaseInput
    v-for="(axis, index) in axes"
    :key="axis"
    :path="[...path, index]"
    :label="`${label} ${axis}`"
    :placeholder="axis"
  />
</template>
