<script setup lang="ts">
import { computed } from 'vue'
import type { Run } from '../../main/protocol/records.ts'
import { runVerdict } from '../../main/protocol/verdicts.ts'
import { formatFrequency, formatPercent, formatPlural } from '../../solver/text/format.ts'
import NoticeBox from '../controls/NoticeBox.vue'
import { TONES } from './verdict.ts'

/** What a good frequency on show would hide: the worst one, and the warnings of the others. */
const { run, result, shown } = defineProps<{ run: Run; result: number; shown: string[] }>()
defineEmits<{ pick: [result: number] }>()

const error = computed(() => run.worstExpectedError ?? 0)
const tone = computed(() => TONES[runVerdict(run).grade])
const isToBlame = computed(() => run.verdict !== 'accurate' && run.verdict !== 'warnings')
const worst = computed(() => run.results.findIndex(({ steps }) => steps.at(-1)?.expectedError === error.value))
const others = computed(() => run.warnings.filter((warning) => !shown.some((text) => warning.endsWith(text))))
</script>

<template>
  <NoticeBox v-if="isToBlame && worst >= 0 && run.results[result].steps.at(-1)!.expectedError < error" :tone="tone">
    The expected error reaches {{ formatPercent(error) }} at
    <button class="link" @click="$emit('pick', worst)">{{ formatFrequency(run.results[worst].frequency) }}</button>
  </NoticeBox>
  <details v-if="others.length > 0" class="small">
    <summary>{{ formatPlural(others.length, 'warning') }} elsewhere in the sweep</summary>
    <p v-for="warning in others" :key="warning">{{ warning }}</p>
  </details>
</template>
