<script setup lang="ts">
import { computed } from 'vue'
import type { Case } from '../../solver/problem/case.ts'
import { formatPercent } from '../../solver/text/format.ts'
import NoticeBox from '../controls/NoticeBox.vue'
import { TONE_ICONS } from '../controls/tone-icons.ts'
import { judge } from './verdict.ts'

const { error, warnings, problem } = defineProps<{ error: number; warnings: string[]; problem: Case }>()
const verdict = computed(() => judge(error, warnings.length, problem))
</script>

<template>
  <div class="verdict" :class="`tone-${verdict.tone}`" role="group" aria-label="Expected error">
    <div class="row">
      <span class="grow">Expected error</span>
      <component :is="TONE_ICONS[verdict.tone]" :size="15" aria-hidden="true" />
      <strong>{{ verdict.label }}</strong>
    </div>
    <p class="figure num">{{ formatPercent(error) }}</p>
    <details class="small scope">
      <summary>What this figure leaves out</summary>
      <p>{{ verdict.summary }} It estimates the relative L² error of u, and does not see</p>
      <ul>
        <li v-for="omission in verdict.leavesOut" :key="omission">{{ omission }}</li>
      </ul>
    </details>
  </div>
  <NoticeBox v-for="warning in warnings" :key="warning" tone="warn">{{ warning }}</NoticeBox>
</template>

<style scoped>
.verdict {
  padding: 9px 11px;
  border-radius: 7px;
  background: var(--tone-soft);
}
svg,
strong,
.figure {
  color: var(--tone);
  font-weight: 600;
}
.figure {
  font-size: 24px;
  line-height: 1.3;
}
.scope,
.scope > summary {
  color: var(--text-2);
}
ul {
  padding-left: 16px;
  list-style: disc;
}
</style>
