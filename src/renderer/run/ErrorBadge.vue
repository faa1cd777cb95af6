<script setup lang="ts">
import { computed } from 'vue'
import { TONE_ICONS } from '../controls/tone-icons.ts'
import ToneBadge from '../controls/ToneBadge.vue'
import { formatPercent, formatPlural } from '../format.ts'
import { verdictOf } from './verdict.ts'

const { error, warnings } = defineProps<{ error?: number; warnings: number; spelledOut?: boolean }>()
const verdict = computed(() => verdictOf(error ?? 1, warnings))
</script>

<template>
  <ToneBadge
    v-if="error !== undefined"
    :tone="verdict.tone"
    :icon="TONE_ICONS[verdict.tone]"
    :title="`Expected error ${formatPercent(error)}, ${formatPlural(warnings, 'warning')}. ${verdict.label}.`"
  >
    {{ spelledOut ? `Expected error ${formatPercent(error)} · ${verdict.label}` : formatPercent(error) }}
  </ToneBadge>
</template>
