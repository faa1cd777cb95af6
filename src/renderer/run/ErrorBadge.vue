<script setup lang="ts">
import { computed } from 'vue'
import type { Run, RunSummary, StepAddress } from '../../main/protocol/records.ts'
import { stepVerdict, warningsAt } from '../../main/protocol/verdicts.ts'
import { headingOf } from '../../solver/study/verdict.ts'
import { formatPercent, formatPlural } from '../../solver/text/format.ts'
import { TONE_ICONS } from '../controls/tone-icons.ts'
import ToneBadge from '../controls/ToneBadge.vue'
import { figuresAt } from './addresses.ts'
import { TONES } from './verdict.ts'

const { of: subject } = defineProps<{
  /** A whole run, or one step. */
  of: RunSummary | { run: Run; address: Required<StepAddress> }
  spelledOut?: boolean
}>()

const shown = computed(() => {
  if (!('address' in subject)) {
    const { verdict, warningCount, worstExpectedError } = subject
    return { ...headingOf(verdict, warningCount), error: worstExpectedError, warningCount }
  }
  const { run, address } = subject
  const error = figuresAt(run, address).expectedError
  return { ...stepVerdict(run, address), error, warningCount: warningsAt(run, address).length }
})
</script>

<template>
  <ToneBadge
    v-if="shown.error !== undefined"
    :tone="TONES[shown.grade]"
    :icon="TONE_ICONS[TONES[shown.grade]]"
    :title="`Expected error ${formatPercent(shown.error)}, ${formatPlural(shown.warningCount, 'warning')}. ${shown.label}.`"
  >
    {{ spelledOut ? `Expected error ${formatPercent(shown.error)} · ${shown.label}` : formatPercent(shown.error) }}
  </ToneBadge>
</template>
