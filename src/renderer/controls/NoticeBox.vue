<script setup lang="ts">
import type { Tone } from '../theme/theme.ts'
import { TONE_ICONS } from './tone-icons.ts'

const { tone = 'info' } = defineProps<{ tone?: Tone }>()
</script>

<template>
  <div class="notice" :class="`tone-${tone}`" :role="tone === 'bad' ? 'alert' : 'status'">
    <component :is="TONE_ICONS[tone]" :size="15" aria-hidden="true" />
    <div class="stack grow">
      <div><slot /></div>
      <div v-if="$slots.actions" class="row"><slot name="actions" /></div>
    </div>
  </div>
</template>

<style scoped>
.notice {
  display: flex;
  flex: none;
  gap: 8px;
  padding: 7px 9px;
  border-radius: var(--radius);
  background: var(--tone-soft);
  font-size: 12px;
  overflow-wrap: anywhere;
}
.notice > svg {
  margin-top: 1px;
  color: var(--tone);
}
</style>
