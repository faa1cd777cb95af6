<script setup lang="ts">
import { computed } from 'vue'
import type { Run } from '../../main/protocol/records.ts'
import { runVerdict } from '../../main/protocol/verdicts.ts'
import { largerError } from '../../solver/study/verdict.ts'
import { formatFrequency, formatPercent, formatPlural } from '../../solver/text/format.ts'
import NoticeBox from '../controls/NoticeBox.vue'
import { TONES } from './verdict.ts'

/** What a good frequency on show would hide: the worst one, and the warnings of the others. */
const { run, result, shown } = defineProps<{ run: Run; result: number; shown: string[] }>()
defineEmits<{ pick: [result: number] }>()

const errors = computed(() => run.results.map(({ steps }) => (steps.length > 0 ? largerError(steps.at(-1)!) : 0)))
const error = computed(() => Math.max(...errors.value))
const tone = computed(() => TONES[runVerdict(run).grade])
const isToBlame = computed(() => run.verdict !== 'accurate' && run.verdict !== 'warnings')
const worst = computed(() => errors.value.indexOf(error.value))
const others = computed(() => run.warnings.filter((warning) => !shown.some((text) => warning.endsWith(text))))
</script>

<template>
  <NoticeBox v-if="isToBlame && errors[result] < error" :tone="tone">
    The {{ error === run.worstShapeError ? 'shape' : 'expected' }} error reaches
    {{ formatPercent(Math.min(1, error)) }} at
    <button class="link" @click="$emit('pick', worst)">{{ formatFrequency(run.results[worst].frequency) }}</button>
  </NoticeBox>
  <details v-if="others.length > 0" class="small">
    <summary>{{ formatPlural(others.length, 'warning') }} elsewhere in the sweep</summary>
    <p v-for="warning in others" :key="warning">{{ warning }}</p>
  </details>
</template>
