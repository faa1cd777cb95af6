<script setup lang="ts">
import { computed } from 'vue'
import { formatNumber, formatPercent } from '../../solver/text/format.ts'
import { api } from '../api/client.ts'
import FactList from '../controls/FactList.vue'
import NoticeBox from '../controls/NoticeBox.vue'
import PanelSection from '../controls/PanelSection.vue'
import { useLoaded } from '../stores/loaded.ts'
import type { Side } from './side.ts'

const SLIDING_MS = 150

const { a, b } = defineProps<{ a: Side; b: Side }>()

const { data, error, isLoading } = useLoaded(
  () => [a.address, b.address],
  ([first, second], signal) => api.compare(first, second, signal),
  { delayMs: SLIDING_MS },
)
/** Never the figure of another pair. */
const comparison = computed(() => (isLoading.value ? undefined : data.value))

const facts = computed(() => {
  const { l2Difference, relativeDifference } = comparison.value ?? {}
  return {
    '‖A − B‖ in L²': l2Difference === undefined ? '…' : formatNumber(l2Difference, 4),
    'Relative to A': l2Difference === undefined ? '…' : formatPercent(relativeDifference!),
  }
})

function textOf(value: unknown): string {
  if (value === undefined) return '–'
  return typeof value === 'object' ? JSON.stringify(value).replaceAll('"', '').replace(/[,:]/g, '$& ') : String(value)
}
</script>

<template>
  <PanelSection title="Difference in u" :aria-busy="!comparison && !error">
    <NoticeBox v-if="error" tone="warn">{{ error }}</NoticeBox>
    <FactList v-else :facts="facts" />
    <NoticeBox v-for="warning in comparison?.warnings" :key="warning" tone="warn">{{ warning }}</NoticeBox>
  </PanelSection>
  <PanelSection v-if="data" title="Settings that differ">
    <table v-if="data.settings.length > 0" class="small num">
      <thead>
        <tr class="muted">
          <th>Key</th>
          <th>A</th>
          <th>B</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="setting in data.settings" :key="setting.key">
          <th>{{ setting.key }}</th>
          <td v-for="(text, side) in [textOf(setting.a), textOf(setting.b)]" :key="side" :title="text">
            <span>{{ text }}</span>
          </td>
        </tr>
      </tbody>
    </table>
    <p v-else class="muted small">None.</p>
  </PanelSection>
</template>

<style scoped>
table {
  width: 100%;
  border-spacing: 0;
  table-layout: fixed;
}
th,
td {
  padding: 3px 8px 3px 0;
  font-weight: 400;
  text-align: left;
  vertical-align: top;
  overflow-wrap: anywhere;
}
tbody > tr > * {
  border-top: 1px solid var(--border);
}
tbody th {
  color: var(--text-2);
}
td > span {
  display: -webkit-box;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 3;
}
</style>
