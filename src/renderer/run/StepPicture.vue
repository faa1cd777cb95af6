<script setup lang="ts">
import { ImageOff, LoaderCircle } from '@lucide/vue'
import { computed, useTemplateRef } from 'vue'
import type { Run } from '../../main/protocol/records.ts'
import { errorPhrases } from '../../solver/study/verdict.ts'
import { formatFrequency } from '../../solver/text/format.ts'
import EmptyState from '../controls/EmptyState.vue'
import type { AddressedStep } from '../stores/runs.ts'
import ResultView from '../viewer/ResultView.vue'
import type { ViewState } from '../viewer/view-state.ts'

/** Other attributes go to the view. */
defineOptions({ inheritAttrs: false })
const { run, loaded, title, letter } = defineProps<{
  run: Run
  loaded?: AddressedStep
  error?: string
  state: ViewState
  /** In place of the usual caption, or before it. */
  title?: string
  letter?: string
}>()

const view = useTemplateRef('view')
const result = computed(() => (loaded?.address.run === run.run ? run.results[loaded.address.result] : undefined))

/** The errors are part of the picture, so that they go wherever the picture is exported to. */
const caption = computed(() => {
  const { address, step } = loaded!
  const { steps, frequency } = result.value!
  const place = steps.length > 1 ? [`step ${address.step}`] : []
  const name = letter ? `${letter}: ${run.name}` : run.name
  const facts = [formatFrequency(frequency), ...place, ...errorPhrases(step.figures)]
  // A line may break between facts, but not inside one.
  return title ?? [name, ...facts.map((fact) => fact.replaceAll(' ', '\u00a0'))].join(', ')
})

defineExpose({ view })
</script>

<template>
  <ResultView
    v-if="loaded && result"
    ref="view"
    :step="loaded.step"
    :problem="run.case"
    :wavenumber="result.wavenumber"
    :frequency="result.frequency"
    :state="state"
    :title="caption"
    v-bind="$attrs"
  />
  <EmptyState v-else-if="error" :icon="ImageOff" title="No picture of this step">{{ error }}</EmptyState>
  <EmptyState v-else :icon="LoaderCircle" title="Loading the field" busy />
</template>
