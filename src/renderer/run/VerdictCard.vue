<script setup lang="ts">
import { computed } from 'vue'
import NoticeBox from '../controls/NoticeBox.vue'
import { TONE_ICONS } from '../controls/tone-icons.ts'
import { formatPercent } from '../format.ts'
import { verdictOf } from './verdict.ts'

const { error, warnings } = defineProps<{ error: number; warnings: string[] }>()
const verdict = computed(() => verdictOf(error, warnings.length))
</script>

<template>
  <div class="verdict" :class="`tone-${verdict.tone}`" role="group" aria-label="Expected error">
    <div class="row">
      <span class="grow">Expected error</span>
      <component :is="TONE_ICONS[verdict.tone]" :size="15" aria-hidden="true" />
      <strong>{{ verdict.label }}</strong>
    </div>
    <p class="figure num">{{ formatPercent(error) }}</p>
    <p class="small scope">
      An estimate of the relative L² error of u. It leaves out faceted curves and reflections from absorbing walls.
    </p>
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
.scope {
  color: var(--text-2);
  font-size: 11px;
}
</style>
