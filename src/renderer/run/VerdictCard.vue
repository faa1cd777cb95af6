<script setup lang="ts">
import { computed } from 'vue'
import type { Run, StepAddress } from '../../main/protocol/records.ts'
import { omissionsIn, stepVerdict, warningsAt } from '../../main/protocol/verdicts.ts'
import { notableShapeError } from '../../solver/study/verdict.ts'
import { formatPercent } from '../../solver/text/format.ts'
import WarningNotice from '../form/WarningNotice.vue'
import { TONE_ICONS } from '../controls/tone-icons.ts'
import { figuresAt } from './addresses.ts'
import { useRunActions } from './run-actions.ts'
import { TONES } from './verdict.ts'

const { run, address } = defineProps<{ run: Run; address: Required<StepAddress> }>()
const verdict = computed(() => stepVerdict(run, address))
const figures = computed(() => figuresAt(run, address))
const shapeError = computed(() => notableShapeError(figures.value))
const { duplicate } = useRunActions()
</script>

<template>
  <div class="verdict" :class="`tone-${TONES[verdict.grade]}`" role="group" aria-label="Expected error">
    <div class="row">
      <span class="grow">Expected error</span>
      <component :is="TONE_ICONS[TONES[verdict.grade]]" :size="15" aria-hidden="true" />
      <strong>{{ verdict.label }}</strong>
    </div>
    <p class="num">
      <span class="figure">{{ formatPercent(figures.expectedError) }}</span>
      <template v-if="shapeError">
        + <span :class="{ figure: shapeError > figures.expectedError }">{{ formatPercent(shapeError) }}</span> from the
        shape
      </template>
    </p>
    <details class="small scope">
      <summary>What this figure leaves out</summary>
      <p>{{ verdict.summary }} The expected error estimates the relative L² error of u, and does not see</p>
      <ul>
        <li v-for="omission in omissionsIn(run)" :key="omission">{{ omission }}</li>
      </ul>
    </details>
  </div>
  <WarningNotice
    v-for="warning in warningsAt(run, address)"
    :key="warning"
    :warning="warning"
    :curved="run.case.mesh.curved"
    @shape="duplicate(run.run, { curved: $event })"
  />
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
