<script setup lang="ts">
import { computed } from 'vue'
import type { Run, RunSummary, StepAddress } from '../../main/protocol/records.ts'
import { stepVerdict, warningsAt } from '../../main/protocol/verdicts.ts'
import { errorPhrases, headingOf, notableShapeError } from '../../solver/study/verdict.ts'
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
    const { verdict, warningCount, worstExpectedError: expectedError, worstShapeError: shapeError } = subject
    return { ...headingOf(verdict, warningCount), expectedError, shapeError, warningCount }
  }
  const { run, address } = subject
  const { expectedError, shapeError } = figuresAt(run, address)
  return { ...stepVerdict(run, address), expectedError, shapeError, warningCount: warningsAt(run, address).length }
})

const texts = computed(() => {
  const { expectedError, shapeError = 0 } = shown.value
  if (expectedError === undefined) return undefined
  const long = errorPhrases({ expectedError, shapeError }).join(', ').replace(/^e/, 'E')
  const [expected, shape] = [expectedError, shapeError].map(formatPercent)
  return (notableShapeError({ shapeError }) ?? 0) > expectedError
    ? { long, larger: `Shape error ${shape}`, short: `shape ${shape}` }
    : { long, larger: `Expected error ${expected}`, short: expected }
})
</script>

<template>
  <ToneBadge
    v-if="texts"
    :tone="TONES[shown.grade]"
    :icon="TONE_ICONS[TONES[shown.grade]]"
    :title="`${texts.long}, ${formatPlural(shown.warningCount, 'warning')}. ${shown.label}.`"
  >
    {{ spelledOut ? `${texts.larger} · ${shown.label}` : texts.short }}
  </ToneBadge>
</template>
