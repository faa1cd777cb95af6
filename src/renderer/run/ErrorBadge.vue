<script setup lang="ts">
import { computed } from 'vue'
import type { Case } from '../../solver/problem/case.ts'
import { formatPercent, formatPlural } from '../../solver/text/format.ts'
import { TONE_ICONS } from '../controls/tone-icons.ts'
import ToneBadge from '../controls/ToneBadge.vue'
import { judge } from './verdict.ts'

const { error, warnings, problem } = defineProps<{
  error?: number
  warnings: number
  problem?: Case
  spelledOut?: boolean
}>()
const verdict = computed(() => judge(error ?? 1, warnings, problem))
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
